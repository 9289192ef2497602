// Evaluates a stored batch.
#include <algorithm>

#include "cpu/evaluate/task.hpp"

namespace ratspline::cpu {

template <class X, class T>
void evaluate(const FittedBatch<X, T>& batch, const Recipe<T>& recipe, const Targets& targets,
              const Threads& threads, Reporter& reporter) {
  const Curve<X, T> grid{{std::max<Index>(batch.grid_size, 0), batch.x.data()}};
  const RowEvaluator<X, T> evaluator(recipe, targets, threads, grid, reporter);
  const Path path = choose_path({}, Grid<X, T>(), recipe, targets);
  const math::StoredBatch<X, T> stored = batch.view();
  threads.for_series(
      stored.count, core::total_of(targets.out.layout()), [&](Index begin, Index end) {
        Task<X, T> task(evaluator, targets.out);
        const auto each = [&](Index series, const Destination<T>& out) {
          const Curve<X, T> curve{stored[series], nullptr,
                                  grid.size > 0 && stored[series].x == grid.x};
          evaluator.evaluate(curve, series, out, task.scratch());
        };
        path == Path::rows ? task.by_rows(begin, end, each) : task.by_tiles(begin, end, each);
      });
}

#define RS_INSTANTIATE(X, T)                                                         \
  template void evaluate(const FittedBatch<X, T>&, const Recipe<T>&, const Targets&, \
                         const Threads&, Reporter&);
RS_FOR_HOST_TYPES(RS_INSTANTIATE)
#undef RS_INSTANTIATE

}  // namespace ratspline::cpu
