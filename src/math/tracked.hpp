// Numbers that carry a bound on their rounding error. Each holds its `size`: the same expression
// with every term made positive. The error is a fixed multiple of the size, so a size of 0 is an
// exact zero.
#pragma once

#include "math/scalar.hpp"

namespace ratspline::math {

/// In double, or vectors of it. It knows nothing of underflow; its users keep inputs away from it.
template <class V>
struct Rough {
  /// No coefficient passes through more than 128 roundings of half an epsilon.
  static constexpr double error = 64 * eps<double>;

  V value;
  V size;

  Rough() = default;
  RS_INLINE Rough(const V& value_in, const V& size_in) : value(value_in), size(size_in) {}
  RS_INLINE explicit Rough(double exact) : value(exact), size(abs(exact)) {}

  RS_INLINE static Rough exact(const V& number) { return {number, abs(number)}; }
  RS_INLINE static Rough difference(const V& a, const V& b) { return exact(a - b); }

  RS_INLINE Rough operator+(const Rough& b) const { return {value + b.value, size + b.size}; }
  RS_INLINE Rough operator-(const Rough& b) const { return {value - b.value, size + b.size}; }
  RS_INLINE Rough operator*(const Rough& b) const { return {value * b.value, size * b.size}; }

  RS_INLINE auto surely_not_negative() const { return value >= V(error) * size; }
};

/// The unevaluated sum of two doubles, with some 105 bits.
struct Precise {
  /// Each operation errs by less than 2^-102 of its size, and no chain of them is 256 long.
  static constexpr double error = 0x1p-94;
  /// More than underflow can lose in such a chain.
  static constexpr double underflow = 0x1p-1010;

  double value = 0;
  double rest = 0;
  double size = 0;
  bool rounded = false;  ///< Until it is, terms that cancel give an exact zero.

  Precise() = default;
  RS_INLINE explicit Precise(double exact) : value(exact), size(abs(exact)) {}

  RS_INLINE static Precise exact(double number) { return Precise(number); }

  RS_INLINE static Precise difference(double a, double b) {
    Precise result = sum(a, -b);
    result.size = abs(result.value);
    return result;
  }

  RS_PORTABLE Precise operator+(const Precise& b) const {
    const Precise high = sum(value, b.value);
    Precise result = sum(high.value, high.rest + (rest + b.rest));
    result.rounded = !both_plain(b);
    result.size = result.value == 0 && !result.rounded ? 0 : size + b.size;
    return result;
  }

  RS_PORTABLE Precise operator-(Precise b) const {
    b.value = -b.value;
    b.rest = -b.rest;
    return *this + b;
  }

  RS_PORTABLE Precise operator*(const Precise& b) const {
    if (size == 0 || b.size == 0) return {};
    const double high = value * b.value;
    Precise result = sum(high, mul_add(value, b.value, -high) + (value * b.rest + rest * b.value));
    result.rounded = !both_plain(b) || abs(high) < 0x1p-960;
    result.size = size * b.size + tiny<double>;
    return result;
  }

  RS_INLINE bool surely_not_negative() const {
    return size == 0 || (value >= error * size + underflow && size < infinity<double>);
  }

 private:
  RS_INLINE bool both_plain(const Precise& b) const {
    return !rounded && !b.rounded && rest == 0 && b.rest == 0;
  }

  /// Knuth's exact sum.
  RS_INLINE static Precise sum(double a, double b) {
    Precise result;
    result.value = a + b;
    const double b_part = result.value - a;
    result.rest = (a - (result.value - b_part)) + (b - b_part);
    return result;
  }
};

}  // namespace ratspline::math
