// Everything that reads x: widths, the search for an interval, and the position in it. x is
// subtracted in its own type first, so ticks and doubles keep their precision beside float values.
#pragma once

#include <cstdint>
#include <type_traits>

#include "math/compare.hpp"
#include "math/rules.hpp"

/// The pairs of x and value types that the host works in. It reads f32 x as double, which is exact.
#define RS_FOR_HOST_TYPES(EACH) \
  EACH(double, double) EACH(double, float) EACH(std::int64_t, double) EACH(std::int64_t, float)

namespace ratspline::math {

/// Ticks may lie further apart than their type can hold; such a distance comes out negative.
RS_INLINE double distance(std::int64_t from, std::int64_t to) {
  return static_cast<double>(
      static_cast<std::int64_t>(static_cast<std::uint64_t>(to) - static_cast<std::uint64_t>(from)));
}

template <std::floating_point X>
RS_INLINE X distance(X from, X to) {
  return to - from;
}

RS_INLINE bool is_missing(std::int64_t x) { return x == missing_tick; }

template <std::floating_point X>
RS_INLINE bool is_missing(X x) {
  return x != x;  // NOLINT(misc-redundant-expression): true of NaN alone.
}

/// The h of a piece.
template <class T, class X>
RS_INLINE T width(X x0, X x1, double x_unit) {
  return static_cast<T>(static_cast<double>(distance(x0, x1)) * x_unit);
}

/// Whether two samples are too far apart to join. The rounding of x does not open a gap.
template <class X, class T>
RS_INLINE bool is_gap(X x0, X x1, const Rules<T>& rules) {
  if constexpr (std::is_same_v<X, double>) {
    if (rules.max_gap_before_log > 0) [[unlikely]] {
      // The rounding of a logarithm, times its size, becomes a relative error in the number.
      const double rounding = rules.x_eps + 4 * eps<double> * (max(abs(x0), abs(x1)) + 1);
      return std::exp(x1) * (1 - rounding) - std::exp(x0) > rules.max_gap_before_log;
    }
  }
  const double size = max(abs(static_cast<double>(x0)), abs(static_cast<double>(x1)));
  return static_cast<double>(distance(x0, x1)) - rules.x_eps * size > rules.max_gap;
}

template <class V>
struct Position {
  V t;
  V u;
};

/// From a target's distances to the two knots. The smaller of t and u keeps its relative accuracy,
/// which a piece at high tension needs at both ends.
template <class V>
RS_INLINE Position<V> position(const V& from_left, const V& to_right, const V& whole) {
  const auto left_half = from_left < to_right;
  const V near = min(from_left, to_right) / whole;
  const V far = V(1) - near;
  return {select(left_half, near, far), select(left_half, far, near)};
}

/// The last of `count` knots that is not beyond q, or 0.
template <class X>
RS_INLINE Index last_knot_before(const X* x, Index count, X q) {
  Index low = 0;
  while (count > 1) {
    const Index half = count / 2;
    low += x[low + half] <= q ? half : 0;
    count -= half;
  }
  return low;
}

template <class X>
RS_INLINE double line_at(const Line& line, X x, double x_unit) {
  return mul_add(line.slope, static_cast<double>(x) * x_unit, line.intercept);
}

/// How far a sample lies inside sloped line 0 (below it) or 1 (above it). A sample within rounding
/// of the line is on it: y = 0.2 at x = 0.5 is meant to touch 0.2 x + 0.1.
template <class X, class T>
RS_INLINE T line_gap(const Shapes<T>& shapes, int which, X x, T y, double x_unit) {
  const Line& line = shapes.lines[which];
  const double level = line_at(line, x, x_unit);
  const double gap = which == 0 ? y - level : level - y;
  const double rounding = 2 * eps<double> * (abs(level - line.intercept) + abs(line.intercept)) +
                          static_cast<double>(eps<T> / 2 * abs(y));
  const double most = huge<T>;  // Device code cannot take a constant by reference.
  return abs(gap) <= rounding ? T(0) : static_cast<T>(clamp(gap, -most, most));
}

}  // namespace ratspline::math
