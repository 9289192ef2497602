// A whole series without gaps, for the checks and fits that look at more than four samples.
#pragma once

#include "math/slope_limits.hpp"
#include "math/stored.hpp"

namespace ratspline::math {

/// Doubles of Series::work per knot.
inline constexpr int work_per_knot = 4;

template <class T>
struct Series {
  Index size = 0;
  Index first = 0;  ///< The first interval's index in the lists of Rules::settings.
  const T* h = nullptr;
  const T* y = nullptr;
  const T* line_gaps[2]{};     ///< Null where there is no such line.
  const T* x_error = nullptr;  ///< Each h's relative error from the rounding of x; under curvature.

  // A fit writes these. It finds the rule's or the caller's slopes in `out.slopes`.
  Fields<T> out{};
  double* work = nullptr;

  RS_INLINE T secant(Index i) const { return (y[i + 1] - y[i]) / h[i]; }

  RS_INLINE Side<T> side(Index i) const {
    return i >= 0 && i + 1 < size ? Side<T>{h[i], secant(i)} : Side<T>{0, 0};
  }

  RS_INLINE Knot<T> knot(Index i) const {
    return {y[i],
            {line_gaps[0] != nullptr ? line_gaps[0][i] : T(0),
             line_gaps[1] != nullptr ? line_gaps[1][i] : T(0)}};
  }

  RS_INLINE Interval<T> interval(Index i, const Rules<T>& rules) const {
    return load_interval(out, i, h[i], first + i, rules);
  }

  RS_INLINE T limited(T slope, Index i, const Rules<T>& rules) const {
    return limit_slope(slope, side(i - 1), side(i), knot(i), rules);
  }

  RS_INLINE Range<T> possible(Index i, const Rules<T>& rules) const {
    return possible_slopes(rules.shapes, side(i - 1), side(i), knot(i));
  }
};

/// What a scheme's fit() gives back.
struct Outcome {
  Fault fault{};
  Index less_smooth_knots = 0;
  bool has_first_slope = false;
  FirstSlope first_slope{};
};

RS_INLINE Outcome infeasible(const char* cause, Index knot) {
  return {{Status::infeasible, cause, knot}};
}

/// The relative error of an interval's width that the rounding of x causes. Whole numbers are
/// taken as exact.
template <class X, class T>
RS_INLINE T width_error(X x0, X x1, const Rules<T>& rules) {
  const auto a = static_cast<double>(x0);
  const auto b = static_cast<double>(x1);
  const double inexact = (a == std::floor(a) ? 0 : abs(a)) + (b == std::floor(b) ? 0 : abs(b));
  return static_cast<T>(rules.x_eps * inexact / static_cast<double>(distance(x0, x1)));
}

/// How far rounding, of the samples and of our own arithmetic, may have moved a secant.
template <class T>
RS_PORTABLE T secant_error(const Series<T>& s, Index i) {
  const T samples = eps<T> * abs(s.y[i]) + eps<T> * abs(s.y[i + 1]);
  const T relative = 8 * eps<T> + (s.x_error != nullptr ? s.x_error[i] : T(0));
  return (samples + 8 * tiny<T>) / s.h[i] + relative * abs(s.secant(i)) + 8 * tiny<T>;
}

/// Secants i and j count as equal if they are this near. A very short interval has so uncertain a
/// secant that it would equal any other; it must not straighten its neighbour.
template <class T>
RS_PORTABLE T turn_error(const Series<T>& s, Index i, Index j) {
  const T a = secant_error(s, i);
  const T b = secant_error(s, j);
  const T arithmetic = 16 * eps<T> * max(abs(s.secant(i)), abs(s.secant(j))) + 16 * tiny<T>;
  return max(min(a + b, 1024 * min(a, b)), arithmetic);
}

}  // namespace ratspline::math
