#include "cpu/fit/fit.hpp"

#include <algorithm>
#include <atomic>

#include "clean/gaps.hpp"
#include "cpu/fit/intervals.hpp"
#include "cpu/fit/slope_choice.hpp"
#include "math/admissible.hpp"
#include "math/schemes.hpp"
#include "math/series_slopes.hpp"

namespace ratspline::cpu {
namespace {

template <class X, class T>
void fit_intervals(const Curve<X, T>& curve, const Recipe<T>& recipe, const Threads& threads,
                   const math::Fields<T>& out) {
  const Index last = curve.size - 1;
  threads.for_parts(last, task_size, [&](Index begin, Index end) {
    const Lease<Intervals<X, T>> intervals;
    for (Index first = begin; first < end; first += block_size) {
      threads.throw_if_stopped();
      const Index count = std::min(block_size, end - first);
      auto a = intervals->range(curve, first, count, recipe, recipe.rules.shapes);
      intervals->complete(a, count, curve.size, recipe);
      std::copy_n(a.f[0], count, out.y + first);
      std::copy_n(a.d[0], count, out.slopes + first);
      std::copy_n(a.fitted[0], count, out.fitted[0] + first);
      if (first + count < last) continue;
      out.y[last] = a.f[1][count - 1];
      out.slopes[last] = a.d[1][count - 1];
    }
  });
}

template <class T>
math::Outcome fit_whole(const math::Series<T>& series, const Recipe<T>& recipe) {
  return math::with_scheme(recipe.scheme, [&]<class Scheme>(Scheme) {
    if constexpr (math::HasSeriesFit<Scheme>) {
      return math::fit_series<Scheme>(series, recipe.rules);
    } else {
      return math::Outcome{};
    }
  });
}

/// Marks that no interval follows the last knot of a series or of a stretch between gaps.
template <class T>
void close(const math::Fields<T>& out, Index knot) {
  for (T* fitted : out.fitted) {
    if (fitted != nullptr) fitted[knot] = math::missing<T>;
  }
}

}  // namespace

template <class T>
math::Fields<T> FieldBuffers<T>::reserve(std::size_t scheme, Index knots) {
  return math::with_scheme(scheme, [&]<class Scheme>(Scheme) {
    const auto array = [&](int k, bool has) { return has ? buffers_[k].reserve(knots) : nullptr; };
    return math::Fields<T>{array(0, true),
                           array(1, true),
                           array(2, Scheme::has_second),
                           {array(3, true), array(4, Scheme::about.fitted[1] != nullptr)}};
  });
}

template <class X, class T>
math::Series<T> Fitter<X, T>::describe(const Curve<X, T>& segment, const math::Rules<T>& rules,
                                       const math::Fields<T>& out) {
  const Index size = segment.size;
  const X* x = segment.x;
  math::Series<T> s{size, segment.first_setting, h_.reserve(size), out.y};
  kernels<T>().copy_samples(segment.fields.y, size, out.y);
  kernels<T>().template axis<X>().widths(x, x + 1, size - 1, rules.x_unit, h_.data());
  for (int line = 0; line < 2; ++line) {
    if (!rules.shapes.sloped[line]) continue;
    T* gaps = line_gaps_[line].reserve(size);
    for (Index i = 0; i < size; ++i) {
      gaps[i] = math::line_gap(rules.shapes, line, x[i], s.y[i], rules.x_unit);
    }
    s.line_gaps[line] = gaps;
  }
  if (rules.shapes.curvature != 0 && rules.x_eps > 0) {
    T* errors = x_error_.reserve(size);
    for (Index i = 0; i + 1 < size; ++i) errors[i] = math::width_error(x[i], x[i + 1], rules);
    s.x_error = errors;
  }
  s.out = out;
  if (!rules.local || math::takes_whole_series(rules.rule)) {
    s.work = work_.reserve(math::work_per_knot * size);
  }
  return s;
}

template <class X, class T>
math::Outcome Fitter<X, T>::fit_segment(Curve<X, T> segment, const Recipe<T>& recipe,
                                        const Threads& threads, const math::Fields<T>& out) {
  const math::Rules<T>& rules = recipe.rules;
  const math::Series<T> s = describe(segment, rules, out);
  if (const math::Fault fault = math::samples_fault(s, rules)) return {fault};
  if (s.size == 1) {
    out.slopes[0] = 0;
    if (out.second != nullptr) out.second[0] = 0;
    return {};
  }
  if (!rules.is_local()) {
    // A local fit needs its own copy: it reads these while other threads write the limited slopes.
    T* slopes = rules.local ? slopes_.reserve(s.size) : out.slopes;
    if (rules.slopes_given) {
      std::copy_n(segment.fields.slopes, s.size, slopes);
    } else {
      math::rule_slopes(rules.rule, s, rules.largest, slopes);
    }
    if (const math::Fault fault = math::slopes_fault(s, slopes, rules)) return {fault};
    segment.fields.slopes = slopes;
  }
  if (!rules.local) return fit_whole(s, recipe);
  fit_intervals(segment, recipe, threads, out);
  return {};
}

template <class X, class T>
math::Outcome Fitter<X, T>::fit(const Prepared<X, T>& series, const Recipe<T>& recipe,
                                const Threads& threads, const math::Fields<T>& out) {
  const Curve<X, T>& curve = series.curve;
  math::Outcome total;
  if (series.fuses) {
    fit_intervals(curve, recipe, threads, out);
    close(out, curve.size - 1);
    return total;
  }
  if (const math::Fault fault = clean::infinite_x(curve.x, curve.size)) return {fault};
  for (Index begin = 0, end = 0; begin < curve.size; begin = end) {
    end = clean::stretch_end(curve.x, curve.size, begin, recipe.rules);
    const Curve<X, T> segment{
        {end - begin, curve.x + begin, curve.fields.from(begin)}, nullptr, false, begin};
    math::Outcome outcome = fit_segment(segment, recipe, threads, out.from(begin));
    if (outcome.fault) {
      outcome.fault.knot += begin;
      if (outcome.fault.other >= 0) outcome.fault.other += begin;
      return {outcome.fault};
    }
    close(out, end - 1);
    if (begin > 0) total.less_smooth_knots += outcome.less_smooth_knots;
    if (begin == 0) total = outcome;
  }
  return total;
}

template <class X, class T>
void fit(const Samples& samples, Index begin, Index end, const Recipe<T>& recipe,
         const Threads& threads, FittedBatch<X, T>& batch, Reporter& reporter) {
  const Layout& rows = samples.y.layout();
  const Grid<X, T> grid(samples, recipe.rules);
  batch.knots = core::total_of(rows, begin, end);
  batch.grid_size = grid.is_strict() ? grid.size : -1;
  batch.extents.assign(end - begin, {});
  batch.outcomes.assign(recipe.rules.local ? 0 : end - begin, {});
  batch.slope_rules.assign(recipe.candidates.empty() ? 0 : end - begin, {});
  batch.fields = batch.buffers.reserve(recipe.scheme, batch.knots);
  // Each series with its own x claims room after the grid. The rest is never touched, and so takes
  // no memory.
  std::atomic<Index> x_size = std::max<Index>(batch.grid_size, 0);
  X* const x = batch.x.reserve(x_size + batch.knots);
  std::copy_n(grid.x, x_size.load(), x);

  threads.for_series(end - begin, batch.knots, [&](Index from, Index to) {
    const Lease<Preparer<X, T>> preparer;
    const Lease<Fitter<X, T>> fitter;
    for (Index number = from; number < to; ++number) {
      threads.throw_if_stopped();
      const Index index = begin + number;
      math::Extent& extent = batch.extents[number];
      extent.begin = core::total_of(rows, begin, index);
      const auto series = preparer->prepare(samples, index, grid, recipe, threads, reporter);
      if (series.status != Status::ok) continue;
      const Curve<X, T>& curve = series.curve;
      const Recipe<T>& chosen = choose_slopes(curve, recipe, threads);
      const auto outcome = fitter->fit(series, chosen, threads, batch.fields.from(extent.begin));
      if (outcome.fault) {
        reporter.fail(problem_of(outcome.fault, curve, samples, index));
        continue;
      }
      reporter.less_smooth(outcome.less_smooth_knots);
      if (!recipe.rules.local) batch.outcomes[number] = outcome;
      if (!recipe.candidates.empty()) batch.slope_rules[number] = chosen.slope_rule;
      extent.size = curve.size;
      if (curve.on_grid) continue;
      extent.x_begin = grid.is_strict() ? x_size.fetch_add(curve.size) : extent.begin;
      std::copy_n(curve.x, curve.size, x + extent.x_begin);
    }
  });
  batch.x_size = grid.is_strict() ? x_size.load() : batch.knots;
}

template <class X, class T>
void count_knots(const Samples& samples, const Recipe<T>& recipe, std::vector<Index>& counts) {
  Report ignored{std::vector<Status>(counts.size())};
  Reporter reporter(ignored);
  const Grid<X, T> grid(samples, recipe.rules);
  const Lease<Preparer<X, T>> preparer;
  const Recipe<T> unchanged{recipe.scheme, recipe.rules};
  for (Index series = 0; series < std::ssize(counts); ++series) {
    counts[series] =
        preparer->prepare(samples, series, grid, unchanged, Threads(1), reporter).curve.size;
  }
}

template class FieldBuffers<float>;
template class FieldBuffers<double>;
#define RS_INSTANTIATE(X, T)                                                        \
  template class Fitter<X, T>;                                                      \
  template void fit(const Samples&, Index, Index, const Recipe<T>&, const Threads&, \
                    FittedBatch<X, T>&, Reporter&);                                 \
  template void count_knots<X>(const Samples&, const Recipe<T>&, std::vector<Index>&);
RS_FOR_HOST_TYPES(RS_INSTANTIATE)
#undef RS_INSTANTIATE

}  // namespace ratspline::cpu
