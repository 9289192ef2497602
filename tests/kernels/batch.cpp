#include "tests/kernels/batch.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <random>

namespace ratspline::testing::gpu {
namespace {

constexpr double ticks_per_unit = 1024;
constexpr double nan = std::numeric_limits<double>::quiet_NaN();

/// A batch's arrays, with an output that holds a number which no result has.
struct Arrays {
  explicit Arrays(const TestCall& b)
      : x(b.x, b.x_type, b.order),
        y(b.y, b.y_type, b.order),
        slopes(b.slopes, b.y_type, b.order),
        targets(b.targets, b.x_type, b.order) {
    Table blank;
    for (std::size_t s = 0; s < b.y.size(); ++s) {
      blank.emplace_back(b.targets[b.targets.size() == 1 ? 0 : s].size(), -777);
    }
    out = Array(blank, b.y_type, b.order);
  }

  Samples samples() const { return {x.view(), y.view(), slopes.view()}; }

  const Array x, y, slopes, targets;
  Array out;
};

template <class Run>
Results collect(Arrays& arrays, std::size_t count, Gpu& gpu, const Run& run) {
  std::vector<Status> status(count, Status::infeasible);
  auto* const device_status = static_cast<Status*>(gpu.put(status.data(), count));
  const MutableView out = gpu.put(arrays.out);
  run(readable(gpu.put(arrays.targets)), out, device_status);
  gpu.get(arrays.out.bytes.data(), out.data(), arrays.out.bytes.size());
  gpu.get(status.data(), device_status, count);
  return {arrays.out.table(), status};
}

}  // namespace

Array::Array(const Table& table, Type type, Order order) : type_(type), order_(order) {
  for (const Numbers& row : table) offsets_.push_back(offsets_.back() + std::ssize(row));
  bytes.resize(offsets_.back() * (type == Type::f32 ? 4 : 8));
  const Layout rows = layout();
  void* const data = bytes.data();
  for (Index s = 0; s < rows.count(); ++s) {
    for (Index i = 0, at = rows.start(s); i < rows.length(s); ++i, at += rows.stride()) {
      const double value = table[s][i];
      if (type == Type::f32) static_cast<float*>(data)[at] = static_cast<float>(value);
      if (type == Type::f64) static_cast<double*>(data)[at] = value;
      if (type != Type::i64) continue;
      static_cast<Index*>(data)[at] =
          std::isnan(value) ? missing_tick : std::llround(value * ticks_per_unit);
    }
  }
}

Layout Array::layout() const {
  const Index count = std::ssize(offsets_) - 1;
  if (order_ == Order::ragged || count == 0) return Layout::ragged(offsets_);
  const Index shape[] = {offsets_[1], count};
  return order_ == Order::rows ? Layout::rows(count, offsets_[1]) : Layout::along(shape, 0);
}

MutableView Array::view() { return {bytes.data(), type_, layout()}; }
View Array::view() const { return {bytes.data(), type_, layout()}; }

Table Array::table() const {
  const Layout rows = layout();
  const void* const data = bytes.data();
  Table table(rows.count());
  for (Index s = 0; s < rows.count(); ++s) {
    for (Index i = 0, at = rows.start(s); i < rows.length(s); ++i, at += rows.stride()) {
      table[s].push_back(type_ == Type::f32 ? static_cast<const float*>(data)[at]
                                            : static_cast<const double*>(data)[at]);
    }
  }
  return table;
}

TestCall walks(int series, int samples, int targets) {
  std::mt19937 random(series + samples);
  const auto up_to = [&](double most) {
    return static_cast<double>(random() % static_cast<unsigned>(most * 1024)) / 1024;
  };
  TestCall batch{{{0}}, Table(series), {{}}};
  Numbers& x = batch.x[0];
  while (std::ssize(x) < samples) x.push_back(x.back() + 0.5 + up_to(1));
  for (Numbers& y : batch.y) {
    for (double level = 1; std::ssize(y) < samples; level += up_to(2) - 1) {
      y.push_back(level = std::max(level, 0.0));
    }
  }
  Numbers& q = batch.targets[0] = x;
  while (std::ssize(q) < targets) q.push_back(up_to(x.back() + 2) - 1);
  std::sort(q.begin(), q.end());
  return batch;
}

TestCall unshared(TestCall batch) {
  batch.x.resize(batch.y.size(), Numbers(batch.x[0]));
  batch.targets.resize(batch.y.size(), Numbers(batch.targets[0]));
  return batch;
}

Spline fitted(const TestCall& batch) { return fit(Arrays(batch).samples(), batch.fit); }

Results on_host(const TestCall& batch, Backend backend) {
  Arrays a(batch);
  const Report report =
      resample(a.samples(), a.targets.view(), a.out.view(), batch.fit, batch.evaluate, {backend});
  EXPECT_EQ(report.backend, backend);
  return {a.out.table(), report.status};
}

Results on_device(const TestCall& batch) {
  Arrays a(batch);
  Gpu gpu(device::workspace_bytes(a.samples(), a.targets.view(), a.out.view(), batch.fit,
                                  batch.evaluate));
  const Samples samples{readable(gpu.put(a.x)), readable(gpu.put(a.y)),
                        readable(gpu.put(a.slopes))};
  return collect(a, batch.y.size(), gpu, [&](const View& q, const MutableView& out, Status* s) {
    device::resample(samples, q, out, s, gpu.launch, batch.fit, batch.evaluate);
  });
}

Results uploaded(const TestCall& batch) {
  Arrays a(batch);
  const device::Spline spline(fitted(batch));
  Gpu gpu(spline.workspace_bytes());
  return collect(a, batch.y.size(), gpu, [&](const View& q, const MutableView& out, Status* s) {
    spline.evaluate(q, out, s, gpu.launch, batch.evaluate);
  });
}

::testing::AssertionResult is_right(const TestCall& batch, const Results& results) {
  const std::vector<Status> expected = on_host(batch, Backend::cpu).status;
  if (results.status != expected) {
    return ::testing::AssertionFailure()
           << "the statuses are " << ::testing::PrintToString(results.status) << ", not "
           << ::testing::PrintToString(expected);
  }
  const Arrays a(batch);
  const Array values(results.values, batch.y_type, batch.order);
  const Validation v = fitted(batch).validate(a.targets.view(), values.view(), batch.evaluate);
  if (v.ok()) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << "series " << v.series << ", target " << v.target << " is "
                                       << v.largest << " eps from the reference";
}

::testing::AssertionResult same_bits(const Results& a, const Results& b) {
  if (a.status != b.status) return ::testing::AssertionFailure() << "the statuses differ";
  for (std::size_t s = 0; s < a.values.size(); ++s) {
    for (std::size_t j = 0; j < a.values[s].size(); ++j) {
      const double one = a.values[s][j];
      const double other = b.values[s][j];
      if (std::isnan(one) && std::isnan(other)) continue;
      if (std::bit_cast<Index>(one) == std::bit_cast<Index>(other)) continue;
      return ::testing::AssertionFailure()
             << "series " << s << ", target " << j << ": " << one << " and " << other;
    }
  }
  return ::testing::AssertionSuccess();
}

Gpu::Gpu(std::size_t workspace_bytes) {
  memory_.push_back(kernels::allocate_device(workspace_bytes + 1));
  launch = {memory_[0].get() + 1, workspace_bytes, static_cast<cudaStream_t>(stream_)};
}

void* Gpu::put(const void* host, std::size_t bytes) {
  if (bytes == 0) return nullptr;
  std::byte* const device = memory_.emplace_back(kernels::allocate_device(bytes)).get();
  kernels::copy(device, static_cast<const std::byte*>(host), bytes, stream_);
  return device;
}

MutableView Gpu::put(const Array& array) {
  const View view = array.view();
  return {put(view.data(), array.bytes.size()), view.type(), view.layout()};
}

void Gpu::get(void* host, const void* device, std::size_t bytes) const {
  kernels::copy(static_cast<std::byte*>(host), static_cast<const std::byte*>(device), bytes,
                stream_);
  stream_.wait();
}

void for_each_variety(const std::function<void(const TestCall&)>& test) {
  const Numbers list{0.5, 1, 2, 3, 1, 1, 4, 2};
  const FitOptions fits[] = {{},
                             {.constraints = {.min = 0, .max = 4}, .slopes = Slopes::harmonic},
                             {.slopes = Slopes::pchip, .max_gap = 1.1},
                             {.slopes = Slopes::spline},
                             {.slopes = Slopes::chord},
                             {.constraints = {.above = Line{-0.1, 0}}, .max_gap = 1.3},
                             {.parameters = {{"alpha", list}}},
                             {.scheme = "quartic"},
                             {.scheme = "quartic-linear"},
                             {.scheme = "quartic-linear", .continuity = 2},
                             {.scheme = "quadratic-linear", .constraints = {Shape::positive}},
                             {.scheme = "quintic", .continuity = 2},
                             {.scheme = "quintic"},
                             {.constraints = {Shape::convex}},
                             {.scheme = "linear", .max_gap = 1.3},
                             {.scheme = "previous"},
                             {.scheme = "nearest"}};
  const std::pair<Type, Type> types[] = {{Type::f64, Type::f64}, {Type::f32, Type::f32},
                                         {Type::i64, Type::f64}, {Type::f64, Type::f32},
                                         {Type::f32, Type::f64}, {Type::i64, Type::f32}};
  const EvaluateOptions evaluations[] = {{},
                                         {0, Outside::hold},
                                         {1, Outside::linear},
                                         {0, Outside::hold},
                                         {2, Outside::missing},
                                         {0, Outside::linear},
                                         {3, Outside::hold}};
  // The lists' lengths have no common factor, so the options meet in ever new ways.
  for (int k = 0; k < 3 * std::ssize(fits) && !::testing::Test::HasFailure(); ++k) {
    SCOPED_TRACE("variety " + std::to_string(k));
    const Order order = static_cast<Order>(k / std::size(fits));
    TestCall batch = walks(order == Order::interleaved ? 66 : 7, 9, 66);
    batch.order = order;
    batch.fit = fits[k % std::size(fits)];
    std::tie(batch.x_type, batch.y_type) = types[k % std::size(types)];
    batch.evaluate = evaluations[k % std::size(evaluations)];
    if (batch.x_type == Type::i64) batch.fit.x_unit = 1 / ticks_per_unit;
    std::transform(batch.x[0].begin(), batch.x[0].end(), batch.y[0].begin(),
                   [](double x) { return x * x / 32; });
    batch.y[1].assign(9, nan);
    batch.y[2][4] = -1;
    batch.y[3][2] = -0.0;
    if (batch.fit.parameters.empty()) {
      batch.y[4][0] = batch.y[4][5] = nan;
      std::fill_n(batch.y[5].begin(), 7 + k % 2, nan);
    }
    batch.targets[0][k] = nan;
    test(batch);
  }
}

}  // namespace ratspline::testing::gpu
