// Targets and lengths as typed, in the units of a table's x.
#pragma once

#include <optional>
#include <vector>

#include "axis/targets.hpp"
#include "formats/batch.hpp"
#include "formats/request.hpp"

namespace ratspline::formats {

using axis::max_targets, axis::Targets;

/// The most values in one text output.
inline constexpr Index max_text_values = 2'000'000'000;

/// Refuses more targets in one series than memory holds, with their results in so many columns.
void check_memory_for(Index targets, Index columns);

/// What a message calls one result's place.
[[nodiscard]] inline const char* target_word(ratspline::Values values) {
  return values == ratspline::Values::instant ? "target" : "target's whole interval";
}

/// A TargetRequest in the unit and type of x.
struct ParsedTargets {
  std::optional<axis::TargetStep> step{};
  std::optional<Index> points{};
  Positions at{};
  std::optional<Coordinate> from{};
  std::optional<Coordinate> to{};
};

/// Reads the targets as times if the batch has them, and as numbers otherwise.
[[nodiscard]] ParsedTargets parse_targets(const FileRequest& request, const Batch& batch);

/// Reads one value of `option` as a positive distance along the batch's x.
[[nodiscard]] double read_span(std::string_view text, std::string_view option, const Batch& batch);

/// Whether a target or a length along x is a time rather than a number, or dates have an order.
[[nodiscard]] bool mentions_time(const FileRequest& request);

/// Whether the targets are the x column itself, as in `fill`, and no length says what it holds.
[[nodiscard]] bool prefers_times(const FileRequest& request);

/// The targets and ends that can be read as times.
[[nodiscard]] std::vector<axis::Instant> mentioned_times(const FileRequest& request);

}  // namespace ratspline::formats
