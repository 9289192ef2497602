// Decides whether a polynomial is ever negative on [0, 1], by the signs of its coefficients on
// ever smaller parts of the interval.
#pragma once

#include <ratspline/results.hpp>

#include "math/error_bounds.hpp"
#include "math/polynomial.hpp"

namespace ratspline::math {

/// A Polynomial whose degree is known at run time, so that one sign test serves all.
struct AnyPolynomial {
  static constexpr int max_degree = 9;
  int degree = 0;
  DoubleDouble c[max_degree + 1];

  AnyPolynomial() = default;

  template <int N>
  RS_INLINE explicit AnyPolynomial(const Polynomial<DoubleDouble, N>& p) : degree(N) {
    static_assert(N <= max_degree);
    for (int k = 0; k <= N; ++k) c[k] = p.c[k];
  }

  RS_PORTABLE bool surely_not_negative() const {
    for (int k = 0; k <= degree; ++k) {
      if (!c[k].surely_not_negative()) return false;
    }
    return true;
  }
};

struct Finding {
  Verdict verdict = Verdict::proved;
  double t = 0;  ///< Where it is violated.
  double u = 1;
};

/// The coefficients on the part where t / u runs from a to b, or u / t does if `mirrored`. Unlike
/// t, these ratios resolve the steep turns that a piece at high tension makes at either end.
RS_PORTABLE AnyPolynomial part_of(const AnyPolynomial& p, bool mirrored, double a, double b) {
  const int n = p.degree;
  AnyPolynomial part;
  part.degree = n;
  DoubleDouble* const c = part.c;
  for (int k = 0; k <= n; ++k) c[k] = p.c[mirrored ? n - k : k];
  for (int i = 0; i < n && a > 0; ++i) {
    for (int k = n - 1; k >= i; --k) c[k] = c[k] + DoubleDouble(a) * c[k + 1];
  }
  const DoubleDouble step = DoubleDouble::difference(b, a);
  for (int i = 1; i <= n; ++i) {
    for (int k = i; k <= n; ++k) c[k] = c[k] * step;
  }
  for (int i = n; i > 0; --i) {
    for (int k = 1; k <= i; ++k) c[k] = c[k] + c[k - 1];
  }
  return part;
}

/// Walks one half of the interval from its end to the middle. A part that is not settled is halved,
/// and the step doubles again after each that is, so the walk needs no stack.
RS_PORTABLE Finding test_half(const AnyPolynomial& p, bool mirrored, double noise) {
  // The deepest dive, to a turn at 1 / max_weight and back, takes about 1,400 parts.
  constexpr int max_parts = 4096;
  Finding finding;
  double a = 0;
  double step = 1;
  for (int parts = 0; a < 1; ++parts) {
    if (parts == max_parts) return {Verdict::undecided};
    const double b = min(a + step, 1.0);
    const AnyPolynomial part = part_of(p, mirrored, a, b);
    bool within_noise = true;
    for (int k = 0; k <= part.degree; ++k) {
      if (!(part.c[k].value < -noise * part.c[k].size)) continue;
      within_noise = false;
      if (k > 0 && k < part.degree) continue;
      const double ratio = k == 0 ? a : b;
      const double near = ratio / (1 + ratio);
      return {Verdict::violated, mirrored ? 1 - near : near, mirrored ? near : 1 - near};
    }
    if (!part.surely_not_negative()) {
      const bool hopeless =
          !part.c[0].surely_not_negative() || !part.c[part.degree].surely_not_negative();
      if (!(hopeless && within_noise) && step > max(a * 0x1p-50, 0x1p-400)) {
        step /= 2;
        continue;
      }
      finding.verdict = Verdict::undecided;
    }
    a = b;
    step *= 2;
  }
  return finding;
}

/// `noise` is the rounding of the stored numbers, relative to a coefficient's size. A curve that
/// crosses its limit by less is a tangency, and undecided.
RS_PORTABLE Finding test_sign(const AnyPolynomial& p, double noise) {
  if (p.surely_not_negative()) return {};
  Finding worst;
  for (int half = 0; half < 2 && worst.verdict != Verdict::violated; ++half) {
    const Finding finding = test_half(p, half == 1, noise);
    if (finding.verdict > worst.verdict) worst = finding;
  }
  return worst;
}

}  // namespace ratspline::math
