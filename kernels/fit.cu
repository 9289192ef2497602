// Fits with a thread per knot, where an interval depends on the four samples around it alone.
#include "kernels/stencil.cuh"
#include "math/schemes.hpp"

namespace ratspline::kernels {
namespace {

/// A knot takes its slope from the interval after it, or where there is none, from the one before.
template <class Scheme, class T>
__global__ void __launch_bounds__(block_size) fit_knots(RS_ARGUMENT Fit<T> job) {
  const Curves<T>& curves = job.curves;
  if (job.fused && *job.off_grid == 0) return;
  for_each(job.y.rows.total(), [&](Index k) {
    const Place place = job.y.rows.in_row_order(k);
    const math::Extent extent = curves.extents[place.series];
    if (place.index >= extent.size || (job.fused && curves.on_grid(place.series))) return;
    Index i = place.index;
    const Widths<T> h = with_axis<T>(curves.x_type, [&]<class X>(X) {
      const X* x = static_cast<const X*>(curves.x) + extent.x_begin;
      if (width_of(x, extent.size, i, curves) == 0) --i;
      return widths_around(x, extent.size, i, curves);
    });
    T slope = 0;
    T fitted = math::missing<T>;
    if (h.own > 0) {
      const auto v = fit_around<Scheme>(job.fields.y + extent.begin + i, 1, i, h, curves.rules);
      slope = i == place.index ? v.d0 : v.d1;
      if (i == place.index) fitted = v.fitted[0];
    }
    job.fields.slopes[k] = slope;
    job.fields.fitted[0][k] = fitted;
  });
}

}  // namespace

template <class T>
void fit_intervals(const Fit<T>& job, cudaStream_t stream) {
  math::with_scheme(job.curves.scheme, [&]<class Scheme>(Scheme) {
    if constexpr (math::HasLocalFit<Scheme>) {
      launch_each(fit_knots<Scheme, T>, job.y.rows.total(), stream, job);
    }
  });
}

template void fit_intervals(const Fit<float>&, cudaStream_t);
template void fit_intervals(const Fit<double>&, cudaStream_t);

}  // namespace ratspline::kernels
