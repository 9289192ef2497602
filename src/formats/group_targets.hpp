// The targets of each group of a batch, which are counted before any is made.
#pragma once

#include <optional>
#include <vector>

#include "formats/intervals.hpp"
#include "formats/targets.hpp"

namespace ratspline::formats {

class GroupTargets {
 public:
  /// As the plan and each group's samples call for. Throws past max_targets.
  GroupTargets(const formats::Batch& batch, const FitOptions& options, TargetPlan plan);

  /// The same for all groups.
  explicit GroupTargets(Targets fixed) : fixed_(std::move(fixed)) {}

  [[nodiscard]] Index count(Index group) const;
  [[nodiscard]] bool same(Index group, Index other) const;
  [[nodiscard]] Targets make(Index group) const;

  /// The decimals of a second that the finest target needs, so that all times look alike.
  [[nodiscard]] int decimals(const axis::TimeAxis& time) const;

 private:
  [[nodiscard]] Grid grid_of(const formats::Batch& batch, Index group) const;
  [[nodiscard]] std::pair<Coordinate, Coordinate> ends(const Grid& grid) const;

  std::optional<Targets> fixed_;
  TargetPlan plan_;
  std::optional<Tiling> tiling_;  // For totals and means.
  std::vector<Grid> grids_;
  std::vector<Index> counts_;
};

}  // namespace ratspline::formats
