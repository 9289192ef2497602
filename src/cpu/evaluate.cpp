// Evaluates a batch, stored or fitted on the way, and brings the results into the output's layout.
#include <algorithm>

#include "cpu/band.hpp"
#include "cpu/fit.hpp"
#include "cpu/row.hpp"
#include "cpu/slope_choice.hpp"

namespace ratspline::cpu {
namespace {

/// An output larger than this would only push the inputs out of the last cache.
constexpr Index streamed_bytes = Index{8} << 20;

template <class T>
constexpr Index line = 64 / sizeof(T);

/// The elements from a row's start to the next cache line.
template <class T>
Index to_next_line(const MutableView& out, Index series) {
  const T* const first = static_cast<T*>(out.data()) + out.layout().start(series);
  return static_cast<Index>(-reinterpret_cast<std::uintptr_t>(first) % 64 / sizeof(T));
}

/// One task's share of a batch. `Source` gives the curve of a series.
template <class X, class T, class Source>
class Task {
 public:
  Task(const RowEvaluator<X, T>& evaluator, const Targets& targets, Reporter& reporter,
       Source& source)
      : evaluator_(evaluator),
        targets_(targets),
        layout_(targets.out.layout()),
        reporter_(reporter),
        source_(source),
        past_cache_(clean::total_of(layout_) * Index{sizeof(T)} > streamed_bytes) {}
  Task(const Task&) = delete;
  Task& operator=(const Task&) = delete;

  ~Task() {
    if (past_cache_) kernels<T>().finish_streams();
  }

  void by_rows(Index begin, Index end) {
    for (Index series = begin, rows = 1; series < end; series += rows) {
      const Index length = layout_.length(series);
      // An odd number of cache lines, so that the tile's rows do not compete for a cache set.
      const Index pitch = (((length + padding) / line<T> + 1) | 1) * line<T>;
      rows = layout_.stride() != 1 && length > 0 ? tile_rows(series, end, pitch) : 1;
      if (rows == 1) {
        evaluator_.evaluate(source_(series), series, row_of(series), *scratch_, reporter_);
        continue;
      }
      T* const values = tile_->reserve(rows * pitch);
      for (Index row = 0; row < rows; ++row) {
        evaluator_.evaluate(source_(series + row), series + row, {values + row * pitch}, *scratch_,
                            reporter_);
      }
      kernels<T>().transpose(values, pitch, rows, length, row_of(series).data, layout_.stride(),
                             past_cache_);
    }
  }

  /// For rows that lie whole in both y and the output.
  void by_rows_on(const Grid<X, T>& grid, const GridTargets<X, T>& plan, const View& y, Index begin,
                  Index end) {
    for (Index series = begin; series < end; ++series) {
      const Curve<X, T> curve = source_(series);
      const bool mends = curve.size > 0 && !curve.on_grid && !curve.is_fitted() &&
                         plan.are_few(grid.size - curve.size, grid.size);
      const Curve<X, T> whole{
          {grid.size, grid.x, {clean::Row<T>(y, series).in_place()}}, grid.h, true};
      evaluator_.evaluate(mends ? whole : curve, series, row_of(series), *scratch_, reporter_);
      if (mends) mend(plan, curve, series);
    }
  }

  void by_bands(Band<X, T>& band, const GridTargets<X, T>& plan, Index begin, Index end,
                const Threads& threads) {
    for (Index series = begin, count = 0; series < end; series += count) {
      // A band that starts a cache line writes whole ones, if the rows are whole ones apart.
      const bool aligns = past_cache_ && layout_.stride() % line<T> == 0;
      const Index head = aligns ? to_next_line<T>(targets_.out, series) : 0;
      count = head > 0 ? 0 : band.take(series, end);
      if (count > 0 && band.evaluate(threads, past_cache_)) {
        for (Index k = series; k < series + count; ++k) mend(band, plan, k);
        continue;
      }
      const Index most = std::min(head > 0 ? head : widest, end - series);
      if (count == 0) count = clean::neighbours(layout_, series, most);
      by_rows(series, series + count);
    }
  }

 private:
  Destination<T> row_of(Index series) const {
    const Index length = layout_.length(series);
    T* const out = static_cast<T*>(targets_.out.data());
    // A short row is mostly parts of cache lines.
    return {length > 0 ? out + layout_.start(series) : nullptr, layout_.stride(),
            past_cache_ && length >= 256};
  }

  /// Rows that are neighbours in the output are evaluated into a tile and transposed, so that whole
  /// cache lines are written. More than four lines of each target would leave the second cache.
  Index tile_rows(Index series, Index end, Index pitch) const {
    constexpr Index most_bytes = Index{4} << 20;
    const Index room = std::min<Index>(4, most_bytes / (pitch * 64)) * line<T>;
    const Index head = to_next_line<T>(targets_.out, series);
    return clean::neighbours(layout_, series,
                             std::min(head > 0 && room > 0 ? head : room, end - series));
  }

