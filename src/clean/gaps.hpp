// The extent of a series: its ends, and the stretches that its gaps set apart.
#pragma once

#include "math/axis.hpp"

namespace ratspline::clean {

/// The knots are in order, so only the first and the last can be infinite.
template <class X>
math::Fault infinite_x(const X* x, Index size) {
  for (const Index knot : {Index{0}, size - 1}) {
    if (std::isinf(static_cast<double>(x[knot]))) return {Status::invalid, "x is infinite", knot};
  }
  return {};
}

/// The end of the stretch that starts at knot `begin`.
template <class X, class T>
Index stretch_end(const X* x, Index size, Index begin, const math::Rules<T>& rules) {
  if (rules.max_gap == math::infinity<double>) return size;
  Index end = begin + 1;
  while (end < size && !math::is_gap(x[end - 1], x[end], rules)) ++end;
  return end;
}

}  // namespace ratspline::clean
