// The kernels for one instruction set. The build compiles this file once for each, with
// RS_TARGET_NAME and Highway's baseline set accordingly. Highway's own way, of including a file
// once per target, would spread its macros through all the formulas.

// Everything that is not to be compiled for the instruction set comes first.
#include <hwy/cache_control.h>
#include <hwy/highway.h>

#include <bit>
#include <cmath>
#include <cstring>
#include <tuple>
#include <utility>

#include "cpu/simd/kernels.hpp"

HWY_BEFORE_NAMESPACE();
#include "math/point.hpp"
#include "math/schemes.hpp"
#include "math/sweep.hpp"
#include "math/verify.hpp"

#include "cpu/simd/array_kernels.hpp"
#include "cpu/simd/axis_kernels.hpp"
#include "cpu/simd/scheme_kernels.hpp"
#include "cpu/simd/search_kernels.hpp"
#include "cpu/simd/slope_kernels.hpp"
#include "cpu/simd/smoothing_kernels.hpp"
#include "cpu/simd/value_kernels.hpp"
HWY_AFTER_NAMESPACE();

namespace ratspline::cpu::RS_TARGET_NAME {
namespace {

template <class Scheme, class T>
constexpr SchemeKernels<T> scheme_kernels() {
  return {slopes<T>,         choose<Scheme, T>, pieces<Scheme, T>,      along<Scheme, T>,
          across<Scheme, T>, points<Scheme, T>, derivatives<Scheme, T>, prove<Scheme, T>};
}

/// These schemes share one copy of the loops that find values, which take longest to compile.
template <math::IsStraight Scheme, class T>
constexpr SchemeKernels<T> scheme_kernels() {
  return {straight_slopes<Scheme, T>, choose<Scheme, T>,         pieces<Scheme, T>,
          along<math::Straight, T>,   across<math::Straight, T>, points<math::Straight, T>,
          derivatives<Scheme, T>,     prove<Scheme, T>};
}

template <class T, class List>
struct EveryScheme;

template <class T, class... Scheme>
struct EveryScheme<T, std::tuple<Scheme...>> {
  static constexpr SchemeKernels<T> kernels[] = {scheme_kernels<Scheme, T>()...};
};

template <class X, class T>
constexpr AxisKernels<X, T> axis_kernels(Spread (*steps)(const X*, Index)) {
  return {steps,      widths<X, T>, check_order<X>, walk<X, T>,         cells<X>,
          between<X>, search<X>,    search_from<X>, knot_stencils<X, T>};
}

template <class T>
constexpr Kernels<T> kernels_for{spread_of<T>,
                                 steps_of<T>,
                                 spread_across<T>,
                                 copy_samples<T>,
                                 write_samples<T>,
                                 secants<T>,
                                 sample_stencils<T>,
                                 add_ranges<T>,
                                 smoothed_together,
                                 ranges_across<T>,
                                 smooth_across<T>,
                                 smoothing_changes,
                                 fill<T>,
                                 transpose<T>,
                                 fence_stores,
                                 axis_kernels<double, T>(steps_of<double>),
                                 axis_kernels<std::int64_t, T>(steps_of_ticks),
                                 EveryScheme<T, math::Schemes>::kernels};

}  // namespace

extern const KernelTable table;
constinit const KernelTable table{HWY_TARGET, kernels_for<float>, kernels_for<double>};

}  // namespace ratspline::cpu::RS_TARGET_NAME