  /// Puts right what the whole grid made of a series' holes.
  void mend(const GridTargets<X, T>& plan, const Curve<X, T>& curve, Index series) {
    Destination<T> out = row_of(series);
    out.past_cache = false;
    const clean::Row<X> targets(targets_.at, series);
    Buckets<X> buckets(curve.x, curve.size, 0);
    plan.for_spoiled(curve, [&](Index begin, Index end) {
      // The results have left the cache; they come back while the new ones are found.
      const Index step = out.stride == 1 ? line<T> : 1;
      for (Index j = begin; j < std::min(end, begin + 256 * step); j += step) {
        __builtin_prefetch(out.data + j * out.stride, 1, 2);
      }
      evaluator_.evaluate_blocks(curve, targets, begin, end, out, buckets, *scratch_);
    });
  }

  void mend(const Band<X, T>& band, const GridTargets<X, T>& plan, Index series) {
    if (band.holes(series) == 0) return;
    if (band.is_empty(series)) return reporter_.empty(series);
    const Curve<X, T> curve = source_(series);
    if (curve.size > 0 && !curve.is_fitted()) return mend(plan, curve, series);
    evaluator_.evaluate(curve, series, row_of(series), *scratch_, reporter_);
  }

  const RowEvaluator<X, T>& evaluator_;
  const Targets& targets_;
  const Layout& layout_;
  Reporter& reporter_;
  Source& source_;
  bool past_cache_;
  Lease<typename RowEvaluator<X, T>::Scratch> scratch_;
  Lease<Buffer<T>> tile_;
};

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
  const RowEvaluator<X, T> evaluator(recipe, targets, threads, grid);
  const math::StoredBatch<X, T> stored = batch.view();
  const auto source = [&](Index series) {
    return Curve<X, T>{stored[series], nullptr, grid.size > 0 && stored[series].x == grid.x};
  };
  threads.for_series(stored.count, clean::total_of(targets.out.layout()),
                     [&](Index begin, Index end) {
                       Task(evaluator, targets, reporter, source).by_rows(begin, end);
                     });
}

template <class X, class T>
void resample(const Samples& samples, const Recipe<T>& recipe, const Targets& targets,
              const Threads& threads, Reporter& reporter) {
  const Grid<X, T> grid(samples, recipe.rules);
  const Curve<X, T> knots{{grid.is_strict() ? grid.size : 0, grid.x}};
  const RowEvaluator<X, T> evaluator(recipe, targets, threads, knots);
  const GridTargets<X, T> plan(samples, grid, recipe, targets);
  const Index in_stride = samples.y.layout().stride();
  const Index out_stride = targets.out.layout().stride();
  const bool in_rows = !plan.targets.empty() && in_stride == 1 && out_stride == 1;
  const bool in_bands = !plan.targets.empty() && in_stride != 1 && out_stride != 1;
  const auto evaluate_part = [&](Index begin, Index end) {
    FittingSource<X, T> source{samples, grid, recipe, threads, reporter};
    Task task(evaluator, targets, reporter, source);
    if (in_rows) return task.by_rows_on(grid, plan, samples.y, begin, end);
    if (!in_bands) return task.by_rows(begin, end);
    Band<X, T> band(samples, grid, recipe, targets, plan);
    task.by_bands(band, plan, begin, end, threads);
  };
  const Index count = samples.y.layout().count();
  if (!in_bands) {
    const Index work = clean::total_of(samples.y.layout()) + clean::total_of(targets.out.layout());
    return threads.for_series(count, work, evaluate_part);
  }
  // Parts of whole bands, counted from the first series that starts a cache line.
  constexpr Index width = Band<X, T>::most_series;
  const Index shift = (width - to_next_line<T>(targets.out, 0)) % width;
  threads.for_parts((count + shift - 1) / width + 1, 1, [&](Index from, Index to) {
    evaluate_part(std::max<Index>(from * width - shift, 0), std::min(to * width - shift, count));
  });
}

#define RS_INSTANTIATE(X, T)                                                                   \
  template void evaluate(const Batch<X, T>&, const Recipe<T>&, const Targets&, const Threads&, \
                         Reporter&);                                                           \
  template void resample<X>(const Samples&, const Recipe<T>&, const Targets&, const Threads&,  \
                            Reporter&);
RS_FOR_HOST_TYPES(RS_INSTANTIATE)
#undef RS_INSTANTIATE

}  // namespace ratspline::cpu
