// Evaluates a batch that is fitted on the way.
#include <algorithm>

#include "cpu/evaluate/across_series.hpp"
#include "cpu/evaluate/task.hpp"
#include "cpu/evaluate/windows.hpp"
#include "cpu/fit/source.hpp"

namespace ratspline::cpu {
namespace {

/// What the threads of one call share.
template <class X, class T>
struct ResampleCall {
  const Samples& samples;
  const Recipe<T>& recipe;
  const Targets& targets;
  const Threads& threads;
  Reporter& reporter;
  const Index longest_whole = longest_copy(recipe);
  const Grid<X, T> grid{samples, recipe.rules, longest_whole};
  const RowEvaluator<X, T> evaluator{
      recipe, targets, threads, {{grid.is_strict() ? grid.size : 0, grid.x}}, reporter};
};

/// One thread's part of a call.
template <class X, class T>
class Resampler {
 public:
  explicit Resampler(const ResampleCall<X, T>& call)
      : call_(call), task_(call.evaluator, call.targets.out), source_{call.samples,
                                                                      call.grid,
                                                                      call.recipe,
                                                                      call.threads,
                                                                      call.reporter,
                                                                      task_.scratch().paths} {}

  void by_rows(Index begin, Index end) { task_.by_rows(begin, end, each()); }

  void by_tiles(Index begin, Index end) { task_.by_tiles(begin, end, each()); }

  /// A series with few holes is evaluated on the whole grid, where it can use the shared search.
  void by_grid_rows(const GridTargets<X, T>& on_grid, Index begin, Index end) {
    const Grid<X, T>& grid = call_.grid;
    for (Index series = begin; series < end; ++series) {
      const Curve<X, T> curve = source_(series);
      const bool patches = curve.size > 0 && !curve.on_grid && !curve.is_fitted() &&
                           has_few_holes(grid.size - curve.size, grid.size);
      if (!patches) {
        evaluate(curve, series, task_.row_of(series));
        continue;
      }
      const T* const with_holes = core::Row<T>(call_.samples.y, series).in_place();
      evaluate({{grid.size, grid.x, {with_holes}}, grid.h, true}, series, task_.row_of(series));
      patch_holes(on_grid, {grid.x, grid.x + grid.size}, curve, series);
    }
    task_.took(Path::grid_rows);
    task_.finish();
  }

  /// Series that AcrossSeries does not take go through tiles.
  void across_series(const GridTargets<X, T>& on_grid, Index begin, Index end) {
    const MutableView& out = call_.targets.out;
    const Shortcuts& allowed = call_.evaluator.shortcuts();
    AcrossSeries<X, T> group(call_.samples, call_.grid, call_.recipe, call_.targets, on_grid);
    // If targets lie whole cache lines apart, a group that starts a cache line writes whole ones.
    const bool aligns = allowed.large_output && out.layout().stride() % per_cache_line<T> == 0;
    for (Index series = begin, count = 0; series < end; series += count) {
      const Index head = aligns ? to_next_line<T>(out, series) : 0;
      count = head > 0 ? 0 : group.take(series, end);
      if (count > 0 && group.evaluate(call_.threads, allowed.non_temporal)) {
        task_.took(Path::across_series);
        task_.took(Path::fused_fit);
        if (allowed.non_temporal) task_.took(Path::non_temporal_stores);
        for (Index k = series; k < series + count; ++k) {
          if (group.holes(k) > 0) patch_holes(group, k);
        }
        task_.finish();
        continue;
      }
      const Index most = std::min(head > 0 ? head : max_lanes, end - series);
      if (count == 0) count = core::neighbours(out.layout(), series, most);
      by_tiles(series, series + count);
    }
  }

 private:
  auto each() {
    return [this](Index series, const Destination<T>& out) { resample(series, out); };
  }

