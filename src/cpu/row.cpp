#include "cpu/row.hpp"

#include <algorithm>
#include <atomic>

#include "cpu/bins.hpp"
#include "cpu/strays.hpp"

namespace ratspline::cpu {

template <class X, class T>
RowEvaluator<X, T>::RowEvaluator(const Recipe<T>& recipe, const Targets& targets,
                                 const Threads& threads, const Curve<X, T>& grid)
    : recipe_(recipe),
      targets_(targets),
      threads_(threads),
      bundles_(targets.out.layout().count() > 1 && targets.options.derivative == 0 &&
               !recipe.rules.has_lists()) {
  if (grid.size == 0 || targets.at.layout().count() != 1) return;
  const core::Row<X> row(targets.at, 0);
  if (row.size() > most_shared_targets) return;
  Buckets<X> buckets(grid.x, grid.size, row.size());
  for (Index begin = 0; begin < row.size(); begin += block_size) {
    const Index count = std::min(block_size, row.size() - begin);
    shared_.emplace_back(count).locate(row, begin, count, grid, recipe, targets.options.derivative,
                                       buckets);
  }
}

template <class X, class T>
void RowEvaluator<X, T>::evaluate(const Curve<X, T>& curve, Index series, const Destination<T>& out,
                                  Scratch& scratch, Reporter& reporter) const {
  const core::Row<X> targets(targets_.at, series);
  const Index count = targets.size();
  if (curve.size == 0 ||
      (targets_.options.outside == Outside::error &&
       core::refuse_outside(targets_.at, series, curve.x[0], curve.x[curve.size - 1], reporter))) {
    for (Index j = 0; j < count; ++j) out.data[j * out.stride] = math::missing<T>;
    return;
  }
  const bool shared = curve.on_grid && !shared_.empty();
  if (bundles_ && !shared && Bundle<X, T>::takes(curve, count)) {
    return scratch.bundle.add(curve, targets, targets_.at.layout().count() == 1, out, recipe_,
                              targets_.options, scratch.intervals);
  }
  Buckets<X> buckets(curve.x, curve.size, count);
  if (count <= 2 * task_size) {
    return evaluate_blocks(curve, targets, 0, count, out, buckets, scratch);
  }
  if (!shared && Bins<X, T>::pay(curve, targets)) {
    return evaluate_in_bins(curve, targets, out, buckets);
  }
  const Index blocks = (count + block_size - 1) / block_size;
  threads_.for_parts(blocks, task_size / block_size, [&](Index from, Index to) {
    const Lease<Scratch> own;
    const Index end = std::min(to * block_size, count);
    evaluate_blocks(curve, targets, from * block_size, end, out, buckets, *own);
    kernels<T>().finish_streams();
  });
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
  // One task a thread, as the first touch of each task's bins takes a third as long as a round.
  std::atomic<Index> next = 0;
  threads_.for_parts(threads_.count(), 1, [&](Index /*from*/, Index /*to*/) {
    const Lease<Scratch> scratch;
    Bins<X, T> bins(curve, each);
    for (Index begin = next.fetch_add(each); begin < count; begin = next.fetch_add(each)) {
      const core::Row<X> sorted(bins.sort(targets, begin, std::min(each, count - begin)), 0);
      evaluate_blocks(own_knots, sorted, 0, sorted.size(), {bins.results()}, buckets, *scratch);
      bins.unsort(out.data + begin * out.stride, out.stride);
    }
  });
}

template <class X, class T>
void RowEvaluator<X, T>::evaluate_blocks(const Curve<X, T>& curve, const core::Row<X>& targets,
                                         Index begin, Index end, const Destination<T>& out,
                                         Buckets<X>& buckets, Scratch& scratch) const {
  const bool shared = curve.on_grid && !shared_.empty();
  for (Index first = begin; first < end; first += block_size) {
    threads_.throw_if_stopped();
    const Index count = std::min(block_size, end - first);
    if (!shared) {
      scratch.plan.locate(targets, first, count, curve, recipe_, targets_.options.derivative,
                          buckets);
    }
    const Plan<X, T>& plan = shared ? shared_[first / block_size] : scratch.plan;
    // Derivatives are written in whole vectors.
    if (out.stride == 1 && targets_.options.derivative == 0) {
      evaluate_plan(curve, plan, scratch.intervals, {out.data + first, count, out.past_cache});
      continue;
    }
    T* const results = scratch.results.data();
    evaluate_plan(curve, plan, scratch.intervals, {results, count, false});
    out.put(first, results, count);
  }
}

template <class X, class T>
void RowEvaluator<X, T>::evaluate_plan(const Curve<X, T>& curve, const Plan<X, T>& plan,
                                       Intervals<X, T>& intervals, const Results<T>& out) const {
  const SchemeKernels<T>& scheme = kernels<T>().schemes[recipe_.scheme];
  const math::Rules<T>& rules = recipe_.rules;
  if (const int order = targets_.options.derivative; !plan.in_runs && order > 0) {
    IntervalArrays<T> own = intervals.gather(curve, plan, recipe_);
    intervals.complete(own, plan.count, curve.size, recipe_);
    scheme.derivatives(own, plan.count, rules, order, plan.positions(), out.data);
  } else if (!plan.in_runs) {
    const IntervalArrays<T> own = intervals.gather(curve, plan, recipe_);
    scheme.points(intervals.pieces(own, plan.count, curve.size, recipe_), rules, plan.positions(),
                  out);
  } else if (plan.at_knots) {
    kernels<T>().write_samples(curve.fields.y + plan.first_interval,
                               {out.data + plan.first_target, plan.target_count, out.past_cache});
  } else if (const Index count = plan.interval_count; count > 0) {
    const auto range = intervals.range(curve, plan.first_interval, count, recipe_, no_lines<T>);
    scheme.along(intervals.pieces(range, count, curve.size, recipe_), rules, plan.places.data(),
                 plan.positions(),
                 {out.data + plan.first_target, plan.target_count, out.past_cache});
  }
  if (plan.stray_count == 0) return;
  evaluate_strays(curve, plan, recipe_, targets_.options, intervals,
                  [&](Index j, T result) { out.data[j] = result; });
}

#define RS_INSTANTIATE(X, T) template class RowEvaluator<X, T>;
RS_FOR_HOST_TYPES(RS_INSTANTIATE)
#undef RS_INSTANTIATE

}  // namespace ratspline::cpu
