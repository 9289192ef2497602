// One series, as the CPU back end passes it between its stages.
#pragma once

#include <algorithm>

#include "cpu/kernels.hpp"
#include "math/stored.hpp"

namespace ratspline::cpu {

/// A cleaned series, fitted or not. One that is not has only y, and slopes if they are ready.
template <class X, class T>
struct Curve : math::Stored<X, T> {
  const T* h = nullptr;     ///< All widths, where they are known already.
  bool on_grid = false;     ///< x is the batch's shared grid, whole.
  Index first_setting = 0;  ///< The first interval's place in the lists of settings.

  bool is_fitted() const { return this->fields.fitted[0] != nullptr; }
};

/// Where one series' results go.
template <class T>
struct Destination {
  T* data = nullptr;
  Index stride = 1;
  bool past_cache = false;

  void put(Index first, const T* results, Index count) const {
    if (stride == 1) {
      std::copy_n(results, count, data + first);
    } else {
      for (Index j = 0; j < count; ++j) data[(first + j) * stride] = results[j];
    }
  }
};

}  // namespace ratspline::cpu
