// `resample` to text: a block of groups at a time, so that memory does not grow with the output.
#include <tbb/parallel_for.h>

#include <cmath>
#include <ratspline/spline.hpp>

#include "cli/commands.hpp"
#include "io/error.hpp"
#include "io/text/writer.hpp"

namespace ratspline::cli {
namespace {

// Enough values to share among threads; few enough that the buffers are soon used again.
constexpr Index block_values = 1 << 19;

struct Extent {
  Coordinate low{};
  Coordinate high{};
  Index targets = 0;
};

/// The range of x over a group's samples; over its rows if it has none.
template <class X, class Y>
Extent extent_of(const io::Batch& batch, const std::vector<X>& x, const std::vector<Y>& y,
                 Index group) {
  X low = std::numeric_limits<X>::max();
  X high = std::numeric_limits<X>::lowest();
  for (const bool holes_too : {false, true}) {
    for (Index series = group * batch.columns(); series < (group + 1) * batch.columns(); ++series) {
      const Index shift = batch.x_start(series) - batch.offsets[series];
      for (Index i = batch.offsets[series]; i < batch.offsets[series + 1]; ++i) {
        if (std::isnan(y[i]) && !holes_too) continue;
        low = std::min(low, x[i + shift]);
        high = std::max(high, x[i + shift]);
      }
    }
    if (low <= high) return {low, high};
  }
  return {X{0}, X{0}};
}

std::vector<Extent> plan_extents(const io::Batch& batch, const TargetPlan& plan) {
  std::vector<Extent> extents(batch.groups());
  tbb::parallel_for(Index{0}, batch.groups(), [&](Index group) {
    Extent& extent = extents[group];
    extent = std::visit([&](const auto& x, const auto& y) { return extent_of(batch, x, y, group); },
                        batch.x, batch.y);
    extent.targets = count_targets(plan, extent.low, extent.high);
  });
  return extents;
}

Index count_rows(const std::vector<Extent>& extents, Index columns) {
  Index rows = 0;
  Index longest = 0;
  for (const Extent& extent : extents) {
    rows += extent.targets;
    longest = std::max(longest, extent.targets);
  }
  if (longest > max_targets / columns || rows > max_text_values / columns) {
    throw io::Error(
        "the targets (--step, --points or --at) would give {} rows of {}; the limits are {} "
        "values, and {} for one --by group",
        rows, io::counted(columns, "value"), max_text_values, max_targets);
  }
  return rows;
}

/// The decimals of a second that the finest target needs, so that all times look alike.
int time_decimals(const io::Batch& batch, const TargetPlan& plan,
                  const std::vector<Extent>& extents) {
  if (!batch.time) return 0;
  if (plan.step) return batch.time->decimals(std::get<std::int64_t>(*plan.step));
  int decimals = 0;
  for (const Extent& extent : extents) {
    const io::Positions targets = make_targets(plan, extent.low, extent.high);
    for (const std::int64_t ticks : std::get<std::vector<std::int64_t>>(targets)) {
      decimals = std::max(decimals, batch.time->decimals(ticks));
    }
    if (!plan.points || decimals == 9) break;
  }
  return decimals;
}

/// Makes `block` hold the targets of the groups from `first` on, and room for their results.
void next_block(const io::Batch& batch, const TargetPlan& plan, const std::vector<Extent>& extents,
                Index first, io::Batch& block) {
  const Index columns = batch.columns();
  block.keys.clear();
  block.offsets.assign(1, 0);
  block.shared_x = true;
  for (Index group = first; group < batch.groups(); ++group) {
    const Extent& extent = extents[group];
    if (group > first && block.offsets.back() + extent.targets * columns > block_values) break;
    const bool own_range = (!plan.from && extent.low != extents[first].low) ||
                           (!plan.to && extent.high != extents[first].high);
    if (own_range && (plan.step || plan.points)) block.shared_x = false;
    block.keys.push_back(batch.keys[group]);
    for (Index i = 0; i < columns; ++i)
      block.offsets.push_back(block.offsets.back() + extent.targets);
  }
  std::visit([&](auto& y) { y.resize(block.offsets.back()); }, block.y);
  if (block.shared_x) {
    block.x = make_targets(plan, extents[first].low, extents[first].high);
    return;
  }
  const auto lay_out = [&]<class X>(std::vector<X>& x) {
    x.clear();
    for (Index group = first; group < first + block.groups(); ++group) {
      const auto targets =
          std::get<std::vector<X>>(make_targets(plan, extents[group].low, extents[group].high));
      for (Index i = 0; i < columns; ++i) x.insert(x.end(), targets.begin(), targets.end());
    }
  };
  std::visit(lay_out, block.x);
}

void evaluate_block(const Request& request, const Job& job, Index first_series, io::Batch& block,
                    Summary& summary) {
  const Samples samples = job.batch.samples(first_series, first_series + block.size());
  const Samples results = block.samples();
  const MutableView out =
      std::visit([&](auto& y) { return MutableView(y.data(), results.y.layout()); }, block.y);
  const Report report =
      resample(samples, results.x, out, job.options, request.evaluate, request.execution);
  summary.lap("resample", block.offsets.back());
  summary.add(report, [&](Problem problem) {
    problem.series += first_series;
    return describe(job.batch, problem);
  });
  if (!request.validate) return;
  const Spline spline = fit(samples, job.options, request.execution);
  summary.add(spline.validate(results.x, results.y, request.evaluate, request.execution),
              [&](Index series) { return block.name(series); });
  summary.lap("validate", block.offsets.back());
}

}  // namespace

int run_resample(const Request& request, const Job& job, const TargetPlan& plan, Summary& summary) {
  const io::Batch& batch = job.batch;
  const std::vector<Extent> extents = plan_extents(batch, plan);
  const Index rows = count_rows(extents, batch.columns());
  const int decimals = time_decimals(batch, plan, extents);

  io::Batch block{batch.source, batch.key_names, {}, batch.x_name, batch.value_names, batch.time};
  std::visit([&]<class X>(const X&) { block.x = X(); }, batch.x);
  std::visit([&]<class Y>(const Y&) { block.y = Y(); }, batch.y);
  io::TextOutput output(request.output);
  io::Progress progress("resampling", rows);
  for (Index group = 0; group < batch.groups(); group += block.groups()) {
    next_block(batch, plan, extents, group, block);
    evaluate_block(request, job, group * batch.columns(), block, summary);
    if (group == 0) io::write_header(output, block);
    io::write_rows(output, block, decimals, progress);
    summary.lap("write", block.offsets.back());
  }
  output.commit();
  summary.lap("write", 0);
  if (rows == 0) io::note("warning: no target lies within the range of x; see --step and --from");
  return summary.finish(io::counted(rows, "row") + " written");
}

}  // namespace ratspline::cli
