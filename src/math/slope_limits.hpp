// What the monotone shapes and the bounds ask of the slope at a knot.
#pragma once

#include "math/interval.hpp"
#include "math/slopes.hpp"

namespace ratspline::math {

/// Zero for a number that is too small to divide by accurately.
template <class T, class V>
RS_INLINE V usable(const V& value) {
  return select(abs(value) < V(tiny<T>), V(0), value);
}

/// Whether there is an interval of this width. Beside an `Inner` knot there always is.
template <bool Inner, class V>
RS_INLINE auto exists(const V& h) {
  if constexpr (Inner) {
    return true;
  } else {
    return h > V(0);
  }
}

/// The slopes that follow the direction of both intervals, up to `limit` times either secant.
template <bool Inner = false, class T, class V>
RS_INLINE Range<V> monotone_range(const Side<V>& left, const Side<V>& right, T limit) {
  const auto flat_left = abs(left.secant) * min(left.h, V(1)) < V(tiny<T>);
  const auto flat_right = abs(right.secant) * min(right.h, V(1)) < V(tiny<T>);
  const V by_left = select(flat_left, V(0), V(limit) * left.secant);
  const V by_right = select(flat_right, V(0), V(limit) * right.secant);
  const V a = select(exists<Inner>(left.h), by_left, by_right);
  const V b = select(exists<Inner>(right.h), by_right, by_left);
  return {min(max(a, b), V(0)), max(min(a, b), V(0))};
}

/// The slopes that leave a bound's own by at most `to_left` towards it on the left, and so on.
template <bool Inner = false, class V, class T>
RS_INLINE Range<V> slopes_near(const Bound<T>& bound, const V& to_left, const V& to_right,
                               const V& left_h, const V& right_h) {
  const V left = select(exists<Inner>(left_h), to_left, V(infinity<T>));
  const V right = select(exists<Inner>(right_h), to_right, V(infinity<T>));
  const V slope(bound.slope);
  if (bound.sign > 0) return {slope - right, slope + left};
  return {slope - left, slope + right};
}

/// The slopes whose tangent covers at most `limit` gaps to a bound within either interval.
template <class V, class T>
RS_INLINE Range<V> bound_range(const Bound<T>& bound, const V& gap, const V& left_h,
                               const V& right_h, T limit) {
  const V reach = V(limit) * usable<T>(gap);
  return slopes_near(bound, usable<T>(reach / left_h), usable<T>(reach / right_h), left_h, right_h);
}

/// Clamps to bound_range. Nearly every sample lies on the bound or far from it, which needs no
/// division.
template <bool Inner, class V, class T>
RS_INLINE V within_bound(const V& slope, const Bound<T>& bound, const V& gap, const V& left_h,
                         const V& right_h, T limit) {
  const V needed =
      max(abs(slope - V(bound.slope)), V(limit * tiny<T>)) * max(max(left_h, right_h), V(1));
  const auto far = V(limit / 2) * gap > needed;
  const V reach = select(far, V(infinity<T>), V(0));
  const Range<V> range = any(!far && abs(gap) > V(0))
                             ? bound_range(bound, gap, left_h, right_h, limit)
                             : slopes_near<Inner>(bound, reach, reach, left_h, right_h);
  return clamp(slope, range.low, range.high);
}

/// The slopes that some tension can make good. It is empty where two shapes disagree.
template <class V, class T>
RS_INLINE Range<V> possible_slopes(const Shapes<T>& shapes, const Side<V>& left,
                                   const Side<V>& right, const Knot<V>& knot) {
  Range<V> range{V(-infinity<T>), V(infinity<T>)};
  if (shapes.monotone) range = monotone_range(left, right, huge<T>);
  for (int k = 0; k < shapes.bound_count; ++k) {
    const V touches = select(gap_to(shapes.bounds[k], knot) < V(tiny<T>), V(0), V(infinity<T>));
    range = intersect(range, slopes_near(shapes.bounds[k], touches, touches, left.h, right.h));
  }
  return range;
}

/// Moves a slope no further than it must to respect the shapes and the scheme's limits.
template <bool Inner = false, class V, class T>
RS_INLINE V limit_slope(V slope, const Side<V>& left, const Side<V>& right, const Knot<V>& knot,
                        const Rules<T>& rules) {
  const Shapes<T>& shapes = rules.shapes;
  if (shapes.monotone) {
    const Range<V> range = monotone_range<Inner>(left, right, rules.monotone_limit);
    slope = clamp(slope, range.low, range.high);
  }
  for (int k = 0; k < shapes.bound_count; ++k) {
    const Bound<T>& bound = shapes.bounds[k];
    slope =
        within_bound<Inner>(slope, bound, gap_to(bound, knot), left.h, right.h, rules.bound_limit);
  }
  // Without lines every range above holds 0, so no clamp undoes another.
  if (shapes.has_lines()) {
    const Range<V> range = possible_slopes(shapes, left, right, knot);
    slope = clamp(slope, range.low, range.high);
  }
  return slope + V(0);
}

}  // namespace ratspline::math
