#include "formats/group_targets.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "formats/option_names.hpp"

namespace ratspline::formats {
namespace {

/// The range of x over a group's rows that have a value; over all its rows if none has.
template <class X, class Y>
axis::SampleRange range_of_values(const Batch& batch, const std::vector<X>& x,
                                  const std::vector<Y>& y, Index group) {
  const Index first = group * batch.columns();
  X low = std::numeric_limits<X>::max();
  X high = std::numeric_limits<X>::lowest();
  for (Index series = first; series < first + batch.columns(); ++series) {
    const Index shift = batch.x_start(series) - batch.offsets[series];
    for (Index i = batch.offsets[series]; i < batch.offsets[series + 1]; ++i) {
      if (std::isnan(y[i])) continue;
      low = std::min(low, x[i + shift]);
      high = std::max(high, x[i + shift]);
    }
  }
  if (low > high) return axis::range_of_x(batch.samples(first, first + 1).x);
  return {static_cast<axis::Exact>(low), static_cast<axis::Exact>(high),
          batch.offsets[first + 1] - batch.offsets[first]};
}

}  // namespace

GroupTargets::GroupTargets(const Batch& batch, const FitOptions& options, ParsedTargets parsed)
    : batch_(&batch) {
  const Type type = batch.time ? Type::i64 : Type::f64;
  options_ = {option_names, type,         options.values, axis::spacing_of(options, type),
              parsed.step,  parsed.points};
  if (parsed.from) options_.from = axis::exact_of(*parsed.from);
  if (parsed.to) options_.to = axis::exact_of(*parsed.to);
  if (!parsed.step && !parsed.points) fixed_ = {parsed.at, std::move(parsed.at)};
  if (fixed_ && batch.time) return;

  groups_.resize(batch.groups());
  tbb::parallel_for(Index{0}, batch.groups(), [&](Index index) {
    Group& group = groups_[index];
    const auto of_values = [&](const auto& x, const auto& y) {
      return range_of_values(batch, x, y, index);
    };
    group.range = options.values == ratspline::Values::instant
                      ? std::visit(of_values, batch.x, batch.y)
                      : axis::range_of(samples_of(index), options_);
    if (!fixed_) group.grid = axis::TargetGrid(options_, group.range);
  });

  Index rows = 0;
  Index longest = 0;
  for (Index group = 0; group < batch.groups(); ++group) {
    rows += count(group);
    longest = std::max(longest, count(group));
  }
  // So large an output is about to be refused, which should take no time.
  if (rows > max_text_values / batch.columns()) return;
  check_memory_for(longest, batch.columns());
  if (!batch.time) find_snapping_groups();
}

Samples GroupTargets::samples_of(Index group) const {
  const Index series = group * batch_->columns();
  return batch_->samples(series, series + 1);
}

void GroupTargets::find_snapping_groups() {
  if (groups_.size() == 1) {  // It has no other to share its targets with.
    groups_[0].snaps = true;
    return;
  }
  tbb::parallel_for(Index{0}, std::ssize(groups_), [&](Index index) {
    Group& group = groups_[index];
    Positions points = fixed_ ? fixed_->x : group.grid.points();
    group.snaps = axis::snap(points, samples_of(index), group.range, options_);
  });
}

Index GroupTargets::count(Index group) const {
  return fixed_ ? view_of(fixed_->x).layout().length(0) : groups_[group].grid.size();
}

bool GroupTargets::same(Index group, Index other) const {
  if (groups_.empty() || group == other) return true;
  const Group& a = groups_[group];
  const Group& b = groups_[other];
  return !a.snaps && !b.snaps && a.grid.same(b.grid);
}

Targets GroupTargets::make(Index group) const {
  Targets targets = fixed_ ? *fixed_ : groups_[group].grid.make();
  if (!groups_.empty() && groups_[group].snaps) {
    axis::snap(targets.evaluated, samples_of(group), groups_[group].range, options_);
  }
  return targets;
}

int GroupTargets::decimals(const axis::TimeAxis& time) const {
  if (options_.step) {
    // Only the part below a second counts, and that of half the step.
    const axis::Exact two_seconds = 2 * static_cast<axis::Exact>(time.ticks_per_second);
    const auto step = static_cast<Index>(std::fmod(options_.step->length(), two_seconds));
    const bool halves =
        options_.values != ratspline::Values::instant && options_.spacing.stamp == Stamp::middle;
    return std::max(time.decimals(step), halves ? time.decimals(step / 2) : 0);
  }
  int decimals = 0;
  for (Index group = 0; group < (fixed_ ? 1 : std::ssize(groups_)) && decimals < 9; ++group) {
    const Targets targets = make(group);
    for (const Index ticks : std::get<std::vector<Index>>(targets.x)) {
      decimals = std::max(decimals, time.decimals(ticks));
    }
  }
  return decimals;
}

}  // namespace ratspline::formats
