// One series, as the CPU back end passes it between its stages.
#pragma once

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

}  // namespace ratspline::cpu
