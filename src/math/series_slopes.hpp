// Slopes for a whole series, by any rule.
#pragma once

#include "math/series.hpp"

namespace ratspline::math {

/// below * v[i - 1] + middle * v[i] + above * v[i + 1] = right
struct Equation {
  double below, middle, above, right;
};

/// Solves `size` equations by elimination without pivoting, and gives each v[i] to `take`.
template <class Equations, class Take>
RS_PORTABLE void solve_tridiagonal(Index size, Equations equation, Take take, double* work) {
  double* above = work;
  double* right = work + size;
  for (Index i = 0; i < size; ++i) {
    const Equation e = equation(i);
    const double pivot = i > 0 ? e.middle - e.below * above[i - 1] : e.middle;
    above[i] = e.above / pivot;
    right[i] = (i > 0 ? e.right - e.below * right[i - 1] : e.right) / pivot;
  }
  double value = 0;
  for (Index i = size - 1; i >= 0; --i) {
    value = right[i] - above[i] * value;
    take(i, value);
  }
}

/// The slopes of the not-a-knot C2 cubic spline through four samples or more.
template <class T>
RS_PORTABLE void spline_slopes(const Series<T>& s, T* slopes) {
  const Index last = s.size - 1;
  const auto equation = [&](Index i) -> Equation {
    const Index knot = i == 0 ? 1 : i == last ? last - 1 : i;
    const double both = static_cast<double>(s.h[knot - 1]) + s.h[knot];
    const double l = s.h[knot - 1] / both;
    const double r = s.h[knot] / both;
    const double left = s.secant(knot - 1);
    const double right = s.secant(knot);
    if (i == 0) return {0, r, 1, (l + 2) * r * left + l * l * right};
    if (i == last) return {1, l, 0, (r + 2) * l * right + r * r * left};
    return {r, 2, l, 3 * (r * left + l * right)};
  };
  solve_tridiagonal(
      s.size, equation, [&](Index i, double slope) { slopes[i] = static_cast<T>(slope); }, s.work);
}

/// The slopes of the C1 cubic spline that lies nearest to the chords, in least squares. On rough
/// samples the chords are the best guess, and this is as near as slopes alone can come to them.
///
/// A cubic's squared distance from its chord integrates to h^3 (2 a^2 + 3 a b + 2 b^2) / 210, for
/// a = d0 - secant and b = secant - d1. The equations set the gradient of their sum to 0.
template <class T>
RS_PORTABLE void chord_slopes(const Series<T>& s, T* slopes) {
  const auto equation = [&](Index i) -> Equation {
    const Side<T> left = s.side(i - 1);
    const Side<T> right = s.side(i);
    const double widest = max(left.h, right.h);
    const auto cube = [widest](double h) { return (h / widest) * (h / widest) * (h / widest); };
    const double l = cube(left.h);
    const double r = cube(right.h);
    return {-3 * l, 4 * (l + r), -3 * r, l * left.secant + r * right.secant};
  };
  solve_tridiagonal(
      s.size, equation, [&](Index i, double slope) { slopes[i] = static_cast<T>(slope); }, s.work);
}

template <class T>
RS_PORTABLE T rule_slope(Slopes rule, const Series<T>& s, Index i, T largest) {
  if (i == 0) return end_slope(rule, s.side(0), s.side(1), largest);
  if (i == s.size - 1) return end_slope(rule, s.side(i - 1), s.side(i - 2), largest);
  return inner_slope(rule, s.side(i - 1), s.side(i));
}

/// Through three samples the spline is the parabola, whose slopes are the arithmetic ones.
template <class T>
RS_PORTABLE void rule_slopes(Slopes rule, const Series<T>& s, T largest, T* slopes) {
  if (rule == Slopes::spline && s.size > 3) return spline_slopes(s, slopes);
  if (rule == Slopes::chord && s.size > 2) return chord_slopes(s, slopes);
  for (Index i = 0; i < s.size; ++i) slopes[i] = rule_slope(rule, s, i, largest);
}

}  // namespace ratspline::math
