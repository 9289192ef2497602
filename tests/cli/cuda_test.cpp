// The command on a GPU.
#include "tests/cli/main_job.hpp"

namespace ratspline::test {
namespace {

class CommandOnCuda : public testing::Test {
  void SetUp() override {
    const std::string info = run({"info"}).out;
    if (info.find("GPU 0") == std::string::npos) GTEST_SKIP() << info;
  }
};

TEST_F(CommandOnCuda, Example) { check_example("cuda"); }

TEST_F(CommandOnCuda, NewYork) { check_new_york("cuda"); }

}  // namespace
}  // namespace ratspline::test
