// The entry for device pointers.
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <set>

#include "tests/kernels/batch.hpp"

namespace ratspline::testing::gpu {
namespace {

TEST(Device, ResamplesEveryVariety) {
  for_each_variety([](const TestCall& batch) {
    const Results shared = on_device(batch);
    EXPECT_TRUE(is_right(batch, shared));
    EXPECT_TRUE(same_bits(shared, on_device(unshared(batch))));
  });
}

TEST(Device, FitsOnlyWhatFewTargetsNeed) {
  for_each_variety([](TestCall batch) {
    const Numbers& x = batch.x[0];
    batch.targets = {{-1, x[0], 0.25, x[4], std::nan(""), x[7], x[8] - 0.25, x[8], 100}};
    EXPECT_TRUE(is_right(batch, on_device(batch)));
  });
}

TEST(Device, JudgesExtremeSamplesAsTheHostDoes) {
  for (const Type type : {Type::f64, Type::f32}) {
    const double huge = type == Type::f64 ? 1e290 : 1e30;
    std::set<Status> seen;
    for (const double step : {1 / huge, 1e-3, 1.0, huge}) {
      TestCall batch{{{0, step, 2 * step, 2 * step + huge / 1e6}}, {}, {Numbers(64, step / 2)}};
      batch.x_type = batch.y_type = type;
      for (const double y : {0.0, 1.0, std::sqrt(huge), huge, 1e6 * huge, HUGE_VAL}) {
        batch.y.push_back({0, y, 0, 0});
        batch.y.push_back({0, 0, 0, y});
      }
      const Results results = on_device(batch);
      EXPECT_TRUE(is_right(batch, results)) << step;
      seen.insert(results.status.begin(), results.status.end());
    }
    EXPECT_EQ(seen, (std::set{Status::ok, Status::invalid}));
  }
}

TEST(Device, UploadedSplineGivesTheBitsOfTheHostEntry) {
  for_each_variety([](const TestCall& batch) {
    const Results results = uploaded(batch);
    EXPECT_TRUE(is_right(batch, results));
    EXPECT_TRUE(same_bits(results, on_host(batch, Backend::cuda)));
  });
}

TEST(Device, FitsInTheLogarithmOfX) {
  int turn = 0;
  for (const std::string_view scheme : schemes()) {
    for (const Order order : {Order::rows, Order::interleaved, Order::ragged}) {
      TestCall batch = walks(3, 9, 20);
      for (Table* table : {&batch.x, &batch.targets}) {
        for (double& x : table->at(0)) x += 0.5;
      }
      batch.targets[0].insert(batch.targets[0].end(), {0, -3});
      if (order == Order::ragged || turn % 2 == 0) batch = unshared(batch);
      if (batch.x.size() > 1) batch.x[1][2] = -1;
      batch.order = order;
      batch.x_type = batch.y_type = turn % 5 < 2 ? Type::f32 : Type::f64;
      batch.fit = {.scheme = std::string(scheme), .log_x = true};
      if (turn % 4 == 1) batch.fit.max_gap = 1;
      if (scheme == "cubic") batch.slopes = Table(3, Numbers(9, 0.125));
      batch.evaluate = {turn % 4, static_cast<Outside>(turn / 2 % 4)};
      SCOPED_TRACE(turn++);
      EXPECT_TRUE(is_right(batch, on_device(batch)));
      EXPECT_TRUE(is_right(batch, uploaded(batch)));
      EXPECT_TRUE(same_bits(uploaded(batch), on_host(batch, Backend::cuda)));
    }
  }
}

TEST(Device, CoversTilesWithTargetsInAnyOrder) {
  for (const Order order : {Order::rows, Order::interleaved}) {
    TestCall batch = walks(order == Order::rows ? 131 : 259, 20, 270);
    batch.order = order;
    std::shuffle(batch.targets[0].begin() + 200, batch.targets[0].end(), std::mt19937(1));
    EXPECT_TRUE(same_bits(on_device(batch), on_host(batch, Backend::cpu)));
  }
}

TEST(Device, TakesSamplesInAnyOrder) {
  TestCall batch = unshared(walks(8, 300, 310));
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
  TestCall batch = walks(3, 10, 70);
  std::reverse(batch.x[0].begin(), batch.x[0].end());
  EXPECT_TRUE(is_right(batch, on_device(batch)));
  batch.slopes = batch.y;
  batch.slopes[1][3] = std::nan("");
  EXPECT_TRUE(is_right(batch, on_device(batch)));
}

TEST(Device, FailsSeriesWithATargetOutside) {
  TestCall batch = unshared(walks(3, 10, 10));
  batch.targets[1][4] = -1;
  batch.evaluate.outside = Outside::error;
  for (const Results& r : {on_device(batch), uploaded(batch), on_host(batch, Backend::cuda)}) {
    EXPECT_EQ(r.status, (std::vector{Status::ok, Status::invalid, Status::ok}));
    EXPECT_TRUE(same_bits(r, on_host(batch, Backend::cpu)));
  }
}

TEST(Device, FailsSeriesThatAListDoesNotFit) {
  TestCall batch = walks(2, 4, 70);
  batch.fit.parameters["alpha"] = Numbers{1, 2, 3};
  batch.y[0][1] = std::nan("");
  EXPECT_EQ(on_device(batch).status, (std::vector{Status::invalid, Status::ok}));
}

TEST(Device, VerifiesAnUploadedSpline) {
  TestCall batch = walks(6, 12, 12);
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
  EXPECT_NO_THROW(device::resample({x, x}, x, out, status, gpu.launch));
}

auto refusal_of(const char* name) {
  return ::testing::ThrowsMessage<InvalidArgument>(::testing::HasSubstr(name));
}

TEST(Device, RefusesByNameWhatOnlyTheHostFits) {
  const Array host({{0, 1, 2}}, Type::f64, Order::rows);
  Gpu gpu(1 << 16);
  const View x = readable(gpu.put(host));
  const MutableView out = gpu.put(host);
  auto* const status = static_cast<Status*>(gpu.put(host).data());
  const auto expect_refusal = [&](const char* name, const Samples& s, const FitOptions& options) {
    EXPECT_THAT([&] { return device::workspace_bytes(s, x, out, options); }, refusal_of(name));
    EXPECT_THAT([&] { device::resample(s, x, out, status, gpu.launch, options); },
                refusal_of(name));
  };
  expect_refusal("duplicates", {x, x}, {.duplicates = Duplicates::mean});
  expect_refusal("slopes auto", {x, x}, {.slopes = Slopes::automatic});
  expect_refusal("repair", {x, x}, {.repair = true});
  expect_refusal("smooth", {x, x}, {.smooth = Smoothing{}});
  expect_refusal("values", {x, x}, {.values = Values::means});
  expect_refusal("circular", {x, x}, {.circular = 360});
  expect_refusal("period", {x, x}, {.period = 3});
  expect_refusal("starts", {x, x, {}, x, {}}, {});
  expect_refusal("ends", {x, x, {}, {}, x}, {});
}

}  // namespace
}  // namespace ratspline::testing::gpu
