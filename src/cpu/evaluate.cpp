// Evaluates a batch, stored or fitted on the way, and brings the results into the output's layout.
#include <algorithm>

#include "cpu/fit.hpp"
#include "cpu/row.hpp"
#include "cpu/slope_choice.hpp"

namespace ratspline::cpu {
namespace {

/// An output larger than this would only push the inputs out of the last cache.
constexpr Index streamed_bytes = Index{8} << 20;

/// Rows that are neighbours in the output, as along a cube's time axis, are evaluated into a tile
/// and transposed, so that whole cache lines are written.
template <class T>
struct Tile {
  /// Four cache lines of each target. More would push the tile out of the second cache.
  static constexpr Index most_rows = 256 / sizeof(T);
  static constexpr Index line = 64 / sizeof(T);
  static constexpr Index most_bytes = Index{4} << 20;

  /// How many rows from `series` to take together, up to the start of a cache line.
  static Index rows_from(const MutableView& out, Index series, Index end, Index pitch) {
    const Layout& layout = out.layout();
    const Index start = layout.start(series);
    const auto address = reinterpret_cast<std::uintptr_t>(static_cast<T*>(out.data()) + start);
    const auto offset = static_cast<Index>(address / sizeof(T) % line);
    const Index room = std::min(most_rows, most_bytes / (pitch * Index{sizeof(T)}) / line * line);
    const Index most = std::min(offset > 0 && room > 0 ? line - offset : room, end - series);
    Index rows = 1;
    while (rows < most && layout.start(series + rows) == start + rows) ++rows;
    return rows;
  }

  void trim() { values.trim(); }

  Buffer<T> values;
};

/// `Source` is made once per task, and gives the curve of a series.
template <class X, class T, class MakeSource>
void evaluate_rows(const RowEvaluator<X, T>& evaluator, const Targets& targets, Index samples,
                   const Threads& threads, Reporter& reporter, const MakeSource& make_source) {
  const Layout& layout = targets.out.layout();
  const Index points = clean::total_of(layout);
  const bool past_cache = points * Index{sizeof(T)} > streamed_bytes;
  T* const out = static_cast<T*>(targets.out.data());

  threads.for_series(layout.count(), samples + points, [&](Index begin, Index end) {
    const Lease<typename RowEvaluator<X, T>::Scratch> scratch;
    const Lease<Tile<T>> tile;
    auto source = make_source();
    for (Index series = begin, rows = 1; series < end; series += rows) {
      const Index length = layout.length(series);
      // An odd number of cache lines, so that the tile's rows do not compete for a cache set.
      const Index pitch = (((length + padding) / Tile<T>::line + 1) | 1) * Tile<T>::line;
      T* const first = length > 0 ? out + layout.start(series) : nullptr;
      const bool strided = layout.stride() != 1 && length > 0;
      rows = strided ? Tile<T>::rows_from(targets.out, series, end, pitch) : 1;
      if (rows == 1) {
        // A short row is mostly parts of cache lines.
        const Destination<T> to{first, layout.stride(), past_cache && length >= 256};
        evaluator.evaluate(source(series), series, to, *scratch, reporter);
        continue;
      }
      T* const values = tile->values.reserve(rows * pitch);
      for (Index row = 0; row < rows; ++row) {
        const Destination<T> to{values + row * pitch, 1, false, true};
        evaluator.evaluate(source(series + row), series + row, to, *scratch, reporter);
      }
      kernels<T>().transpose(values, pitch, rows, length, first, layout.stride(), past_cache);
    }
    if (past_cache) kernels<T>().finish_streams();
  });
}

/// Gives a plain series as it is, to be fitted block by block, and fits any other first.
template <class X, class T>
struct FittingSource {
  Curve<X, T> operator()(Index index) {
    const Prepared<X, T> series =
        preparer->prepare(samples, index, grid, recipe, threads, reporter);
    if (series.plain || series.status != Status::ok) return series.curve;
    const math::Fields<T> fields = buffers->reserve(recipe.scheme, series.curve.size);
    const Recipe<T>& chosen = choose_slopes(series.curve, recipe, threads);
    const math::Outcome outcome = fitter->fit(series, chosen, threads, fields);
    if (outcome.fault) {
      reporter.fail(problem_of(outcome.fault, series.curve, samples, index));
      return {};
    }
    reporter.less_smooth(outcome.less_smooth_knots);
    Curve<X, T> curve = series.curve;
    curve.fields = fields.readable();
    return curve;
  }

  const Samples& samples;
  const Grid<X, T>& grid;
  const Recipe<T>& recipe;
  const Threads& threads;
  Reporter& reporter;
  Lease<Preparer<X, T>> preparer{};
  Lease<Fitter<X, T>> fitter{};
  Lease<FieldBuffers<T>> buffers{};
};

}  // namespace

template <class X, class T>
void evaluate(const Batch<X, T>& batch, const Recipe<T>& recipe, const Targets& targets,
              const Threads& threads, Reporter& reporter) {
  const Curve<X, T> grid{{std::max<Index>(batch.grid_size, 0), batch.x.data()}};
  const RowEvaluator<X, T> evaluator(recipe, targets, threads, grid, false);
  const math::StoredBatch<X, T> stored = batch.view();
  evaluate_rows(evaluator, targets, 0, threads, reporter, [&] {
    return [&](Index series) {
      return Curve<X, T>{stored[series], nullptr, grid.size > 0 && stored[series].x == grid.x};
    };
  });
}

template <class X, class T>
void resample(const Samples& samples, const Recipe<T>& recipe, const Targets& targets,
              const Threads& threads, Reporter& reporter) {
  const Grid<X, T> grid(samples, recipe.rules);
  const Curve<X, T> knots{{grid.is_strict() ? grid.size : 0, grid.x}};
  const RowEvaluator<X, T> evaluator(recipe, targets, threads, knots, true);
  evaluate_rows(evaluator, targets, clean::total_of(samples.y.layout()), threads, reporter, [&] {
    return FittingSource<X, T>{samples, grid, recipe, threads, reporter};
  });
}

#define RS_INSTANTIATE(X, T)                                                                   \
  template void evaluate(const Batch<X, T>&, const Recipe<T>&, const Targets&, const Threads&, \
                         Reporter&);                                                           \
  template void resample<X>(const Samples&, const Recipe<T>&, const Targets&, const Threads&,  \
                            Reporter&);
RS_FOR_HOST_TYPES(RS_INSTANTIATE)

}  // namespace ratspline::cpu
