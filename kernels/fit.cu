// Fits with a thread per knot or per point, where an interval depends on four samples alone.
#include "kernels/stencil.cuh"
#include "math/schemes.hpp"

namespace ratspline::kernels {
namespace {

/// A knot takes its slope from the interval after it, or where there is none, from the one before.
/// The test for gaps is in f64, so curves without them have a kernel without it.
template <class Scheme, bool HasGaps, class T>
__global__ void RS_FORMULA_BOUNDS fit_knots(RS_ARGUMENT Fit<T> job) {
  const Curves<T>& curves = job.curves;
  if (job.fused && *job.off_grid == 0) return;
  for_each(job.y.rows.total(), [&](Index k) {
    const Element element = job.y.rows.in_row_order(k);
    const math::Extent extent = curves.extents[element.series];
    if (element.index >= extent.size || (job.fused && curves.on_grid(element.series))) return;
    Index i = element.index;
    const Widths<T> h = with_axis<T>(curves.x_type, [&]<class X>(X) {
      const X* x = static_cast<const X*>(curves.x) + extent.x_begin;
      if (width_of<HasGaps>(x, extent.size, i, curves) == 0) --i;
      return widths_around<HasGaps>(x, extent.size, i, curves);
    });
    T slope = 0;
    T fitted = math::missing<T>;
    if (h.own > 0) {
      const auto v = fit_around<Scheme>(job.fields.y + extent.begin + i, 1, i, h, curves.rules);
      slope = i == element.index ? v.d0 : v.d1;
      if (i == element.index) fitted = v.fitted[0];
    }
    job.fields.slopes[k] = slope;
    job.fields.fitted[0][k] = fitted;
  });
}

/// Fits only the intervals that have a target, and stores none.
template <class Scheme, class T>
__global__ void RS_FORMULA_BOUNDS fit_targets(RS_ARGUMENT Evaluation<T> job) {
  const Curves<T>& curves = job.curves;
  for_each(job.out.rows.total(), [&](Index k) {
    const Element element = job.out.rows.in_memory_order(k);
    const math::Extent extent = curves.extents[element.series];
    const T* const y = curves.fields.y + extent.begin;
    T* const out = &job.out.at(element);
    Location<T> found;
    Widths<T> h;
    const bool has_piece = with_axis<T>(curves.x_type, [&]<class X>(X) {
      const X* x = static_cast<const X*>(curves.x) + extent.x_begin;
      const X q = job.targets.template at<X>(element);
      if (extent.size < 2) {
        const bool held = job.options.outside == Outside::hold && !math::is_missing(q);
        *out = extent.size == 1 && (held || q == x[0]) ? y[0] : math::missing<T>;
        return false;
      }
      found = locate<Scheme, T>(x, extent.size, q, job.options.outside);
      h = widths_around<false>(x, extent.size, found.interval, curves);
      return true;
    });
    if (!has_piece) return;

    const auto v = fit_around<Scheme>(y + found.interval, 1, found.interval, h, curves.rules);
    put(out, math::make_piece<Scheme>(v, curves.rules.shapes), found.at);
  });
}

}  // namespace

template <class T>
void fit_points(const Evaluation<T>& job, cudaStream_t stream) {
  math::with_scheme(job.curves.scheme, [&]<class Scheme>(Scheme) {
    if constexpr (math::HasLocalFit<Scheme>) {
      launch_each(fit_targets<Scheme, T>, job.out.rows.total(), stream, job);
    }
  });
}

template <class T>
void fit_intervals(const Fit<T>& job, cudaStream_t stream) {
  math::with_scheme(job.curves.scheme, [&]<class Scheme>(Scheme) {
    if constexpr (math::HasLocalFit<Scheme>) {
      launch_each(job.curves.has_gaps ? fit_knots<Scheme, true, T> : fit_knots<Scheme, false, T>,
                  job.y.rows.total(), stream, job);
    }
  });
}

template void fit_points(const Evaluation<float>&, cudaStream_t);
template void fit_points(const Evaluation<double>&, cudaStream_t);
template void fit_intervals(const Fit<float>&, cudaStream_t);
template void fit_intervals(const Fit<double>&, cudaStream_t);

}  // namespace ratspline::kernels
