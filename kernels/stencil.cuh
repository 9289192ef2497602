// What one thread does with one interval: find it, fit it from the samples around it, evaluate it.
#pragma once

#include "kernels/launch.cuh"
#include "math/local_fit.hpp"
#include "math/point.hpp"

namespace ratspline::kernels {

/// The type that the host holds such an x in.
template <class X>
using Wide = std::conditional_t<std::is_same_v<X, float>, double, X>;

template <class X, class T>
__device__ __forceinline__ bool is_gap(X x0, X x1, const Curves<T>& curves) {
  return curves.has_gaps && math::is_gap<Wide<X>>(x0, x1, curves.rules);
}

/// Tells the compiler what axis_type() ensures, so that it finds widths in f32.
template <class X, class T>
__device__ __forceinline__ void assume_axis(const math::Rules<T>& rules) {
  if constexpr (std::is_same_v<X, float>) __builtin_assume(rules.x_unit == 1);
}

template <class X, class T>
__device__ __forceinline__ T width_between(X x0, X x1, const math::Rules<T>& rules) {
  return math::width<T>(x0, x1, std::is_same_v<X, float> ? 1 : rules.x_unit);
}

/// The h of interval i among `size` knots; 0 where there is none, or a gap.
template <bool MayHaveGaps = true, class X, class T>
__device__ __forceinline__ T width_of(const X* x, Index size, Index i, const Curves<T>& curves) {
  if (i < 0 || i + 1 >= size || (MayHaveGaps && is_gap(x[i], x[i + 1], curves))) return 0;
  return width_between(x[i], x[i + 1], curves.rules);
}

template <class T>
struct Widths {
  T left, own, right;
};

template <bool MayHaveGaps = true, class X, class T>
__device__ __forceinline__ Widths<T> widths_around(const X* x, Index size, Index i,
                                                   const Curves<T>& curves) {
  const auto h = [&](Index k) { return width_of<MayHaveGaps>(x, size, k, curves); };
  return {h(i - 1), h(i), h(i + 1)};
}

template <class T>
struct Location {
  Index interval;
  math::Position<T> at;  ///< u is NaN where the result is missing.
};

/// Locates a target among two knots or more. takes_only_values() holds.
template <class Scheme, class T, class X>
__device__ __forceinline__ Location<T> locate(const X* x, Index size, X q, Outside outside) {
  const X first = x[0];
  const X last = x[size - 1];
  const Index i = math::last_knot_before(x, size - 1, q);
  math::Position<T> at = math::position_on<Scheme, T>(x, i,
                                                      q < first  ? first
                                                      : q > last ? last
                                                                 : q);
  if (math::is_missing(q) || (outside != Outside::hold && math::is_outside(q, first, last))) {
    at.u = math::missing<T>;
  }
  return {i, at};
}

/// Results are never read again, so they get streaming stores, which the cache evicts first.
template <class Scheme, class T>
__device__ __forceinline__ void put(T* out, const math::Piece<Scheme, T>& piece,
                                    const math::Position<T>& at) {
  const T value = math::value_at(piece, at.t, at.u);
  __stcs(out, math::is_missing(at.u) ? math::missing<T> : value);
}

/// Fits interval i, whose first sample `y` points to. fits_by_interval() holds.
template <class Scheme, class T>
__device__ __forceinline__ math::Interval<T> fit_around(const T* y, Index stride, Index i,
                                                        const Widths<T>& h,
                                                        const math::Rules<T>& rules) {
  // Lets the compiler drop the branches for given slopes and for sloped lines.
  const bool is_local = rules.is_local();
  __builtin_assume(is_local);
  __builtin_assume(!rules.shapes.sloped[0] && !rules.shapes.sloped[1]);
  const T f0 = y[0] + T(0);
  const T f1 = y[stride] + T(0);
  const math::Stencil<T> stencil{
      {h.left, h.left > 0 ? (f0 - (y[-stride] + T(0))) / h.left : T(0)},
      {h.own, (f1 - f0) / h.own},
      {h.right, h.right > 0 ? (y[2 * stride] + T(0) - f1) / h.right : T(0)},
      {f0, {}},
      {f1, {}},
      0,
      0,
      {rules.settings[0].at(i), rules.settings[1].at(i), rules.settings[2].at(i)}};
  return math::fit_interval<Scheme>(stencil, rules);
}

}  // namespace ratspline::kernels
