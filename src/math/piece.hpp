// Evaluates a piece of any scheme.
#pragma once

#include "math/axis.hpp"
#include "math/interval.hpp"
#include "math/polynomial.hpp"
#include "math/straight.hpp"

namespace ratspline::math {

inline constexpr int max_derivative = 3;

/// The chord plus t u bend / denominator, ready for many targets.
template <class Scheme, class V>
struct Piece {
  V f0, f1;
  V low, high;  ///< The curve is proved to stay within these; clamping removes only rounding.
  Polynomial<V, Scheme::bend_degree> bend;
  Polynomial<V, Scheme::denominator_degree> denominator;
};

template <class V, class T>
RS_INLINE Range<V> proved_range(const V& f0, const V& f1, const Shapes<T>& shapes) {
  if (shapes.monotone) return {min(f0, f1), max(f0, f1)};
  return {V(shapes.min), V(shapes.max)};
}

/// The piece of an interval that is not marked as a chord.
template <class Scheme, class V, class T>
RS_INLINE Piece<Scheme, V> bent_piece(const Interval<V>& v, const Shapes<T>& shapes) {
  if constexpr (IsStraight<Scheme>) {
    const Range<V> range = proved_range(v.f0, v.f1, shapes);
    return {v.f0, v.f1, range.low, range.high, {{V(0)}}, {{V(1)}}};
  } else {
    const Ends<V> e = ends_of(v);
    const V rise = v.f1 - v.f0;
    const auto weights = Scheme::weights(v);
    const Range<V> range = proved_range(v.f0, v.f1, shapes);
    return {v.f0,
            v.f1,
            range.low,
            range.high,
            Scheme::bend(Departure<V>{e.m0 - rise, rise - e.m1, rise, e.k0, e.k1}, weights),
            Scheme::denominator(weights)};
  }
}

template <class Scheme, class V, class T>
RS_INLINE Piece<Scheme, V> make_piece(const Interval<V>& v, const Shapes<T>& shapes) {
  Piece<Scheme, V> piece = bent_piece<Scheme>(v, shapes);
  RS_UNROLL
  for (V& c : piece.bend.c) c = select(is_chord(v), V(0), c);
  return piece;
}

/// A value of which all is computed up to its division. A loop can begin the next value while the
/// divider works on this one.
template <class V>
struct Begun {
  V f0, f1;
  V t, u;
  V bend, share;
};

template <class Scheme, class V>
RS_INLINE Begun<V> begin_value(const Piece<Scheme, V>& p, const V& t, const V& u) {
  if constexpr (IsStraight<Scheme>) {
    return {p.f0, p.f1, t, u, V(0), V(0)};
  } else {
    return {p.f0, p.f1, t, u, value_at(p.bend, t, u), u / value_at(p.denominator, t, u)};
  }
}

/// The value where u is above 0: a sample plus an increment. Horner's rule in t would step back by
/// thousands of ulp.
template <class V>
RS_INLINE V value_before_end(const Begun<V>& b, const V& rise, const Range<V>& range) {
  return clamp(mul_add(b.t, mul_add(b.bend, b.share, rise), b.f0), range.low, range.high);
}

template <class V>
RS_INLINE V finish_value(const Begun<V>& b, const Range<V>& range) {
  return select(b.u > V(0), value_before_end(b, b.f1 - b.f0, range), b.f1);
}

template <class Scheme, class V>
RS_INLINE V value_at(const Piece<Scheme, V>& p, const V& t, const V& u) {
  return finish_value(begin_value(p, t, u), {p.low, p.high});
}

/// The first, second or third derivative in x. It differentiates the curve less its nearer sample,
/// so that a zero slope comes out as zero and a large offset costs no digits.
template <class Scheme, class V, class T>
RS_INLINE V derivative_at(const Interval<V>& v, const Shapes<T>& shapes, int order, const V& t,
                          const V& u) {
  const V rise = v.f1 - v.f0;
  Ends<V> e = ends_of(v);
  e.f0 = select(t < u, V(0), -rise);
  e.f1 = select(t < u, rise, V(0));
  const auto weights = Scheme::weights(v);
  const auto p = Scheme::numerator(e, weights);
  const auto q = Scheme::denominator(weights);

  // Leibniz's rule on P = S Q, solved for the derivatives of S in turn.
  const V q0 = value_at(q, t, u);
  const V q1 = value_at(derived(q), t, u) / q0;
  const V s0 = value_at(p, t, u) / q0;
  const V s1 = select(is_chord(v), rise, value_at(derived(p), t, u) / q0 - q1 * s0);
  if (order == 1) {
    const V slope = s1 / v.h + V(0);
    return shapes.monotone ? select(same_sign(slope, rise), slope, V(0)) : slope;
  }
  const V q2 = value_at(derived(derived(q)), t, u) / q0;
  const V s2 = value_at(derived(derived(p)), t, u) / q0 - V(2) * q1 * s1 - q2 * s0;
  if (order == 2) {
    const auto wrong_sign = V(static_cast<T>(shapes.curvature)) * s2 < V(0);
    return select(is_chord(v) || wrong_sign, V(0), s2 / v.h / v.h + V(0));
  }
  const V q3 = value_at(derived(derived(derived(q))), t, u) / q0;
  const V s3 =
      value_at(derived(derived(derived(p))), t, u) / q0 - V(3) * (q1 * s2 + q2 * s1) - q3 * s0;
  return select(is_chord(v), V(0), s3 / v.h / v.h / v.h + V(0));
}

template <IsStraight Scheme, class V, class T>
RS_INLINE V derivative_at(const Interval<V>& v, const Shapes<T>& /*shapes*/, int order,
                          const V& /*t*/, const V& /*u*/) {
  return order == 1 ? Scheme::slope((v.f1 - v.f0) / v.h) + V(0) : V(0);
}

/// The result at a target q beyond the end sample (x, y), whose slope is `slope`.
template <class X, class T>
RS_INLINE T beyond(X q, X x, T y, T slope, const Rules<T>& rules, const EvaluateOptions& options) {
  if (options.outside == Outside::hold) return options.derivative == 0 ? y : T(0);
  if (options.outside != Outside::linear) return missing<T>;

  double reach = static_cast<double>(distance(x, q));
  if ((reach < 0) != (q < x)) reach = static_cast<double>(q) - static_cast<double>(x);
  const Shapes<T>& shapes = rules.shapes;
  double value = slope == 0 ? y : y + slope * (reach * rules.x_unit);
  // Lines first: where they cross a constant bound, the constant is the one that is promised.
  for (int k = shapes.bound_count - 1; k >= 0; --k) {
    const Bound<T>& bound = shapes.bounds[k];
    const double level =
        bound.line < 0 ? bound.level : line_at(shapes.lines[bound.line], q, rules.x_unit);
    if (bound.sign > 0 ? value < level : value > level) {
      value = level;
      slope = bound.slope;
    }
  }
  if (options.derivative == 0) return static_cast<T>(value) + T(0);
  return options.derivative == 1 ? slope : T(0);
}

}  // namespace ratspline::math
