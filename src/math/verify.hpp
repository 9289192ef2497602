// Verifies one interval: first cheaply, by the signs of rounded coefficients, and where that proves
// nothing, with twice the digits and by subdivision. Both run in double whatever the precision.
#pragma once

#include "math/admissible.hpp"
#include "math/conditions.hpp"
#include "math/sign_test.hpp"
#include "math/stored.hpp"
#include "math/straight.hpp"

namespace ratspline::math {

/// An interval with its samples' gaps to the sloped lines of the shapes under test.
template <class V>
struct Subject {
  Interval<V> v;
  Knot<V> k0, k1;
};

/// Interval i, fitted under `rules`, to be tested for `shapes`.
template <class X, class T>
RS_INLINE Subject<double> subject_of(const Stored<X, T>& s, Index i, const Rules<T>& rules,
                                     const Shapes<T>& shapes) {
  const Interval<T> v = interval_of(s, i, rules);
  const Knot<T> k0 = knot_of(s.x[i], v.f0, shapes, rules.x_unit);
  const Knot<T> k1 = knot_of(s.x[i + 1], v.f1, shapes, rules.x_unit);
  return {{v.h,
           v.f0,
           v.f1,
           v.d0,
           v.d1,
           v.c0,
           v.c1,
           {v.fitted[0], v.fitted[1]},
           {v.settings[0], v.settings[1], v.settings[2]}},
          {k0.f, {k0.line_gaps[0], k0.line_gaps[1]}},
          {k1.f, {k1.line_gaps[0], k1.line_gaps[1]}}};
}

template <class V, int N>
RS_INLINE auto surely_not_negative(const Polynomial<BoundedDouble<V>, N>& p) {
  auto all = p.c[0].surely_not_negative();
  RS_UNROLL
  for (int k = 1; k <= N; ++k) all = all && p.c[k].surely_not_negative();
  return all;
}

/// Whether a number is 0, or within a factor `limit` of 1.
template <class V>
RS_INLINE auto is_moderate(const V& number, double limit) {
  const V size = abs(number);
  return size <= V(limit) && (size >= V(1 / limit) || size <= V(0));
}

/// Whether a piece is monotone because both slopes lie between 0 and three secants. The derivative
/// is linear in the slopes, so a scheme need only be monotone at the four corners of that square.
/// Two of the corners have a zero that the coefficients' signs are too inexact to show.
template <class Scheme, class V>
RS_INLINE auto within_three_secants(const Interval<V>& v, const V& sign) {
  if constexpr (requires { Scheme::allows_three_secants(v); }) {
    const V m0 = sign * v.d0 * v.h;
    const V m1 = sign * v.d1 * v.h;
    // The two sides have three roundings between them.
    const V most = V(3 * (1 - 4 * eps<double>)) * (sign * (v.f1 - v.f0));
    return Scheme::allows_three_secants(v) && min(m0, m1) >= V(0) && max(m0, m1) <= most;
  } else {
    return V(0) > V(1);
  }
}

/// Whether that or the coefficients' signs prove every shape. False says nothing.
template <class Scheme, class V, class T>
RS_INLINE auto quickly_proved(const Subject<V>& s, const Shapes<T>& shapes) {
  const Interval<V>& v = s.v;
  // With these ranges no product of a value, two widths and four weights leaves the normal doubles.
  constexpr double values = 0x1p600;
  constexpr double factors = 0x1p50;
  auto proved = v.fitted[0] >= V(0) && is_moderate(v.h, factors) && is_moderate(v.f0, values) &&
                is_moderate(v.f1, values) && is_moderate(v.d0, values) && is_moderate(v.d1, values);
  if constexpr (Scheme::has_second) {
    proved = proved && is_moderate(v.c0, values) && is_moderate(v.c1, values);
  }
  proved = proved && is_moderate(v.fitted[0], factors) && is_moderate(v.fitted[1], factors);

  for (int k = 0; k < shapes.bound_count; ++k) {
    const Bound<T>& bound = shapes.bounds[k];
    proved = proved && is_moderate(gap_to(bound, s.k0), values) &&
             is_moderate(gap_to(bound, s.k1), values) && is_moderate(V(bound.slope), values) &&
             surely_not_negative(gap_polynomial<Scheme, BoundedDouble<V>>(v, s.k0, s.k1, bound));
  }
  if (shapes.monotone) {
    const V sign = direction_of(v, shapes);
    const auto within = within_three_secants<Scheme>(v, sign);
    if (any(!within)) {
      proved = proved &&
               (within || surely_not_negative(slope_polynomial<Scheme, BoundedDouble<V>>(v, sign)));
    }
  }
  if (shapes.curvature != 0) {
    if constexpr (HasCurvature<Scheme>) {
      const V sign(shapes.curvature);
      proved =
          proved && surely_not_negative(curvature_polynomial<Scheme, BoundedDouble<V>>(v, sign));
    } else {
      proved = V(0) > V(1);
    }
  }
  return proved;
}

/// The samples settle it. The sign of a difference is exact, so no rounding enters.
template <IsStraight Scheme, class V, class T>
RS_INLINE auto quickly_proved(const Subject<V>& s, const Shapes<T>& shapes) {
  auto proved = abs(V(shapes.curvature)) <= V(0);
  for (int k = 0; k < shapes.bound_count; ++k) {
    const Bound<T>& bound = shapes.bounds[k];
    // A step can cross a sloped line that both its samples keep.
    if (IsStep<Scheme> && bound.line >= 0) return V(0) > V(1);
    proved = proved && min(gap_to(bound, s.k0), gap_to(bound, s.k1)) >= V(0);
  }
  return proved && V(shapes.direction) * (s.v.f1 - s.v.f0) >= V(0);
}

/// Scales all values by a power of two that brings the largest near 2^100, which leaves room for
/// the weights above and for the smallest value below. h is scaled near 1 likewise.
RS_PORTABLE void normalise(Subject<double>& s, Bound<double>& bound) {
  Interval<double>& v = s.v;
  int h_exponent = 0;
  v.h = std::frexp(v.h, &h_exponent);
  // A quantity of order k is a kth derivative.
  const auto each = [&](auto action) {
    action(v.f0, 0), action(v.f1, 0), action(s.k0.f, 0), action(s.k1.f, 0), action(bound.level, 0);
    for (int k = 0; k < 2; ++k) action(s.k0.line_gaps[k], 0), action(s.k1.line_gaps[k], 0);
    action(v.d0, 1), action(v.d1, 1), action(bound.slope, 1), action(v.c0, 2), action(v.c1, 2);
  };
  int largest = -4000;
  each([&](double value, int order) {
    int exponent = 0;
    if (std::frexp(value, &exponent) == 0) return;
    if (exponent + order * h_exponent > largest) largest = exponent + order * h_exponent;
  });
  each([&](double& value, int order) {
    const double scaled = std::ldexp(value, 100 - largest + order * h_exponent);
    // A value that vanishes must not pass for an exact zero.
    value = scaled == 0 && value != 0 ? std::copysign(tiny<double>, value) : scaled;
  });
}

RS_INLINE AnyPolynomial chord_polynomial(const Subject<double>& s, int condition,
                                         const Bound<double>& bound) {
  Polynomial<DoubleDouble, 1> ends;
  if (condition == slope_condition) {
    ends.c[0] = ends.c[1] = DoubleDouble::difference(bound.sign * s.v.f1, bound.sign * s.v.f0);
  } else if (condition != curvature_condition) {
    ends = {{exact_gap<DoubleDouble>(bound, s.k0), exact_gap<DoubleDouble>(bound, s.k1)}};
  }
  return AnyPolynomial(ends);
}

/// The polynomial that a condition wants not to be negative.
template <class Scheme>
RS_PORTABLE AnyPolynomial condition_polynomial(const Subject<double>& s, int condition,
                                               const Bound<double>& bound) {
  if constexpr (IsStraight<Scheme>) {
    return chord_polynomial(s, condition, bound);
  } else {
    const Interval<double>& v = s.v;
    if (is_chord(v)) return chord_polynomial(s, condition, bound);
    if (condition == slope_condition) {
      return AnyPolynomial(slope_polynomial<Scheme, DoubleDouble>(v, bound.sign));
    }
    if (condition == curvature_condition) {
      return AnyPolynomial(curvature_polynomial<Scheme, DoubleDouble>(v, bound.sign));
    }
    return AnyPolynomial(gap_polynomial<Scheme, DoubleDouble>(v, s.k0, s.k1, bound));
  }
}

/// One condition of some shapes, apart from their precision. Only a bound uses more than the sign.
template <class T>
RS_INLINE Bound<double> condition_of(const Interval<double>& v, const Shapes<T>& shapes,
                                     int condition) {
  if (condition == slope_condition) return {direction_of(v, shapes)};
  if (condition == curvature_condition) return {static_cast<double>(shapes.curvature)};
  const Bound<T>& bound = shapes.bounds[condition];
  return {bound.sign, bound.level, bound.slope, bound.line};
}

/// The rounding of a piece that is stored in T, as test_sign() takes it.
template <class T>
inline constexpr double stored_noise = 8 * eps<T>;

/// A bound on one flat part of a step, which reaches `length` in t from its sample. The sample lies
/// `gap` inside the bound, and a sloped line comes nearer by `approach` for each unit of t.
RS_INLINE Finding test_flat_part(double gap, double approach, double length, double noise) {
  if (gap < 0) return {Verdict::violated, 0, 1};
  const double loss = approach * length;
  if (!(loss > 0) || gap * (1 - noise) > loss * (1 + noise)) return {};
  if (gap * (1 + noise) >= loss * (1 - noise)) return {Verdict::undecided};
  // Halfway from where the line crosses the part to the jump.
  const double t = (gap / loss + 1) / 2 * length;
  return {Verdict::violated, t, 1 - t};
}

/// A jump has a direction, but is neither convex nor concave.
RS_PORTABLE Finding test_step(const Subject<double>& s, int condition, const Bound<double>& bound,
                              double noise) {
  const double jump = jump_of(s.v);
  const double rise = bound.sign * (s.v.f1 - s.v.f0);
  if (condition == slope_condition || condition == curvature_condition) {
    const bool holds = condition == slope_condition ? rise >= 0 : rise == 0;
    return holds ? Finding{} : Finding{Verdict::violated, jump, 1 - jump};
  }
  const double approach = bound.sign * bound.slope * s.v.h;
  const Finding before = test_flat_part(gap_to(bound, s.k0), approach, jump, noise);
  const Finding after = test_flat_part(gap_to(bound, s.k1), -approach, 1 - jump, noise);
  return after.verdict > before.verdict ? Finding{after.verdict, after.u, after.t} : before;
}

/// The verdict on one condition that the shapes have. The interval must not be a gap. Where the
/// scheme HasCorners, test_corner() takes this one's place for the curvature.
template <class Scheme, class T>
RS_PORTABLE Finding test_condition(Subject<double> s, const Shapes<T>& shapes, int condition,
                                   double noise) {
  Bound<double> bound = condition_of(s.v, shapes, condition);
  if constexpr (IsStep<Scheme>) {
    return test_step(s, condition, bound, noise);
  } else {
    normalise(s, bound);
    return test_sign(condition_polynomial<Scheme>(s, condition, bound), noise);
  }
}

/// The verdict on the curvature at the knot after interval i. As in the fit, two secants that
/// differ only by their rounding count as equal.
template <class X, class T>
RS_PORTABLE Finding test_corner(const Stored<X, T>& s, Index i, const Rules<T>& rules,
                                int curvature) {
  if (!s.joined(i + 1)) return {};
  T h[2];
  T x_error[2];
  for (int k = 0; k < 2; ++k) {
    h[k] = width<T>(s.x[i + k], s.x[i + k + 1], rules.x_unit);
    x_error[k] = width_error(s.x[i + k], s.x[i + k + 1], rules);
  }
  const Series<T> around{3, 0, h, s.fields.y + i, {}, x_error};
  return turns_against(around, 1, curvature) ? Finding{Verdict::violated, 1, 0} : Finding{};
}

template <class Scheme, class T>
RS_PORTABLE Finding verify_condition(Subject<double> s, const Shapes<T>& shapes, int condition) {
  return test_condition<Scheme>(s, shapes, condition, stored_noise<T>);
}

/// A violated condition, as the back ends report it.
struct Witness {
  Index series;
  Index interval;
  int condition;
  double t;
  double u;
};

}  // namespace ratspline::math
