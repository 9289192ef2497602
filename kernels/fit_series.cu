// Fits with a thread per series, where a knot depends on more than its neighbours.
#include "kernels/stencil.cuh"
#include "math/admissible.hpp"
#include "math/schemes.hpp"

namespace ratspline::kernels {
namespace {

/// Single warps spread a few thousand series over all multiprocessors.
constexpr int series_threads = warp_size;

/// Writes everything that a math::Series takes from x.
template <class X, class T>
__global__ void describe(RS_ARGUMENT Fit<T> job) {
  const math::Rules<T>& rules = job.curves.rules;
  const SeriesArrays<T>& out = job.whole;
  for_each(job.y.rows.total(), [&](Index k) {
    const auto [series, i] = job.y.rows.in_row_order(k);
    const math::Stored<X, T> s = job.curves.template series<X>(series);
    if (i >= s.size) return;
    const T h = width_of(s.x, s.size, i, job.curves);
    out.h[k] = h > 0 ? h : math::missing<T>;
    if (out.x_error != nullptr && h > 0) {
      out.x_error[k] = math::width_error<Wide<X>>(s.x[i], s.x[i + 1], rules);
    }
    for (int line = 0; line < 2; ++line) {
      if (out.line_gaps[line] == nullptr) continue;
      out.line_gaps[line][k] =
          math::line_gap(rules.shapes, line, s.x[i], s.fields.y[i], rules.x_unit);
    }
  });
}

/// Finds the slopes to start from in `out.slopes`, and leaves the limited ones there.
template <class Scheme, class T>
__device__ void fit_in_turn(const math::Series<T>& s, const math::Rules<T>& rules) {
  T slope = s.out.slopes[0];
  for (Index i = 0; i + 1 < s.size; ++i) {
    const T next = s.out.slopes[i + 1];
    const auto setting = [&](int k) { return rules.settings[k].at(s.first + i); };
    const math::Interval<T> v =
        math::fit_interval<Scheme>(math::Stencil<T>{s.side(i - 1),
                                                    s.side(i),
                                                    s.side(i + 1),
                                                    s.knot(i),
                                                    s.knot(i + 1),
                                                    slope,
                                                    next,
                                                    {setting(0), setting(1), setting(2)}},
                                   rules);
    s.out.slopes[i] = v.d0;
    s.out.slopes[i + 1] = v.d1;
    s.out.fitted[0][i] = v.fitted[0];
    slope = next;
  }
}

/// The `size` knots from `knot` in the arrays, which are a series' from number `first`.
template <class T>
__device__ math::Series<T> stretch_of(const Fit<T>& job, Index knot, Index first, Index size) {
  const auto from = [knot](T* array) { return math::Fields<T>::skip(array, knot); };
  const SeriesArrays<T>& a = job.whole;
  return {size,
          first,
          from(a.h),
          from(job.fields.y),
          {from(a.line_gaps[0]), from(a.line_gaps[1])},
          from(a.x_error),
          job.fields.from(knot),
          a.work + math::work_per_knot * knot};
}

/// Calls `action(stretch)` on each stretch between gaps of each series, until one is not ok.
template <class T, class Action>
__device__ __forceinline__ void for_each_stretch(const Fit<T>& job, const Action& action) {
  for_each(job.curves.count, [&](Index series) {
    const math::Extent extent = job.extents[series];
    for (Index begin = 0, end = 0; begin < extent.size; begin = end) {
      end = job.curves.has_gaps ? begin + 1 : extent.size;
      while (end < extent.size && !math::is_missing(job.whole.h[extent.begin + end - 1])) ++end;
      const Status status = action(stretch_of(job, extent.begin + begin, begin, end - begin));
      if (status == Status::ok) continue;
      job.status[series] = status;
      job.extents[series].size = 0;
      *job.off_grid = 1;
      return;
    }
  });
}

/// The part of a fit that is the same for every scheme.
template <class T>
__global__ void __launch_bounds__(series_threads) start_series(RS_ARGUMENT Fit<T> job) {
  const math::Rules<T>& rules = job.curves.rules;
  for_each_stretch(job, [&](const math::Series<T>& s) {
    if (const math::Fault fault = math::samples_fault(s, rules)) return fault.status;
    for (T* fitted : s.out.fitted) {
      if (fitted != nullptr) fitted[s.size - 1] = math::missing<T>;
    }
    if (s.size == 1) {
      s.out.slopes[0] = 0;
      if (s.out.second != nullptr) s.out.second[0] = 0;
      return Status::ok;
    }
    if (rules.is_local()) return Status::ok;
    if (!rules.slopes_given) math::rule_slopes(rules.rule, s, rules.largest, s.out.slopes);
    return math::slopes_fault(s, s.out.slopes, rules).status;
  });
}

template <class Scheme, class T>
__global__ void __launch_bounds__(series_threads) finish_series(RS_ARGUMENT Fit<T> job) {
  const math::Rules<T>& rules = job.curves.rules;
  for_each_stretch(job, [&](const math::Series<T>& s) {
    if (s.size == 1) return Status::ok;
    if constexpr (math::HasSeriesFit<Scheme>) {
      if (!rules.local) return math::fit_series<Scheme>(s, rules).fault.status;
    }
    if constexpr (math::HasLocalFit<Scheme>) fit_in_turn<Scheme>(s, rules);
    return Status::ok;
  });
}

}  // namespace

template <class T>
void fit_series(const Fit<T>& job, cudaStream_t stream) {
  with_axis<T>(job.curves.x_type,
               [&]<class X>(X) { launch_each(describe<X, T>, job.y.rows.total(), stream, job); });
  const Index blocks = resident_blocks(parts_of(job.curves.count, series_threads));
  launch(start_series<T>, blocks, series_threads, stream, job);
  math::with_scheme(job.curves.scheme, [&]<class Scheme>(Scheme) {
    launch(finish_series<Scheme, T>, blocks, series_threads, stream, job);
  });
}

template void fit_series(const Fit<float>&, cudaStream_t);
template void fit_series(const Fit<double>&, cudaStream_t);

}  // namespace ratspline::kernels
