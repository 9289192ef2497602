// The schemes that keep bounds, on a year of hourly rain at three airports.
#include "tests/cli/main_job.hpp"

namespace ratspline::test {
namespace {

class Rain : public testing::TestWithParam<const char*> {};

TEST_P(Rain, StaysNonNegativeAndIsProved) {
  const std::string file = shared_data("nyc_weather_hourly.csv");
  if (file.empty()) GTEST_SKIP() << "nyc_weather_hourly.csv is absent";
  check_main_job({file, 0, 14, 11, std::string("--scheme ") + GetParam(), 2}, "cpu");
}

INSTANTIATE_TEST_SUITE_P(, Rain, testing::Values("quartic", "quintic"),
                         [](const auto& test) { return test.param; });

}  // namespace
}  // namespace ratspline::test
