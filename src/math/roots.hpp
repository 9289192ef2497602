// Where a polynomial is zero strictly inside (0, 1).
#pragma once

#include "math/axis.hpp"
#include "math/sign_test.hpp"

namespace ratspline::math {

/// A polynomial in powers of s, which is t / u on the left half and u / t on the right.
struct PowerSeries {
  int degree = 0;
  double c[AnyPolynomial::max_degree + 1]{};
  double size[AnyPolynomial::max_degree + 1]{};

  double operator()(double s) const { return sum(c, s); }

  /// 0 where the value is within `noise` of its terms.
  int sign(double s, double noise) const {
    const double value = sum(c, s);
    return abs(value) <= noise * sum(size, s) ? 0 : value > 0 ? 1 : -1;
  }

  PowerSeries derivative() const {
    PowerSeries result{degree - 1};
    for (int k = 1; k <= degree; ++k) {
      result.c[k - 1] = k * c[k];
      result.size[k - 1] = k * size[k];
    }
    return result;
  }

 private:
  double sum(const double* terms, double s) const {
    double total = 0;
    for (int k = degree; k >= 0; --k) total = total * s + terms[k];
    return total;
  }
};

struct Roots {
  int count = 0;
  double at[AnyPolynomial::max_degree + 1]{};
};

/// The roots in (0, 1), rising. Between its derivative's roots a polynomial has at most one; one
/// that it only touches is among them. `end_sign` is the sign at 1.
inline Roots roots_of(const PowerSeries& p, double noise, int end_sign) {
  Roots roots;
  if (p.degree < 1) return roots;
  const PowerSeries slope = p.derivative();
  const Roots turns = roots_of(slope, 0, slope.sign(1, 0));
  double a = 0;
  int a_sign = p.sign(0, 0);
  for (int k = 0; k <= turns.count; ++k) {
    const double b = k < turns.count ? turns.at[k] : 1;
    const int b_sign = k < turns.count ? p.sign(b, noise) : end_sign;
    if (a_sign * b_sign < 0) {
      double high = b;
      for (double middle = (a + b) / 2; middle > a && middle < high; middle = (a + high) / 2) {
        (p(middle) * a_sign > 0 ? a : high) = middle;
      }
      roots.at[roots.count++] = high;
    } else if (b_sign == 0 && a_sign != 0 && k < turns.count) {
      roots.at[roots.count++] = b;
    }
    a = b;
    a_sign = b_sign;
  }
  return roots;
}

/// Calls `found(Position<double>)` for each root of a polynomial that is not zero throughout.
template <class Found>
void for_each_root(const AnyPolynomial& p, double noise, Found found) {
  PowerSeries left{p.degree};
  PowerSeries right{p.degree};
  bool above = false;
  bool below = false;
  for (int k = 0; k <= p.degree; ++k) {
    left.c[k] = right.c[p.degree - k] = p.c[k].value;
    left.size[k] = right.size[p.degree - k] = p.c[k].size;
    above = above || p.c[k].value > 0;
    below = below || p.c[k].value < 0;
  }
  if (!above || !below) return;
  const int middle = left.sign(1, noise);
  const Roots before = roots_of(left, noise, middle);
  const Roots after = roots_of(right, noise, middle);
  // A root whose noise reaches the middle has been found already.
  const auto reaches = [&](const Roots& roots, const PowerSeries& half) {
    return roots.count > 0 && half.sign((roots.at[roots.count - 1] + 1) / 2, noise) == 0;
  };
  for (int k = 0; k < before.count; ++k) {
    found(Position<double>{before.at[k] / (1 + before.at[k]), 1 / (1 + before.at[k])});
  }
  if (middle == 0 && !reaches(before, left) && !reaches(after, right)) {
    found(Position<double>{0.5, 0.5});
  }
  for (int k = after.count - 1; k >= 0; --k) {
    found(Position<double>{1 / (1 + after.at[k]), after.at[k] / (1 + after.at[k])});
  }
}

}  // namespace ratspline::math
