// Each shape as a polynomial that must not be negative. They are built from the stored piece
// alone, in a type of error_bounds.hpp.
#pragma once

#include "math/interval.hpp"
#include "math/polynomial.hpp"

namespace ratspline::math {

/// The conditions of some shapes are numbered: the bounds in their order, then these two.
inline constexpr int slope_condition = 4;
inline constexpr int curvature_condition = 5;
inline constexpr int condition_count = 6;

template <class T>
RS_INLINE bool has_condition(const Shapes<T>& shapes, int condition) {
  if (condition == slope_condition) return shapes.monotone;
  if (condition == curvature_condition) return shapes.curvature != 0;
  return condition < shapes.bound_count;
}

template <class Number, class V, int N>
RS_INLINE Weights<Number, N> exactly(const Weights<V, N>& weights) {
  Weights<Number, N> result;
  RS_UNROLL
  for (int k = 0; k < N; ++k) result.w[k] = Number::exact(weights.w[k]);
  return result;
}

/// The piece times `sign`, less a line of slope `slope`, with its values left at 0.
template <class Number, class V>
RS_INLINE Ends<Number> derivatives_of(const Interval<V>& v, const V& sign, const V& slope) {
  const Number h = Number::exact(v.h);
  return {Number(0.0),
          Number(0.0),
          h * Number::difference(sign * v.d0, sign * slope),
          h * Number::difference(sign * v.d1, sign * slope),
          h * Number::exact(sign * v.c0) * h,
          h * Number::exact(sign * v.c1) * h};
}

template <class Number, class V, class T>
RS_INLINE Number exact_gap(const Bound<T>& bound, const Knot<V>& knot) {
  if (bound.line >= 0) return Number::exact(gap_to(bound, knot));
  return Number::difference(V(bound.sign) * knot.f, V(bound.sign * bound.level));
}

/// The gap between the curve and a bound, times the denominator.
template <class Scheme, class Number, class V, class T>
RS_INLINE auto gap_polynomial(const Interval<V>& v, const Knot<V>& k0, const Knot<V>& k1,
                              const Bound<T>& bound) {
  const auto weights = exactly<Number>(Scheme::weights(v));
  Ends<Number> e = derivatives_of<Number>(v, V(bound.sign), V(bound.slope));
  e.f0 = exact_gap<Number>(bound, k0);
  e.f1 = exact_gap<Number>(bound, k1);
  auto p = Scheme::numerator(e, weights);
  if (bound.line >= 0) {
    // Zero, unless the scheme bends straight lines.
    const Number zero(0.0);
    const Number rise = Number::exact(v.h) * Number(bound.sign * bound.slope);
    const auto bend = Scheme::bend(Departure<Number>{zero, zero, rise, zero, zero}, weights);
    RS_UNROLL
    for (int k = 0; k <= bend.degree; ++k) p.c[k + 1] = p.c[k + 1] + bend.c[k];
  }
  return p;
}

/// The numerator of `sign` times the first derivative. Each half comes from the curve less the
/// sample at its own end, so that a zero slope gives an exact zero at either.
template <class Scheme, class Number, class V>
RS_INLINE auto slope_polynomial(const Interval<V>& v, const V& sign) {
  const auto weights = exactly<Number>(Scheme::weights(v));
  const auto q = Scheme::denominator(weights);
  Ends<Number> left = derivatives_of<Number>(v, sign, V(0));
  Ends<Number> right = left;
  left.f1 = Number::difference(sign * v.f1, sign * v.f0);
  right.f0 = Number::difference(sign * v.f0, sign * v.f1);
  const auto p_left = Scheme::numerator(left, weights);
  const auto p_right = Scheme::numerator(right, weights);
  auto result = derived(p_left) * q - p_left * derived(q);
  const auto from_right = derived(p_right) * q - p_right * derived(q);
  RS_UNROLL
  for (int k = result.degree / 2 + 1; k <= result.degree; ++k) result.c[k] = from_right.c[k];
  return result;
}

/// 1 where the interval must not fall, and -1 where it must not rise. A flat one that does not
/// fall cannot rise either.
template <class V, class T>
RS_INLINE V direction_of(const Interval<V>& v, const Shapes<T>& shapes) {
  if (shapes.direction != 0) return V(shapes.direction);
  return select(v.f1 < v.f0, V(-1), V(1));
}

template <class Scheme>
concept HasCurvature = requires(Departure<double> departure, Interval<double> v) {
  Scheme::curvature(departure, Scheme::weights(v));
};

/// The numerator of `sign` times the second derivative.
template <class Scheme, class Number, class V>
RS_INLINE auto curvature_polynomial(const Interval<V>& v, const V& sign) {
  const auto weights = exactly<Number>(Scheme::weights(v));
  if constexpr (HasCurvature<Scheme>) {
    const Ends<Number> e = derivatives_of<Number>(v, sign, V(0));
    const Number rise = Number::difference(sign * v.f1, sign * v.f0);
    return Scheme::curvature(Departure<Number>{e.m0 - rise, rise - e.m1, rise, e.k0, e.k1},
                             weights);
  } else {
    const auto q = Scheme::denominator(weights);
    const auto slope = slope_polynomial<Scheme, Number>(v, sign);
    const auto twice = slope * derived(q);
    return derived(slope) * q - twice - twice;
  }
}

}  // namespace ratspline::math
