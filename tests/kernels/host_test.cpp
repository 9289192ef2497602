// The entry for host arrays: verdicts, chunks, memory and the choice of a back end.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include "cuda/backend.hpp"
#include "tests/kernels/batch.hpp"

namespace ratspline::testing::gpu {
namespace {

/// Takes all but a small part of the GPU's memory.
struct Crowding {
  std::size_t left = system_info().gpus[0].memory_bytes / 128;
  kernels::DeviceMemory taken = kernels::allocate_device(kernels::free_bytes() - left);
};

void expect_same(const Verification& gpu, const Verification& cpu) {
  EXPECT_EQ(gpu.backend, Backend::cuda);
  EXPECT_EQ(gpu.verdicts, cpu.verdicts);
  ASSERT_EQ(gpu.violations.size(), cpu.violations.size());
  for (std::size_t k = 0; k < cpu.violations.size(); ++k) {
    const auto parts = [](const Violation& v) {
      return std::tie(v.series, v.interval, v.shape, v.x);
    };
    ASSERT_EQ(parts(gpu.violations[k]), parts(cpu.violations[k]));
  }
}

TEST(Host, FindsTheViolationsThatTheCpuFinds) {
  const Constraints others{.shape = Shape::monotone | Shape::convex, .max = 2};
  std::size_t violations = 0;
  for_each_variety([&](const TestCall& batch) {
    if (batch.order != Order::rows) return;
    const Spline spline = fitted(batch);
    expect_same(spline.verify({Backend::cuda}), spline.verify({Backend::cpu}));
    const Verification found = spline.check(others, {Backend::cuda});
    expect_same(found, spline.check(others, {Backend::cpu}));
    violations += found.violations.size();
  });
  EXPECT_GT(violations, 100U);
}

TEST(Host, TakesBatchesWithNothingInThem) {
  for (const TestCall& batch :
       {TestCall{{{}}, {}, {{}}}, TestCall{{{}}, {{}, {}}, {{1}}},
        TestCall{{{1}}, {{1}, {2}}, {{}}}, TestCall{{{1}}, {{1}, {2}}, {{1, 2}}}}) {
    const Results expected = on_host(batch, Backend::cpu);
    EXPECT_TRUE(same_bits(on_host(batch, Backend::cuda), expected));
    EXPECT_TRUE(same_bits(on_device(batch), expected));
    EXPECT_TRUE(same_bits(uploaded(batch), expected));
    expect_same(fitted(batch).verify({Backend::cuda}), fitted(batch).verify());
  }
}

TEST(Host, ResamplesFourTimesTheFreeMemory) {
  const Crowding crowding;
  const auto points = static_cast<int>(4 * crowding.left / sizeof(double));
  TestCall cube = walks(points / 128, 8, 128);
  cube.order = Order::interleaved;
  cube.y[100][3] = std::nan("");
  TestCall ragged = unshared(walks(3, 20, 30));
  ragged.order = Order::ragged;
  ragged.targets[1] = walks(3, 20, points / 4).targets[0];
  for (const TestCall& batch : {cube, ragged, walks(points / 512, 16, 512)}) {
    EXPECT_TRUE(same_bits(on_host(batch, Backend::cuda), on_host(batch, Backend::cpu)));
  }
}

TEST(Host, CleansEachChunkAsTheCpuDoes) {
  const Crowding crowding;
  TestCall batch = walks(static_cast<int>(crowding.left / 8192), 40, 200);
  batch.y[3][7] = std::nan("");
  const Results plain = on_host(batch, Backend::cuda);
  const FitOptions fits[] = {{.constraints = {Shape::increasing}, .repair = true},
                             {.smooth = Smoothing{4}},
                             {.smooth = Smoothing{}},
                             {.slopes = Slopes::automatic}};
  for (const FitOptions& options : fits) {
    batch.fit = options;
    const Results results = on_host(batch, Backend::cuda);
    EXPECT_EQ(results.status, plain.status);
    EXPECT_FALSE(same_bits(results, plain));
    EXPECT_TRUE(same_bits(results, on_host(batch, Backend::cpu)));
    EXPECT_TRUE(same_bits(results, uploaded(batch)));
  }
}

TEST(Host, VerifiesInChunks) {
  const Crowding crowding;
  const Spline spline = fitted(walks(static_cast<int>(crowding.left / 8192), 128, 128));
  const Constraints low{.max = 10};
  const Verification found = spline.check(low, {Backend::cuda});
  expect_same(found, spline.check(low));
  EXPECT_FALSE(found.violations.empty());
}

TEST(Host, SurvivesRunningOutOfMemory) {
  const Crowding crowding;
  Numbers x(crowding.left / sizeof(double));
  std::iota(x.begin(), x.end(), 0);
  try {
    on_host({{x}, {x}, {{0.5}}}, Backend::cuda);
    ADD_FAILURE() << "it ran";
  } catch (const CudaError& error) {
    EXPECT_NE(std::string(error.what()).find("out of memory"), std::string::npos) << error.what();
  }
  const TestCall small = walks(2, 5, 9);
  EXPECT_TRUE(is_right(small, on_host(small, Backend::cuda)));
}

TEST(Host, RefusesAGpuThatIsNotThere) {
  const Numbers x{0, 1};
  Numbers out(2);
  const Execution beyond{Backend::cuda, 0, static_cast<int>(system_info().gpus.size())};
  EXPECT_THROW(resample({x, x}, x, out, {}, {}, beyond), CudaError);
}

TEST(Host, AutomaticTakesOnlyManyScatteredLookUps) {
  Numbers sorted(1024);
  std::iota(sorted.begin(), sorted.end(), 0);
  Numbers scattered = sorted;
  for (double& q : scattered) q = std::sin(q * q);
  const auto takes_gpu = [](const Numbers& targets, Index samples, Index points) {
    const View at(targets);
    const MutableView out(nullptr, Type::f64, Layout::row(points));
    const core::Targets job{at, out, {}};
    return cuda::use_gpu({.threads = 1}, {samples, &job});
  };
  EXPECT_TRUE(takes_gpu(scattered, 1 << 18, 1 << 24));
  EXPECT_FALSE(takes_gpu(sorted, 1 << 18, 1 << 24));
  EXPECT_FALSE(takes_gpu(scattered, 1 << 17, 1 << 24));
  EXPECT_FALSE(takes_gpu(scattered, 1 << 18, 1 << 23));
  EXPECT_FALSE(takes_gpu(scattered, Index{1} << 40, Index{1} << 44));
}

TEST(Host, AutomaticRunsSuchLookUpsOnTheGpu) {
  std::vector<float> x(1 << 18);
  std::iota(x.begin(), x.end(), 0);
  // Missing targets count as points, and are quick to simulate.
  std::vector<float> targets(1 << 24, NAN);
  std::mt19937 random(1);
  std::generate_n(targets.begin(), 4096, [&] { return x[random() % x.size()]; });
  std::vector<float> out(targets.size());
  EXPECT_EQ(resample({x, x}, targets, out, {}, {}, {.threads = 1}).backend, Backend::cuda);
  EXPECT_TRUE(std::equal(out.begin(), out.begin() + 4096, targets.begin()));
  EXPECT_TRUE(std::isnan(out.back()));
}

}  // namespace
}  // namespace ratspline::testing::gpu
