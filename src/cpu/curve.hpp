// One series, as the CPU back end passes it between its stages.
#pragma once

#include <algorithm>

#include "cpu/memory.hpp"
#include "math/stored.hpp"

namespace ratspline::cpu {

/// A cleaned series, fitted or not. One that is not has only y, and slopes if they are ready.
template <class X, class T>
struct Curve : math::Stored<X, T> {
  const T* h = nullptr;     ///< All widths, from padded_widths, if they are known already.
  bool on_grid = false;     ///< x is the batch's shared grid, whole.
  Index first_setting = 0;  ///< The first interval's index in the lists of settings.

  bool is_fitted() const { return this->fields.fitted[0] != nullptr; }
};

/// Spare elements before an array, so many that it stays aligned.
inline constexpr Index lead = max_lanes;

/// The widths of some intervals, with a 0 before them and one after.
template <class X, class T>
const T* padded_widths(const X* x, Index count, double x_unit, Buffer<T>& buffer) {
  T* const h = buffer.reserve(lead + count) + lead;
  kernels<T>().template axis<X>().widths(x, x + 1, count, x_unit, h);
  h[-1] = h[count] = 0;
  return h;
}

/// Where one series' results go.
template <class T>
struct Destination {
  T* data = nullptr;
  Index stride = 1;
  bool non_temporal = false;

  void put(Index first, const T* results, Index count) const {
    if (stride == 1) {
      std::copy_n(results, count, data + first);
    } else {
      for (Index j = 0; j < count; ++j) data[(first + j) * stride] = results[j];
    }
  }
};

}  // namespace ratspline::cpu
