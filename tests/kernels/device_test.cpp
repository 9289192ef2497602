// The entry for device pointers.
#include <algorithm>
#include <cmath>
#include <random>

#include "tests/kernels/batch.hpp"

namespace ratspline::testing {
namespace {

TEST(Device, ResamplesEveryVariety) {
  for_each_variety([](const Batch& batch) {
    const Results shared = on_device(batch);
    EXPECT_TRUE(is_right(batch, shared));
    EXPECT_TRUE(same_bits(shared, on_device(unshared(batch))));
  });
}

TEST(Device, UploadedSplineGivesTheBitsOfTheHostEntry) {
  for_each_variety([](const Batch& batch) {
    const Results results = uploaded(batch);
    EXPECT_TRUE(is_right(batch, results));
    EXPECT_TRUE(same_bits(results, on_host(batch, Backend::cuda)));
  });
}

TEST(Device, CoversTilesWithTargetsInAnyOrder) {
  for (const Order order : {Order::rows, Order::interleaved}) {
    Batch batch = walks(order == Order::rows ? 131 : 259, 20, 270);
    batch.order = order;
    std::shuffle(batch.targets[0].begin() + 200, batch.targets[0].end(), std::mt19937(1));
    EXPECT_TRUE(same_bits(on_device(batch), on_host(batch, Backend::cpu)));
  }
}

TEST(Device, TakesSamplesInAnyOrder) {
  Batch batch = unshared(walks(8, 300, 310));
  batch.order = Order::ragged;
  std::reverse(batch.x[0].begin(), batch.x[0].end());
  batch.y[0][150] = batch.x[1][0] = std::nan("");
  for (const int s : {2, 3, 4}) std::shuffle(batch.x[s].begin(), batch.x[s].end(), std::mt19937(s));
  batch.x[3][7] = batch.x[3][200];
  batch.y[3][7] = batch.y[3][200];
  batch.x[4][7] = batch.x[4][200];
  batch.y[4][7] = batch.y[4][200] + 1;
  batch.x[5] = batch.y[5] = batch.targets[6] = {};
  batch.x[7].back() = HUGE_VAL;
  const Results results = on_device(batch);
  EXPECT_TRUE(is_right(batch, results));
  EXPECT_EQ(results.status[3], Status::ok);
  EXPECT_EQ(results.status[4], Status::invalid);
}

TEST(Device, TakesAFallingSharedXWithGivenSlopes) {
  Batch batch = walks(3, 10, 70);
  std::reverse(batch.x[0].begin(), batch.x[0].end());
  EXPECT_TRUE(is_right(batch, on_device(batch)));
  batch.slopes = batch.y;
  batch.slopes[1][3] = std::nan("");
  EXPECT_TRUE(is_right(batch, on_device(batch)));
}

TEST(Device, FailsSeriesWithATargetOutside) {
  Batch batch = unshared(walks(3, 10, 10));
  batch.targets[1][4] = -1;
  batch.evaluate.outside = Outside::error;
  for (const Results& r : {on_device(batch), uploaded(batch), on_host(batch, Backend::cuda)}) {
    EXPECT_EQ(r.status, (std::vector{Status::ok, Status::invalid, Status::ok}));
    EXPECT_TRUE(same_bits(r, on_host(batch, Backend::cpu)));
  }
}

TEST(Device, FailsSeriesThatAListDoesNotFit) {
  Batch batch = walks(2, 4, 70);
  batch.fit.parameters["alpha"] = Numbers{1, 2, 3};
  batch.y[0][1] = std::nan("");
  EXPECT_EQ(on_device(batch).status, (std::vector{Status::invalid, Status::ok}));
}

TEST(Device, VerifiesAnUploadedSpline) {
  Batch batch = walks(6, 12, 12);
  batch.fit.constraints.min = 0;
  batch.y[1][0] = -1;
  batch.y[2].assign(12, std::nan(""));
  const Spline host = fitted(batch);
  const device::Spline spline(host);
  Gpu gpu(spline.workspace_bytes());
  std::vector<Verdict> verdicts(6, Verdict::violated);
  auto* const on_gpu = static_cast<Verdict*>(gpu.put(verdicts.data(), 6));
  spline.verify(on_gpu, gpu.launch);
  gpu.get(verdicts.data(), on_gpu, 6);
  EXPECT_EQ(verdicts, host.verify().verdicts);
  spline.check({Shape::monotone}, on_gpu, gpu.launch);
  gpu.get(verdicts.data(), on_gpu, 6);
  EXPECT_EQ(verdicts, host.check({Shape::monotone}).verdicts);
  EXPECT_GT(std::count(verdicts.begin(), verdicts.end(), Verdict::violated), 0);
}

TEST(Device, RefusesBadCalls) {
  const Array host({{0, 1, 2}}, Type::f64, Order::rows);
  Gpu gpu(1 << 16);
  const View x = readable(gpu.put(host));
  const MutableView out = gpu.put(host);
  auto* const status = static_cast<Status*>(gpu.put(host).data());
  device::Launch small = gpu.launch;
  small.workspace_bytes = device::workspace_bytes({x, x}, x, out) - 1;
  device::Launch elsewhere = gpu.launch;
  elsewhere.device = 1000;
  EXPECT_THROW(device::resample({x, host.view()}, x, out, status, gpu.launch), InvalidArgument);
  EXPECT_THROW(device::resample({x, x}, x, out, nullptr, gpu.launch), InvalidArgument);
  EXPECT_THROW(device::resample({x, x}, x, out, status, small), InvalidArgument);
  EXPECT_THROW(device::resample({x, x}, x, out, status, elsewhere), CudaError);
  EXPECT_THROW(
      device::resample({x, x}, x, out, status, gpu.launch, {.duplicates = Duplicates::mean}),
      InvalidArgument);
  EXPECT_NO_THROW(device::resample({x, x}, x, out, status, gpu.launch));
}

}  // namespace
}  // namespace ratspline::testing
