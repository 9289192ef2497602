// One interval of a spline, as it is stored and as the schemes' formulas take it.
#pragma once

#include "math/compare.hpp"
#include "math/rules.hpp"

namespace ratspline::math {

/// Samples, slopes and parameters rather than coefficients, so that exact zeros stay exact.
template <class V>
struct Interval {
  V h;
  V f0, f1;  ///< Values.
  V d0, d1;  ///< Slopes.
  V c0, c1;  ///< Second derivatives, where the scheme has them.
  /// What the fit chose. A negative fitted[0] marks a chord, and NaN marks a gap.
  V fitted[2];
  V settings[max_parameters];
};

/// A chord is the straight line between its samples, whatever the rounding of its slopes.
template <class V>
RS_INLINE auto is_chord(const Interval<V>& interval) {
  return interval.fitted[0] < V(0);
}

/// The fitted[0] of a chord. Even a 0 becomes negative.
template <class T, class V>
RS_INLINE V as_chord(const V& fitted) {
  return -max(abs(fitted), V(tiny<T>));
}

/// A fitted number without the marks that its sign carries.
template <class T>
RS_INLINE T unmarked(T fitted) {
  return abs(fitted) == tiny<T> ? T(0) : abs(fitted);
}

/// Values and derivatives in t, not in x, at the two ends. A numerator is linear in them.
template <class V>
struct Ends {
  V f0, f1;
  V m0, m1;
  V k0, k1;
};

template <class V>
RS_INLINE Ends<V> ends_of(const Interval<V>& v) {
  return {v.f0, v.f1, v.h * v.d0, v.h * v.d1, v.h * v.c0 * v.h, v.h * v.c1 * v.h};
}

/// How a piece leaves its chord: a = m0 - rise and b = rise - m1.
template <class V>
struct Departure {
  V a, b;
  V rise;
  V k0, k1;
};

/// The numbers that a scheme's polynomials depend on, besides the ends. They are picked from the
/// interval without rounding, so the verifier can take them as exact.
template <class V, int N>
struct Weights {
  V w[N];
};

/// A sample, and its gaps to the sloped lines where there are any.
template <class V>
struct Knot {
  V f;
  V line_gaps[2];
};

/// How far a sample lies inside a bound.
template <class V, class T>
RS_INLINE V gap_to(const Bound<T>& bound, const Knot<V>& knot) {
  if (bound.line < 0) return V(bound.sign) * (knot.f - V(bound.level));
  return bound.line == 0 ? knot.line_gaps[0] : knot.line_gaps[1];
}

/// The slope of that gap.
template <class V, class T>
RS_INLINE V gap_slope(const Bound<T>& bound, const V& slope) {
  return V(bound.sign) * (slope - V(bound.slope));
}

}  // namespace ratspline::math
