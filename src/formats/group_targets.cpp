#include "formats/group_targets.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "formats/error.hpp"

namespace ratspline::formats {
namespace {

using Tick = std::int64_t;

std::optional<Exact> exact(const std::optional<Coordinate>& x) {
  if (!x) return {};
  return std::visit([](auto number) { return static_cast<Exact>(number); }, *x);
}

/// The range of x over a group's samples; over its rows if it has none.
template <class X, class Y>
Grid range_of(const formats::Batch& batch, const std::vector<X>& x, const std::vector<Y>& y,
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
    if (low <= high) return {static_cast<Exact>(low), static_cast<Exact>(high)};
  }
  return {};
}

}  // namespace

GroupTargets::GroupTargets(const formats::Batch& batch, const FitOptions& options, TargetPlan plan)
    : plan_(std::move(plan)) {
  if (!plan_.step && !plan_.points) {
    fixed_ = {plan_.at, plan_.at};
    return;
  }
  if (options.values != Values::instant) {
    tiling_ = {.stamp = options.stamp,
               .step = exact(plan_.step).value_or(0),
               .from = exact(std::exchange(plan_.from, {})),
               .to = exact(std::exchange(plan_.to, {})),
               .rounding = batch.time ? 0 : std::numeric_limits<double>::epsilon()};
    if (plan_.points) ++*plan_.points;
  }
  grids_.resize(batch.groups());
  counts_.resize(batch.groups());
  tbb::parallel_for(Index{0}, batch.groups(), [&](Index group) {
    const auto [low, high] = ends(grids_[group] = grid_of(batch, group));
    const Index points = tiling_ && low == high ? 0 : count_targets(plan_, low, high);
    counts_[group] = std::max<Index>(points - (tiling_ ? 1 : 0), 0);
  });
}

Grid GroupTargets::grid_of(const formats::Batch& batch, Index group) const {
  const std::optional<Exact> period = exact(plan_.period);
  if (tiling_) {
    const Index series = group * batch.columns();
    const Samples samples = batch.samples(series, series + 1);
    return lay_grid(*tiling_, intervals_of(samples, 0, tiling_->stamp, period), period);
  }
  Grid grid = std::visit([&](const auto& x, const auto& y) { return range_of(batch, x, y, group); },
                         batch.x, batch.y);
  if (period && plan_.step) {
    const double rounding = batch.time ? 0 : std::numeric_limits<double>::epsilon();
    grid.high =
        std::max(grid.high, just_before_seam(grid.low, *period, *exact(plan_.step), rounding));
  }
  return {exact(plan_.from).value_or(grid.low), exact(plan_.to).value_or(grid.high)};
}

std::pair<Coordinate, Coordinate> GroupTargets::ends(const Grid& grid) const {
  if (std::holds_alternative<std::vector<double>>(plan_.at)) {
    return {static_cast<double>(grid.low), static_cast<double>(grid.high)};
  }
  if (std::max({-grid.low, grid.high, grid.high - grid.low}) >= std::numeric_limits<Tick>::max()) {
    throw formats::Error("the targets reach too far in time; give --from and --to");
  }
  return {static_cast<Tick>(std::ceil(grid.low)), static_cast<Tick>(std::floor(grid.high))};
}

Index GroupTargets::count(Index group) const {
  return fixed_ ? formats::view_of(fixed_->x).layout().length(0) : counts_[group];
}

bool GroupTargets::same(Index group, Index other) const {
  return fixed_ || grids_[group] == grids_[other];
}

Targets GroupTargets::make(Index group) const {
  if (fixed_) return *fixed_;
  const auto [low, high] = ends(grids_[group]);
  // A plan with a step or points lists nothing, so `at` is no points of the right type.
  formats::Positions points = counts_[group] == 0 ? plan_.at : make_targets(plan_, low, high);
  if (tiling_) return tile(std::move(points), grids_[group].shift, tiling_->stamp);
  return {points, std::move(points)};
}

int GroupTargets::decimals(const axis::TimeAxis& time) const {
  if (plan_.step) {
    const Tick step = std::get<Tick>(*plan_.step);
    const bool halves = tiling_ && tiling_->stamp == Stamp::middle;
    return std::max(time.decimals(step), halves ? time.decimals(step / 2) : 0);
  }
  int decimals = 0;
  for (Index group = 0; group < (fixed_ ? 1 : std::ssize(grids_)) && decimals < 9; ++group) {
    const Targets targets = make(group);
    for (const Tick ticks : std::get<std::vector<Tick>>(targets.x)) {
      decimals = std::max(decimals, time.decimals(ticks));
    }
  }
  return decimals;
}

}  // namespace ratspline::formats
