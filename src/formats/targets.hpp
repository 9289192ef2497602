// Where `resample` evaluates.
#pragma once

#include <optional>
#include <vector>

#include "formats/batch.hpp"
#include "formats/request.hpp"

namespace ratspline::formats {

/// The most targets in one series, and the most values in one text output.
inline constexpr Index max_targets = 200'000'000;
inline constexpr Index max_text_values = 2'000'000'000;

/// A TargetRequest in the unit and type of x.
struct TargetPlan {
  std::optional<Coordinate> step{};
  std::optional<Index> points{};
  formats::Positions at{};
  std::optional<Coordinate> from{};
  std::optional<Coordinate> to{};
  std::optional<Coordinate> period{};
};

/// Reads the targets as times if the batch has them, and as numbers otherwise.
[[nodiscard]] TargetPlan plan_targets(const FileRequest& request, const formats::Batch& batch);

/// Reads one value of `option` as an x of the batch.
[[nodiscard]] Coordinate read_position(std::string_view text, std::string_view option,
                                       const FileRequest& request, const formats::Batch& batch);

/// Reads one value of `option` as a positive distance along the batch's x.
[[nodiscard]] Coordinate read_span(std::string_view text, std::string_view option,
                                   const formats::Batch& batch);

/// Whether a target or a length along x is a time rather than a number, or dates have an order.
[[nodiscard]] bool mentions_time(const FileRequest& request);

/// Whether the targets are the x column itself, as in `fill`, and no length says what it holds.
[[nodiscard]] bool prefers_times(const FileRequest& request);

/// The targets and ends that can be read as times.
[[nodiscard]] std::vector<axis::Instant> mentioned_times(const FileRequest& request);

/// Where a step's multiples end on an axis that repeats: short of the first sample's return.
/// `rounding` is that of x, relative to its size; 0 for integers.
[[nodiscard]] long double just_before_seam(long double first, long double period, long double step,
                                           double rounding);

/// The number of targets for samples from `low` to `high`. Throws past max_targets.
[[nodiscard]] Index count_targets(const TargetPlan& plan, Coordinate low, Coordinate high);

/// Those targets: `at` in its own order, the others rising. Throws past max_targets.
[[nodiscard]] formats::Positions make_targets(const TargetPlan& plan, Coordinate low,
                                              Coordinate high);

}  // namespace ratspline::formats
