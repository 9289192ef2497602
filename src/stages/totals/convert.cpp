#include "stages/totals/convert.hpp"

#include <algorithm>

#include "stages/totals/worker.hpp"

namespace ratspline::stages::totals {
namespace {

/// A point here takes about as long as this many of an instant series.
constexpr Index slowness = 8;

/// Every period that a target covers is added up.
constexpr axis::Exact most_periods = 4096;

/// Why the targets cannot be served, if they cannot, without the series.
std::optional<Problem> targets_fault(const axis::Cells& cells, const Edges& edges,
                                     Outside outside) {
  const auto fault = [&](const char* cause, axis::Exact q) {
    return Problem{0, Status::invalid, cause, axis::coordinate_of(q, edges.type()),
                   math::missing<double>};
  };
  const axis::Exact first = edges[0];
  const axis::Exact last = edges[edges.size()];
  if (cells.period() > 0) {
    for (const axis::Exact q : {first, last}) {
      if (std::abs(q - cells.edge(1)) < cells.narrowest() * 0x1p40L) continue;
      return fault("the target lies too many periods from the samples", q);
    }
    for (Index j = 0; last - first > most_periods * cells.period() && j < edges.size(); ++j) {
      if (edges[j + 1] - edges[j] <= most_periods * cells.period()) continue;
      return fault("the target's interval is longer than 4096 periods", edges[j]);
    }
  } else if (outside == Outside::error) {
    const char* const cause = "the target's interval reaches outside the samples' intervals";
    if (first + edges.tolerance(cells, first) < cells.edge(1)) return fault(cause, first);
    if (last > cells.edge(2 * cells.stamps().size()) + edges.tolerance(cells, last))
      return fault(cause, last);
  }
  return {};
}

}  // namespace

void convert(const IntervalBatch& batch, const Conversion& conversion, const Execution& execution,
             Report& report) {
  report.backend = execution.backend;
  if (batch.size() == 0) return;
  const auto edges_of = [&](Index series) {
    return Edges(conversion.targets, series, conversion.results.length(series),
                 batch.setup().spacing.stamp);
  };
  const bool shared = conversion.targets.layout().count() == 1 &&
                      (conversion.results.offsets() == nullptr || batch.size() == 1);
  const std::optional<Edges> shared_edges = shared ? std::optional(edges_of(0)) : std::nullopt;
  const core::Threads threads(
      {.threads = execution.backend == Backend::cuda ? 1 : execution.threads});
  core::Reporter reporter(report);

  const auto convert_group = [&](Group group, const Edges& edges, Worker& worker) {
    const std::shared_ptr<const axis::Cells> cells = batch.cells(group.first);
    const Status* const status = report.status.data() + group.first;
    const auto any_ok = [&] { return std::count(status, status + group.count, Status::ok) > 0; };
    std::optional<Problem> fault;
    if (any_ok() && edges.size() > 0)
      fault = targets_fault(*cells, edges, conversion.options.outside);
    for (Index k = 0; fault && k < group.count; ++k) {
      fault->series = group.first + k;
      if (status[k] == Status::ok) reporter.fail(*fault);
    }
    if (!any_ok()) {
      return worker.deliver_missing(group, conversion.results.length(group.first), std::identity());
    }
    const std::span<const Index> left_out = edges.left_out();
    worker.deliver_missing(group, std::ssize(left_out), [&](Index j) { return left_out[j]; });
    const Index blocks = (edges.size() + Worker::block_targets - 1) / Worker::block_targets;
    if (blocks == 1) return worker.run(*cells, edges, group, 0);
    threads.for_parts(blocks, 2, [&](Index begin, Index end) {
      Worker own(batch, conversion, execution, report);
      for (Index block = begin; block < end; ++block) own.run(*cells, edges, group, block);
      reporter.took(own.paths);
    });
  };
  const Index work =
      core::total_of(batch.samples().y.layout()) + core::total_of(conversion.results);
  batch.for_ranges(shared, slowness * work, threads, [&](Index begin, Index end, Index step) {
    Worker worker(batch, conversion, execution, report);
    for (Index first = begin; first < end; first += step) {
      const Group group{first, std::min(step, end - first)};
      if (shared) {
        convert_group(group, *shared_edges, worker);
      } else {
        convert_group(group, edges_of(first), worker);
      }
    }
    reporter.took(worker.paths);
  });
}

}  // namespace ratspline::stages::totals
