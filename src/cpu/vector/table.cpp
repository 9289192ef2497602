// The kernels for one instruction set. The build compiles this file once for each, with
// RS_TARGET_NAME and Highway's baseline set accordingly. Highway's own way, of including a file
// once per target, would spread its macros through all the formulas.

// Everything that is not to be compiled for the instruction set comes first.
#include <hwy/cache_control.h>
#include <hwy/highway.h>

#include <cmath>
#include <cstring>
#include <tuple>
#include <utility>

#include "cpu/kernels.hpp"

HWY_BEFORE_NAMESPACE();
#include "math/point.hpp"
#include "math/schemes.hpp"
#include "math/verify.hpp"

#include "cpu/vector/array_kernels.hpp"
#include "cpu/vector/axis_kernels.hpp"
#include "cpu/vector/scheme_kernels.hpp"
HWY_AFTER_NAMESPACE();

namespace ratspline::cpu::RS_TARGET_NAME {
namespace {

template <class T, class List>
struct EveryScheme;

template <class T, class... Scheme>
struct EveryScheme<T, std::tuple<Scheme...>> {
  static constexpr SchemeKernels<T> kernels[] = {
      {fit<Scheme, T>, runs<Scheme, T>, points<Scheme, T>, prove<Scheme, T>}...};
};

template <class T>
constexpr Kernels<T> kernels_for{
    spread_of<T>,
    copy_samples<T>,
    secants<T>,
    stream<T>,
    transpose<T>,
    finish_streams,
    {spread_of<double>, widths<double, T>, positions<double, T>, walk<double, T>},
    {spread_of_ticks, widths<std::int64_t, T>, positions<std::int64_t, T>, walk<std::int64_t, T>},
    EveryScheme<T, math::Schemes>::kernels};

}  // namespace

extern const KernelTable table;
constinit const KernelTable table{HWY_TARGET, kernels_for<float>, kernels_for<double>};

}  // namespace ratspline::cpu::RS_TARGET_NAME
