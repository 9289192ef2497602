// Whether a series' samples can have the shape at all.
#pragma once

#include "math/series.hpp"

namespace ratspline::math {

/// A larger sample could overflow when a tension multiplies it.
template <class T>
inline constexpr T largest_sample = huge<T> / T(1 << 20);

template <class T>
RS_PORTABLE const char* sample_fault(const Knot<T>& knot, const Shapes<T>& shapes) {
  if (abs(knot.f) == infinity<T>) return "the sample is infinite";
  if (abs(knot.f) > largest_sample<T>) return "the sample is too large for this precision";
  if (knot.f < shapes.min) {
    return shapes.min == 0 ? "the sample is negative" : "the sample is below the minimum";
  }
  if (knot.f > shapes.max) return "the sample is above the maximum";
  if (knot.line_gaps[0] < 0) return "the sample is below the lower line";
  if (knot.line_gaps[1] < 0) return "the sample is above the upper line";
  return nullptr;
}

template <class T>
RS_PORTABLE const char* step_fault(T f0, T f1, const Shapes<T>& shapes) {
  if (shapes.direction > 0 && f1 < f0) return "the sample dips, but the shape is increasing";
  if (shapes.direction < 0 && f1 > f0) return "the sample rises, but the shape is decreasing";
  return nullptr;
}

/// `widest` is the largest h of the interval and its two neighbours, which its secant reaches.
template <class T>
RS_PORTABLE const char* interval_fault(const Side<T>& side, T widest, const Rules<T>& rules) {
  if (!(side.h >= tiny<T> && side.h <= rules.largest)) {
    return "x is too near or too far from the sample before it for this precision";
  }
  if (!(abs(side.secant) * max(widest, T(1)) <= rules.largest)) {
    return "the step from the sample before is too steep for this precision";
  }
  return nullptr;
}

/// Whether the samples bend against a curvature at inner knot i, by more than their rounding.
template <class T>
RS_INLINE bool turns_against(const Series<T>& s, Index i, int curvature) {
  const T turn = static_cast<T>(curvature) * (s.secant(i) - s.secant(i - 1));
  return !(turn >= -(secant_error(s, i - 1) + secant_error(s, i)));
}

/// The first fault among the samples of a series without gaps.
template <class T>
RS_PORTABLE Fault samples_fault(const Series<T>& s, const Rules<T>& rules) {
  const Shapes<T>& shapes = rules.shapes;
  for (Index i = 0; i < s.size; ++i) {
    if (const char* cause = sample_fault(s.knot(i), shapes)) return {Status::invalid, cause, i};
    if (i == 0) continue;
    const T widest = max(s.h[i - 1], max(s.h[i > 1 ? i - 2 : 0], s.h[i + 1 < s.size ? i : i - 1]));
    const char* cause = step_fault(s.y[i - 1], s.y[i], shapes);
    if (cause == nullptr) cause = interval_fault(s.side(i - 1), widest, rules);
    if (cause != nullptr) return {Status::invalid, cause, i, i - 1};
  }
  for (Index i = 1; shapes.curvature != 0 && i + 1 < s.size; ++i) {
    if (!turns_against(s, i, shapes.curvature)) continue;
    return {Status::invalid,
            shapes.curvature > 0 ? "the samples bend down here, but the shape is convex"
                                 : "the samples bend up here, but the shape is concave",
            i};
  }
  // Only a curve without corners needs one slope to serve both sides of a knot.
  for (Index i = 0; shapes.has_lines() && rules.continuity > 0 && s.size > 2 && i < s.size; ++i) {
    const Range<T> range = s.possible(i, rules);
    if (range.low <= range.high) continue;
    return {Status::infeasible,
            "the sample touches a line, and another shape or bound needs a different slope here; "
            "move the line or drop a shape",
            i};
  }
  return {};
}

/// The first slope that is missing or could overflow.
template <class T>
RS_PORTABLE Fault slopes_fault(const Series<T>& s, const T* slopes, const Rules<T>& rules) {
  for (Index i = 0; s.size > 1 && i < s.size; ++i) {
    const T widest = max(s.h[i > 0 ? i - 1 : 0], s.h[i + 1 < s.size ? i : i - 1]);
    if (abs(slopes[i]) * max(widest, T(1)) <= 4 * rules.largest) continue;
    return {Status::invalid,
            rules.slopes_given && is_missing(slopes[i])
                ? "the sample's slope is missing"
                : "the slope is too steep for this precision",
            i};
  }
  return {};
}

}  // namespace ratspline::math
