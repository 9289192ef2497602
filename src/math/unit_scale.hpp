// Scaling that keeps squares in range.
#pragma once

#include "math/scalar.hpp"

namespace ratspline::math {

/// The power of two that brings a size near 1. Multiplying by it rounds nothing.
inline double unit_scale(double size) {
  return std::ldexp(1.0, -std::ilogb(max(size, tiny<double>)));
}

}  // namespace ratspline::math
