// Numbers that carry a bound on their rounding error. Each holds its `size`: the same expression
// with every term made positive. The error is a fixed multiple of the size, so a size of 0 is an
// exact zero.
#pragma once

#include "math/scalar.hpp"

namespace ratspline::math {

/// A double with an error bound, or a SIMD vector of them. The bound ignores underflow, so callers
/// must keep their inputs well above it.
template <class V>
struct BoundedDouble {
  /// No coefficient passes through more than 128 roundings of half an epsilon.
  static constexpr double error = 64 * eps<double>;

  V value;
  V size;

  BoundedDouble() = default;
  RS_INLINE BoundedDouble(const V& value_in, const V& size_in) : value(value_in), size(size_in) {}
  RS_INLINE explicit BoundedDouble(double exact) : value(exact), size(abs(exact)) {}

  RS_INLINE static BoundedDouble exact(const V& number) { return {number, abs(number)}; }
  RS_INLINE static BoundedDouble difference(const V& a, const V& b) { return exact(a - b); }

  RS_INLINE BoundedDouble operator+(const BoundedDouble& b) const {
    return {value + b.value, size + b.size};
  }
  RS_INLINE BoundedDouble operator-(const BoundedDouble& b) const {
    return {value - b.value, size + b.size};
  }
  RS_INLINE BoundedDouble operator*(const BoundedDouble& b) const {
    return {value * b.value, size * b.size};
  }

  RS_INLINE auto surely_not_negative() const { return value >= V(error) * size; }
};

/// The unevaluated sum of two doubles, with some 105 bits.
struct DoubleDouble {
  /// Each operation errs by less than 2^-102 of its size, and no chain of them is 256 long.
  static constexpr double error = 0x1p-94;
  /// More than underflow can lose in such a chain.
  static constexpr double underflow = 0x1p-1010;

  double value = 0;
  double rest = 0;
  double size = 0;
  bool rounded = false;  ///< While it is false, terms that cancel give an exact zero.

  DoubleDouble() = default;
  RS_INLINE explicit DoubleDouble(double exact) : value(exact), size(abs(exact)) {}

  RS_INLINE static DoubleDouble exact(double number) { return DoubleDouble(number); }

  RS_INLINE static DoubleDouble difference(double a, double b) {
    DoubleDouble result = sum(a, -b);
    result.size = abs(result.value);
    return result;
  }

  RS_PORTABLE DoubleDouble operator+(const DoubleDouble& b) const {
    const DoubleDouble high = sum(value, b.value);
    DoubleDouble result = sum(high.value, high.rest + (rest + b.rest));
    result.rounded = !both_exact(b);
    result.size = result.value == 0 && !result.rounded ? 0 : size + b.size;
    return result;
  }

  RS_PORTABLE DoubleDouble operator-(DoubleDouble b) const {
    b.value = -b.value;
    b.rest = -b.rest;
    return *this + b;
  }

  RS_PORTABLE DoubleDouble operator*(const DoubleDouble& b) const {
    if (size == 0 || b.size == 0) return {};
    const double high = value * b.value;
    DoubleDouble result =
        sum(high, mul_add(value, b.value, -high) + (value * b.rest + rest * b.value));
    result.rounded = !both_exact(b) || abs(high) < 0x1p-960;
    result.size = size * b.size + tiny<double>;
    return result;
  }

  RS_INLINE bool surely_not_negative() const {
    return size == 0 || (value >= error * size + underflow && size < infinity<double>);
  }

 private:
  RS_INLINE bool both_exact(const DoubleDouble& b) const {
    return !rounded && !b.rounded && rest == 0 && b.rest == 0;
  }

  /// Knuth's exact sum.
  RS_INLINE static DoubleDouble sum(double a, double b) {
    DoubleDouble result;
    result.value = a + b;
    const double b_part = result.value - a;
    result.rest = (a - (result.value - b_part)) + (b - b_part);
    return result;
  }
};

}  // namespace ratspline::math