  void evaluate(const Curve<X, T>& curve, Index series, const Destination<T>& out) {
    call_.evaluator.evaluate(curve, series, out, task_.scratch());
  }

  void resample(Index series, const Destination<T>& out) {
    if (call_.samples.y.layout().length(series) > call_.longest_whole) {
      if (const auto curve = source_.in_place(series)) return evaluate(*curve, series, out);
      if (resample_in_windows(call_.samples, series, call_.recipe, call_.targets, call_.evaluator,
                              out, call_.threads)) {
        return task_.took(Path::windows);
      }
    }
    evaluate(source_(series), series, out);
  }

  /// Computes the results near a series' holes again, from `curve`: the knots that are left of a
  /// part of the grid.
  void patch_holes(const GridTargets<X, T>& on_grid, std::span<const X> part,
                   const Curve<X, T>& curve, Index series) {
    Destination<T> out = task_.row_of(series);
    out.non_temporal = false;
    const core::Row<X> targets(call_.targets.at, series);
    Buckets<X> buckets(curve.x, curve.size, 0);
    on_grid.for_affected(part, curve, [&](Index begin, Index end) {
      // These results have left the cache. Prefetch them while the new ones are computed.
      const Index step = out.stride == 1 ? per_cache_line<T> : 1;
      for (Index j = begin; j < std::min(end, begin + 256 * step); j += step) {
        __builtin_prefetch(out.data + j * out.stride, 1, 2);
      }
      call_.evaluator.evaluate_blocks(curve, targets, begin, end, out, buckets, task_.scratch());
    });
    task_.took(Path::patched_holes);
  }

  void patch_holes(AcrossSeries<X, T>& group, Index series) {
    if (group.is_empty(series)) return call_.reporter.empty(series);
    const std::span<const X> part = group.around_holes(series);
    if (const auto curve = group.fusable_curve(series, part)) {
      return patch_holes(group.on_grid(), part, *curve, series);
    }
    evaluate(source_(series), series, task_.row_of(series));
  }

  const ResampleCall<X, T>& call_;
  Task<X, T> task_;
  FittingSource<X, T> source_;
};

}  // namespace

template <class X, class T>
void resample(const Samples& samples, const Recipe<T>& recipe, const Targets& targets,
              const Threads& threads, Reporter& reporter) {
  const ResampleCall<X, T> call{samples, recipe, targets, threads, reporter};
  const Index count = samples.y.layout().count();
  const Index work = core::total_of(samples.y.layout()) + core::total_of(targets.out.layout());
  const Path path = choose_path(samples, call.grid, recipe, targets);
  if (path == Path::rows || path == Path::transposed_tiles) {
    return threads.for_series(count, work, [&](Index begin, Index end) {
      Resampler<X, T> part(call);
      path == Path::rows ? part.by_rows(begin, end) : part.by_tiles(begin, end);
    });
  }
  const GridTargets<X, T> on_grid(call.grid, recipe, targets.at);
  if (path == Path::grid_rows) {
    return threads.for_series(count, work, [&](Index begin, Index end) {
      Resampler<X, T>(call).by_grid_rows(on_grid, begin, end);
    });
  }
  // Each thread gets whole groups, counted from the first series that starts a cache line.
  constexpr Index width = AcrossSeries<X, T>::most_series;
  const Index shift = (width - to_next_line<T>(targets.out, 0)) % width;
  threads.for_parts((count + shift - 1) / width + 1, 1, [&](Index from, Index to) {
    Resampler<X, T>(call).across_series(on_grid, std::max<Index>(from * width - shift, 0),
                                        std::min(to * width - shift, count));
  });
}

#define RS_INSTANTIATE(X, T)                                                                  \
  template void resample<X>(const Samples&, const Recipe<T>&, const Targets&, const Threads&, \
                            Reporter&);
RS_FOR_HOST_TYPES(RS_INSTANTIATE)
#undef RS_INSTANTIATE

}  // namespace ratspline::cpu
