// The slopes of the C1 cubic spline that lies nearest to the chords, in least squares. On rough
// samples the chords are the best guess, and this is as near as slopes alone can come to them.
#pragma once

#include "math/series_slopes.hpp"

namespace ratspline::math {

/// A cubic's squared distance from its chord integrates to h^3 (2 a^2 + 3 a b + 2 b^2) / 210, for
/// a = d0 - secant and b = secant - d1. The equations set the gradient of their sum to 0.
template <class T>
void chord_slopes(const Series<T>& s, T* slopes) {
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

}  // namespace ratspline::math
