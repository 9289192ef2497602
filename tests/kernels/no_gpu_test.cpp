// What callers get where there is no GPU, or no CUDA in the build.
#include <gtest/gtest.h>

#include <ratspline/cuda.hpp>
#include <ratspline/ratspline.hpp>

namespace ratspline {
namespace {

TEST(NoGpu, IsAnErrorThatSaysWhy) {
  const SystemInfo info = system_info();
  if (!info.gpus.empty()) GTEST_SKIP() << "there is a GPU";
  const std::vector<double> x{0, 1, 2};
  std::vector<double> out(3);
  try {
    resample({x, x}, x, out, {}, {}, {Backend::cuda});
    FAIL() << "it ran";
  } catch (const CudaError& error) {
    EXPECT_FALSE(info.cuda_unavailable.empty());
    EXPECT_NE(std::string(error.what()).find(info.cuda_unavailable), std::string::npos);
  }
  EXPECT_THROW(device::Spline{fit({x, x})}, CudaError);
  EXPECT_THROW(device::resample({x, x}, x, out, nullptr, {}), CudaError);
  EXPECT_EQ(resample({x, x}, x, out).backend, Backend::cpu);
}

}  // namespace
}  // namespace ratspline
