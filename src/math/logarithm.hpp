// Fitting in the logarithm of x.
#pragma once

#include <cstdint>
#include <ratspline/options.hpp>

#include "math/scalar.hpp"

namespace ratspline::math {

/// The natural logarithm, within an ulp; minus infinity at and below 0. The host's log() and the
/// device's differ in the last bit, and a target on an end sample would then lie outside a spline
/// that the host fitted. This has the same bits everywhere.
RS_INLINE double logarithm(double x) {
  if (!(x > 0 && x <= huge<double>)) return x <= 0 ? -infinity<double> : x;
  // x = 2^k (1 + f), with 1 + f between the roots of a half and of two.
  const bool subnormal = x < tiny<double>;
  const auto bits = __builtin_bit_cast(std::int64_t, subnormal ? x * 0x1p54 : x);
  const std::int64_t power = (bits - __builtin_bit_cast(std::int64_t, 0.7071067811865476)) >> 52;
  const double f = __builtin_bit_cast(double, bits - power * (std::int64_t{1} << 52)) - 1;
  const auto k = static_cast<double>(power - (subnormal ? 54 : 0));
  // log(1 + f) = 2 atanh(s) = f - s (f - 2 s^2 / 3 - 2 s^4 / 5 - ...), and s^2 is below 0.03.
  const double s = f / (2 + f);
  const double z = s * s;
  double series = 2.0 / 21;
  RS_UNROLL
  for (int odd = 19; odd >= 3; odd -= 2) series = series * z + 2.0 / odd;
  // The first part of log 2 is short enough for its product with k to be exact.
  constexpr double log2_head = 0x1.62e42feep-1;
  constexpr double log2_tail = 0x1.a39ef35793c76p-33;
  return k * log2_head + (f - (s * (f - z * series) - k * log2_tail));
}

/// Where a target lies among the logarithms. One at or below 0 is before every sample, and
/// infinitely far along a tangent.
RS_INLINE double log_target(double q, Outside outside) {
  return q <= 0 && outside == Outside::linear ? missing<double> : logarithm(q);
}

template <class T>
RS_INLINE T slope_in_log(T slope, double x) {
  return rounded<T>(slope * x);
}

/// By the chain rule, x^n times the nth derivative in x is a sum of the derivatives in log x up to
/// that order. This is the weight of the kth: a Stirling number of the first kind.
RS_INLINE double chain_weight(int n, int k) { return k == n ? 1 : n == 2 ? -1 : k == 1 ? 2 : -3; }

/// That sum over x^n. The power itself could leave the range of its type.
template <class Real>
RS_INLINE Real over_power(Real sum, Real x, int n) {
  for (int k = 0; k < n && sum != 0; ++k) sum /= x;
  return sum;
}

}  // namespace ratspline::math
