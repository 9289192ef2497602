// Evaluates a batch, stored or fitted on the way.
#include <algorithm>

#include "cpu/source.hpp"
#include "cpu/task.hpp"

namespace ratspline::cpu {

template <class X, class T>
void evaluate(const FittedBatch<X, T>& batch, const Recipe<T>& recipe, const Targets& targets,
              const Threads& threads, Reporter& reporter) {
  const Curve<X, T> grid{{std::max<Index>(batch.grid_size, 0), batch.x.data()}};
  const RowEvaluator<X, T> evaluator(recipe, targets, threads, grid);
  const math::StoredBatch<X, T> stored = batch.view();
  const auto source = [&](Index series) {
    return Curve<X, T>{stored[series], nullptr, grid.size > 0 && stored[series].x == grid.x};
  };
  threads.for_series(stored.count, core::total_of(targets.out.layout()),
                     [&](Index begin, Index end) {
                       Task(evaluator, targets, threads, reporter, source).by_rows(begin, end);
                     });
}

template <class X, class T>
void resample(const Samples& samples, const Recipe<T>& recipe, const Targets& targets,
              const Threads& threads, Reporter& reporter) {
  const Grid<X, T> grid(samples, recipe.rules, longest_copy(recipe));
  const Curve<X, T> knots{{grid.is_strict() ? grid.size : 0, grid.x}};
  const RowEvaluator<X, T> evaluator(recipe, targets, threads, knots);
  const GridTargets<X, T> plan(samples, grid, recipe, targets);
  const bool in_rows = !plan.targets.empty() && samples.y.layout().stride() == 1;
  const bool in_bands = !plan.targets.empty() && !in_rows;
  const auto evaluate_part = [&](Index begin, Index end) {
    FittingSource<X, T> source{samples, grid, recipe, threads, reporter};
    Task task(evaluator, targets, threads, reporter, source);
    if (in_rows) return task.by_rows_on(grid, plan, samples.y, begin, end);
    if (!in_bands) return task.by_rows(begin, end);
    Band<X, T> band(samples, grid, recipe, targets, plan);
    task.by_bands(band, begin, end);
  };
  const Index count = samples.y.layout().count();
  if (!in_bands) {
    const Index work = core::total_of(samples.y.layout()) + core::total_of(targets.out.layout());
    return threads.for_series(count, work, evaluate_part);
  }
  // Parts of whole bands, counted from the first series that starts a cache line.
  constexpr Index width = Band<X, T>::most_series;
  const Index shift = (width - to_next_line<T>(targets.out, 0)) % width;
  threads.for_parts((count + shift - 1) / width + 1, 1, [&](Index from, Index to) {
    evaluate_part(std::max<Index>(from * width - shift, 0), std::min(to * width - shift, count));
  });
}

#define RS_INSTANTIATE(X, T)                                                                  \
  template void evaluate(const FittedBatch<X, T>&, const Recipe<T>&, const Targets&,          \
                         const Threads&, Reporter&);                                          \
  template void resample<X>(const Samples&, const Recipe<T>&, const Targets&, const Threads&, \
                            Reporter&);
RS_FOR_HOST_TYPES(RS_INSTANTIATE)
#undef RS_INSTANTIATE

}  // namespace ratspline::cpu
