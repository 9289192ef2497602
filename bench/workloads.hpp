// The benchmark's data: knots 0.5 to 1.5 apart, and values that take a Gaussian random walk.
#pragma once

#include <ratspline/ratspline.hpp>
#include <string>
#include <vector>

#include "cpu/memory.hpp"

namespace ratspline::bench {

/// A vector on huge pages where the system grants them, as NumPy's large arrays are.
template <class T>
struct PageAllocator {
  using value_type = T;
  PageAllocator() = default;
  template <class U>
  PageAllocator(const PageAllocator<U>& /*other*/) {}
  T* allocate(std::size_t count) { return static_cast<T*>(cpu::allocate(count * sizeof(T))); }
  void deallocate(T* memory, std::size_t /*count*/) { cpu::Free()(memory); }
  bool operator==(const PageAllocator&) const = default;
};

template <class T>
using Array = std::vector<T, PageAllocator<T>>;

enum class Data { walk, rain, holes };

/// How a workload is grown beyond its usual size.
struct Growth {
  double series = 1;
  double samples = 1;
  double targets = 1;
};

struct Workload {
  /// `name` is upsample, cube, columns, scattered or ragged.
  Workload(const std::string& name, Data data, const Growth& growth);
  Workload(const Workload&) = delete;
  Workload& operator=(const Workload&) = delete;

  Index count() const { return y_layout.count(); }
  Index points() const;

  Array<double> x, y, q;
  std::vector<Index> offsets, q_offsets;
  Layout x_layout, y_layout, q_layout, out_layout;
  bool sorted = true;
};

}  // namespace ratspline::bench
