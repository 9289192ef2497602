// The operations that the formulas are written in, for float and double. A SIMD type offers the
// same ones lane by lane, so each formula serves scalars, SIMD lanes and the device.
#pragma once

#include <cmath>
#include <concepts>
#include <limits>
#include <ratspline/views.hpp>

// RS_INLINE must inline: the SIMD kernels compile these headers once per instruction set, and
// the linker would keep just one copy of a function that stood on its own.
#if defined(__CUDACC__)
#define RS_PORTABLE __host__ __device__ inline
#define RS_INLINE __host__ __device__ __forceinline__
#else
#define RS_PORTABLE inline
#define RS_INLINE inline __attribute__((always_inline))
#endif

#if defined(__CUDA_ARCH__)
#define RS_UNROLL _Pragma("unroll")
#elif defined(__CUDACC__)
#define RS_UNROLL
#else
#define RS_UNROLL _Pragma("GCC unroll 16")
#endif

namespace ratspline::math {

template <class T>
inline constexpr T eps = std::numeric_limits<T>::epsilon();
template <class T>
inline constexpr T infinity = std::numeric_limits<T>::infinity();
template <class T>
inline constexpr T missing = std::numeric_limits<T>::quiet_NaN();
template <class T>
inline constexpr T huge = std::numeric_limits<T>::max();

/// Below this, products and quotients lose relative accuracy.
template <class T>
inline constexpr T tiny = std::numeric_limits<T>::min();

/// The largest ratio between a piece's weights. It leaves room for their products.
template <class T>
inline constexpr T max_weight = sizeof(T) == 4 ? T(1e30) : T(1e100);

/// Rounds as a cast does, but is defined past the range of T, and gives no -0.
template <class T, class Wider>
RS_INLINE T rounded(Wider value) {
  if (value > huge<T>) return infinity<T>;
  return value < -huge<T> ? -infinity<T> : static_cast<T>(value) + T(0);
}

template <class V>
RS_INLINE V select(bool condition, const V& yes, const V& no) {
  return condition ? yes : no;
}

RS_INLINE bool any(bool condition) { return condition; }

/// Of two zeros, min and max give the second, so clamping to 0 removes -0.
template <std::floating_point T>
RS_INLINE T min(T a, T b) {
#if defined(__CUDA_ARCH__)
  return ::fmin(a, b);
#else
  return a < b ? a : b;
#endif
}

template <std::floating_point T>
RS_INLINE T max(T a, T b) {
#if defined(__CUDA_ARCH__)
  return ::fmax(a, b);
#else
  return a > b ? a : b;
#endif
}

template <std::floating_point T>
RS_INLINE T abs(T a) {
  return std::fabs(a);
}

template <std::floating_point T>
RS_INLINE T floor(T a) {
  return std::floor(a);
}

template <std::floating_point T>
RS_INLINE T mul_add(T a, T b, T c) {
  return std::fma(a, b, c);
}

template <std::floating_point T>
RS_INLINE T power(T base, T exponent) {
  return std::pow(base, exponent);
}

}  // namespace ratspline::math
