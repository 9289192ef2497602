// Seeded batches in any type and layout, and ways to run them on the GPU.
#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <ratspline/cuda.hpp>
#include <ratspline/ratspline.hpp>
#include <vector>

#include "kernels/runtime.hpp"

namespace ratspline::testing::gpu {

using Numbers = std::vector<double>;
using Table = std::vector<Numbers>;

enum class Order { rows, interleaved, ragged };

/// A table's rows in an array of some type.
class Array {
 public:
  Array() = default;
  Array(const Table& table, Type type, Order order);

  MutableView view();
  View view() const;
  Table table() const;

  std::vector<std::byte> bytes;

 private:
  Layout layout() const;

  Type type_ = Type::f64;
  Order order_ = Order::rows;
  std::vector<Index> offsets_{0};
};

/// x and the targets have one shared row or a row per series. In i64, x counts 1024ths.
struct TestCall {
  Table x{}, y{}, targets{}, slopes{};
  Type x_type = Type::f64;
  Type y_type = Type::f64;
  Order order = Order::rows;
  FitOptions fit{};
  EvaluateOptions evaluate{};
};

/// Positive random walks on a shared x, with shared sorted targets that reach past both ends and
/// include every knot. Each number is exact in f32.
TestCall walks(int series, int samples, int targets);

/// The same numbers, with x and the targets repeated for every series.
TestCall unshared(TestCall batch);

struct Results {
  Table values;
  std::vector<Status> status;
};

Spline fitted(const TestCall& batch);
Results on_host(const TestCall& batch, Backend backend);
Results on_device(const TestCall& batch);
Results uploaded(const TestCall& batch);

/// Whether the statuses are the CPU's, and the values are within the reference's tolerance.
::testing::AssertionResult is_right(const TestCall& batch, const Results& results);

::testing::AssertionResult same_bits(const Results& a, const Results& b);

/// Device memory, a stream and a workspace that is not aligned.
class Gpu {
 public:
  explicit Gpu(std::size_t workspace_bytes);

  void* put(const void* host, std::size_t bytes);
  MutableView put(const Array& array);

  /// Waits for the stream.
  void get(void* host, const void* device, std::size_t bytes) const;

  device::Launch launch;

 private:
  std::vector<kernels::DeviceMemory> memory_;
  kernels::Stream stream_;
};

inline View readable(const MutableView& view) { return {view.data(), view.type(), view.layout()}; }

/// Calls `test` with batches of every scheme, type, layout and option, and names each in a trace.
void for_each_variety(const std::function<void(const TestCall&)>& test);

}  // namespace ratspline::testing::gpu
