// Fits one interval from the four samples around it.
#pragma once

#include "math/slope_limits.hpp"
#include "math/straight.hpp"

namespace ratspline::math {

template <class V>
struct Stencil {
  Side<V> left, own, right;
  Knot<V> k0, k1;
  V d0, d1;  ///< Read only where Rules::slopes_ready().
  V settings[max_parameters];
};

/// A knot's slope depends on its own neighbours alone, so both intervals beside it find the same.
template <class Scheme, class V, class T>
RS_INLINE Interval<V> fit_interval(const Stencil<V>& s, const Rules<T>& rules) {
  const auto first = !(s.left.h > V(0));
  const auto last = !(s.right.h > V(0));
  const bool at_end = any(first || last);
  V d0 = s.d0;
  V d1 = s.d1;
  if (!rules.slopes_ready()) {
    d0 = inner_slope(rules.rule, s.left, s.own);
    d1 = inner_slope(rules.rule, s.own, s.right);
    if (at_end) {
      d0 = select(first, end_slope(rules.rule, s.own, s.right, V(rules.largest)), d0);
      d1 = select(last, end_slope(rules.rule, s.own, s.left, V(rules.largest)), d1);
    }
  }
  Interval<V> v{s.own.h,
                s.k0.f,
                s.k1.f,
                limit_slope(d0, s.left, s.own, s.k0, rules),
                limit_slope(d1, s.own, s.right, s.k1, rules),
                V(0),
                V(0),
                {V(0), V(0)},
                {s.settings[0], s.settings[1], s.settings[2]}};
  Scheme::choose(v, s.k0, s.k1, rules);
  if (at_end && !rules.slopes_given) {
    v.fitted[0] = select(first && last, as_chord<T>(v.fitted[0]), v.fitted[0]);
  }
  return v;
}

/// A knot's slope is that of the piece after it, or where there is none, of the one before.
template <IsStraight Scheme, class V>
RS_INLINE V straight_slope(const Side<V>& left, const Side<V>& right) {
  return Scheme::slope(select(right.h > V(0), right.secant, left.secant)) + V(0);
}

template <IsStraight Scheme, class V, class T>
RS_INLINE Interval<V> fit_interval(const Stencil<V>& s, const Rules<T>& rules) {
  Interval<V> v{s.own.h,
                s.k0.f,
                s.k1.f,
                straight_slope<Scheme>(s.left, s.own),
                straight_slope<Scheme>(s.own, s.right),
                V(0),
                V(0),
                {V(0), V(0)},
                {s.settings[0], s.settings[1], s.settings[2]}};
  Scheme::choose(v, s.k0, s.k1, rules);
  return v;
}

/// A least tension, raised by more than the rounding of the formula that gave it.
template <class T, class V>
RS_INLINE V with_safety(const V& tension) {
  return tension * V(1 + 32 * eps<T>);
}

/// A ratio that a tension must reach. Beside a vanishing `size` the slopes were made 0.
template <class T, class V>
RS_INLINE V safe_ratio(const V& tangent, const V& size) {
  return with_safety<T>(tangent / max(size, V(tiny<T>)));
}

/// How many times its knot's gap to a bound each tangent covers on its way across the interval.
template <class V>
struct Approach {
  V start;
  V end;
};

template <class V, class T>
RS_INLINE Approach<V> approach(const Bound<T>& bound, const Interval<V>& v, const Knot<V>& k0,
                               const Knot<V>& k1) {
  return {safe_ratio<T>(-v.h * gap_slope(bound, v.d0), gap_to(bound, k0)),
          safe_ratio<T>(v.h * gap_slope(bound, v.d1), gap_to(bound, k1))};
}

/// The limits of a scheme whose tension grows with the weights alpha and beta.
template <class T>
void limit_tension(Rules<T>& rules) {
  const T most = max(max(rules.settings[0].most, rules.settings[1].most), T(1));
  const T least = min(min(rules.settings[0].least, rules.settings[1].least), T(1));
  rules.bound_limit = max(T(max_tension) / most, T(8));
  rules.monotone_limit = rules.bound_limit / 2;
  rules.largest /= most / least;
}

/// A cubic is monotone with slopes up to three secants. At exactly three its derivative touches 0,
/// which no rounded arithmetic can prove.
template <class T>
inline constexpr T three_secants = 3 * (1 - 16 * eps<T>);

}  // namespace ratspline::math
