// The targets of each group of a batch, which are counted before any is made.
#pragma once

#include <optional>
#include <vector>

#include "formats/targets.hpp"

namespace ratspline::formats {

class GroupTargets {
 public:
  /// As the targets asked for and each group's samples call for. The batch must outlive it. Throws
  /// if a group has too many.
  GroupTargets(const Batch& batch, const FitOptions& options, ParsedTargets parsed);

  /// The same for all groups.
  explicit GroupTargets(Targets fixed) : fixed_(std::move(fixed)) {}

  [[nodiscard]] Index count(Index group) const;
  [[nodiscard]] bool same(Index group, Index other) const;
  [[nodiscard]] Targets make(Index group) const;

  /// The decimals of a second that the finest target needs, so that all times look alike.
  [[nodiscard]] int decimals(const axis::TimeAxis& time) const;

 private:
  struct Group {
    axis::SampleRange range{};
    axis::TargetGrid grid{};  ///< Empty under a list.
    bool snaps = false;       ///< Whether any target moves onto one of its samples.
  };

  [[nodiscard]] Samples samples_of(Index group) const;
  void find_snapping_groups();

  const Batch* batch_ = nullptr;
  axis::TargetOptions options_;
  std::optional<Targets> fixed_;
  std::vector<Group> groups_;  // Empty where no target depends on the samples.
};

}  // namespace ratspline::formats
