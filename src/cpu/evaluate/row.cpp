#include "cpu/evaluate/row.hpp"

#include <algorithm>
#include <atomic>

#include "cpu/evaluate/bins.hpp"
#include "cpu/evaluate/out_of_range.hpp"

namespace ratspline::cpu {

template <class X, class T>
RowEvaluator<X, T>::RowEvaluator(const Recipe<T>& recipe, const Targets& targets,
                                 const Threads& threads, const Curve<X, T>& grid,
                                 Reporter& reporter)
    : recipe_(recipe),
      targets_(targets),
      threads_(threads),
      reporter_(reporter),
      allowed_(choose_shortcuts(recipe, targets, grid.size, threads)) {
  if (!allowed_.shared_search) return;
  const core::Row<X> row(targets.at, 0);
  Buckets<X> buckets(grid.x, grid.size, row.size());
  for (Index begin = 0; begin < row.size(); begin += block_size) {
    const Index count = std::min(block_size, row.size() - begin);
    shared_.emplace_back(count).locate(row, begin, count, grid, recipe, targets.options.derivative,
                                       buckets);
  }
  if (buckets.was_built()) reporter.took(core::only(Path::bucket_search));
}

template <class X, class T>
void RowEvaluator<X, T>::evaluate(const Curve<X, T>& curve, Index series, const Destination<T>& out,
                                  Scratch& scratch) const {
  const core::Row<X> targets(targets_.at, series);
  const Index count = targets.size();
  if (curve.size == 0 ||
      (targets_.options.outside == Outside::error &&
       core::refuse_outside(targets_.at, series, curve.x[0], curve.x[curve.size - 1], reporter_))) {
    for (Index j = 0; j < count; ++j) out.data[j * out.stride] = math::missing<T>;
    return;
  }
  const Path path = choose_row_path(allowed_, curve, targets);
  if (path == Path::batched_short_rows) {
    core::add(scratch.paths, Path::batched_short_rows);
    return scratch.short_rows.add(curve, targets, targets_.at.layout().count() == 1, out, recipe_,
                                  targets_.options, scratch.intervals);
  }
  core::add(scratch.paths, path);
  Buckets<X> buckets(curve.x, curve.size, count);
  if (path == Path::binned_targets) {
    evaluate_in_bins(curve, targets, out, buckets);
  } else if (count <= longest_serial_row) {
    evaluate_blocks(curve, targets, 0, count, out, buckets, scratch);
  } else {
    const Index blocks = (count + block_size - 1) / block_size;
    threads_.for_parts(blocks, task_size / block_size, [&](Index from, Index to) {
      const Lease<Scratch> own;
      const Index end = std::min(to * block_size, count);
      evaluate_blocks(curve, targets, from * block_size, end, out, buckets, *own);
      kernels<T>().fence_stores();
      finish(*own);
    });
  }
  if (buckets.was_built()) core::add(scratch.paths, Path::bucket_search);
}

template <class X, class T>
void RowEvaluator<X, T>::evaluate_in_bins(const Curve<X, T>& curve, const core::Row<X>& targets,
                                          const Destination<T>& out, Buckets<X>& buckets) const {
  const Index count = targets.size();
  const Index most = Bins<X, T>::most_targets(threads_.count());
  const Index rounds = (count - 1) / (most * threads_.count()) + 1;
  const Index each = (count - 1) / (rounds * threads_.count()) + 1;
  Curve<X, T> own_knots = curve;
  own_knots.on_grid = false;
  // One task a thread, which reuses its bins: their page faults cost a third as much as a round.
  std::atomic<Index> next = 0;
  threads_.for_parts(threads_.count(), 1, [&](Index /*from*/, Index /*to*/) {
    const Lease<Scratch> scratch;
    Bins<X, T> bins(curve, each);
    for (Index begin = next.fetch_add(each); begin < count; begin = next.fetch_add(each)) {
      const core::Row<X> sorted(bins.sort(targets, begin, std::min(each, count - begin)), 0);
      evaluate_blocks(own_knots, sorted, 0, sorted.size(), {bins.results()}, buckets, *scratch);
      bins.unsort(out.data + begin * out.stride, out.stride);
    }
    finish(*scratch);
  });
}

template <class X, class T>
void RowEvaluator<X, T>::evaluate_blocks(const Curve<X, T>& curve, const core::Row<X>& targets,
                                         Index begin, Index end, const Destination<T>& out,
                                         Buckets<X>& buckets, Scratch& scratch) const {
  const bool shared = curve.on_grid && allowed_.shared_search;
  if (shared) core::add(scratch.paths, Path::shared_search);
  for (Index first = begin; first < end; first += block_size) {
    threads_.throw_if_stopped();
    const Index count = std::min(block_size, end - first);
    if (!shared) {
      scratch.located.locate(targets, first, count, curve, recipe_, targets_.options.derivative,
                             buckets);
    }
    const LocatedTargets<X, T>& located = shared ? shared_[first / block_size] : scratch.located;
    core::add(scratch.paths, located.path);
    // The loop for derivatives writes whole SIMD vectors, and so would overrun the caller's row.
    if (out.stride == 1 && targets_.options.derivative == 0) {
      if (out.non_temporal) core::add(scratch.paths, Path::non_temporal_stores);
      evaluate_located(curve, located, scratch.intervals,
                       {out.data + first, count, out.non_temporal});
      continue;
    }
    T* const results = scratch.results.data();
    evaluate_located(curve, located, scratch.intervals, {results, count, false});
    out.put(first, results, count);
  }
}

template <class X, class T>
void RowEvaluator<X, T>::evaluate_located(const Curve<X, T>& curve,
                                          const LocatedTargets<X, T>& located,
                                          Intervals<X, T>& intervals, const Results<T>& out) const {
  const SchemeKernels<T>& scheme = kernels<T>().schemes[recipe_.scheme];
  const math::Rules<T>& rules = recipe_.rules;
  const bool singly = located.path == Path::single_targets;
  if (const int order = targets_.options.derivative; singly && order > 0) {
    IntervalArrays<T> own = intervals.gather(curve, located, recipe_);
    intervals.complete(own, located.count, curve.size, recipe_);
    scheme.derivatives(own, located.count, rules, order, located.positions(), out.data);
  } else if (singly) {
    const IntervalArrays<T> own = intervals.gather(curve, located, recipe_);
    scheme.points(intervals.pieces(own, located.count, curve.size, recipe_), rules,
                  located.positions(), out);
  } else if (located.path == Path::copied_samples) {
    kernels<T>().write_samples(
        curve.fields.y + located.first_interval,
        {out.data + located.first_target, located.target_count, out.non_temporal});
  } else if (const Index count = located.interval_count; count > 0) {
    const auto range = intervals.range(curve, located.first_interval, count, recipe_, no_lines<T>);
    scheme.along(intervals.pieces(range, count, curve.size, recipe_), rules,
                 located.piece_numbers.data(), located.positions(),
                 {out.data + located.first_target, located.target_count, out.non_temporal});
  }
  if (located.out_of_range_count == 0) return;
  evaluate_out_of_range(curve, located, recipe_, targets_.options, intervals,
                        [&](Index j, T result) { out.data[j] = result; });
}

#define RS_INSTANTIATE(X, T) template class RowEvaluator<X, T>;
RS_FOR_HOST_TYPES(RS_INSTANTIATE)
#undef RS_INSTANTIATE

}  // namespace ratspline::cpu
