// One target on one stored series, from the search to the result.
#pragma once

#include "math/piece.hpp"
#include "math/stored.hpp"

namespace ratspline::math {

/// Whether Outside::error refuses a target.
template <class X>
RS_INLINE bool is_outside(X q, X first, X last) {
  return !is_missing(q) && (q < first || q > last);
}

/// The position of q in interval i. It is found in the finer of the two precisions.
template <class T, class X>
RS_INLINE Position<T> position_in(const X* x, Index i, X q) {
  using Fine = decltype(distance(q, q) + T());
  const auto at =
      position<Fine>(distance(x[i], q), distance(q, x[i + 1]), distance(x[i], x[i + 1]));
  return {static_cast<T>(at.t), static_cast<T>(at.u)};
}

/// Where a scheme's piece is to be evaluated for q: there, or on the sample that a step takes.
template <class Scheme, class T, class X>
RS_INLINE Position<T> position_on(const X* x, Index i, X q) {
  if constexpr (IsStep<Scheme>) {
    const T t = q == x[i + 1] || Scheme::takes_next(x[i], q, x[i + 1]) ? 1 : 0;
    return {t, 1 - t};
  } else {
    return position_in<T>(x, i, q);
  }
}

template <class Scheme, class V, class T>
RS_INLINE V result_at(const Interval<V>& v, const Shapes<T>& shapes, int derivative,
                      const Position<V>& at) {
  if (derivative > 0) return derivative_at<Scheme>(v, shapes, derivative, at.t, at.u);
  return value_at(make_piece<Scheme>(v, shapes), at.t, at.u);
}

/// A target at a knot belongs to the interval after it, or where there is none, to the one before.
/// A sample with neither has a value and no derivative.
template <class Scheme, class X, class T>
RS_PORTABLE T evaluate_point(const Stored<X, T>& s, const Rules<T>& rules,
                             const EvaluateOptions& options, X q) {
  if (s.size == 0 || is_missing(q)) return missing<T>;
  Index i = last_knot_before(s.x, s.size, q);
  if (is_outside(q, s.x[0], s.x[s.size - 1])) {
    return beyond(q, s.x[i], s.fields.y[i], s.fields.slopes[i], rules, options);
  }
  if (!s.joined(i)) {
    if (q != s.x[i]) return missing<T>;
    if (!s.joined(i - 1)) return options.derivative == 0 ? s.fields.y[i] : missing<T>;
    --i;
  }
  return result_at<Scheme>(interval_of(s, i, rules), rules.shapes, options.derivative,
                           position_on<Scheme, T>(s.x, i, q));
}

}  // namespace ratspline::math
