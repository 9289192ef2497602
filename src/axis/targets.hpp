// Where results are wanted: at a step's multiples or at evenly spaced points, and for totals and
// means over the intervals between them.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "axis/intervals.hpp"
#include "axis/option_names.hpp"
#include "axis/positions.hpp"
#include "axis/step.hpp"

namespace ratspline::axis {

struct Targets {
  Positions x{};  ///< The results' coordinate.
  /// As the library takes them: the same up to rounding, or the edges of the results' intervals,
  /// which are one more.
  Positions evaluated{};
};

/// What a call asks of its targets, in the units of x. A list has neither a step nor points.
struct TargetOptions {
  OptionNames names{};
  Type x_type = Type::f64;  ///< As x was stored, which tells how it was rounded.
  Values values = Values::instant;
  Spacing spacing{};
  std::optional<TargetStep> step{};
  std::optional<Index> points{};
  std::optional<Exact> from{};
  std::optional<Exact> to{};
};

/// range_of_x, or for totals and means range_of_intervals.
[[nodiscard]] SampleRange range_of(const Samples& samples, const TargetOptions& options);

[[noreturn]] void refuse_empty_range(const OptionNames& names);

/// The targets that a step or a number of points gives, which are counted before any is made.
class TargetGrid {
 public:
  /// No targets.
  TargetGrid() = default;

  /// Throws InvalidArgument.
  TargetGrid(const TargetOptions& options, const SampleRange& samples);

  /// The number of results.
  [[nodiscard]] Index size() const;

  /// The range that was searched: the samples', or the options' own.
  [[nodiscard]] Exact low() const { return low_; }
  [[nodiscard]] Exact high() const { return high_; }

  /// Targets::evaluated, before snapped() has moved any.
  [[nodiscard]] Positions points() const;

  /// Targets::x for totals and means.
  [[nodiscard]] Positions stamps() const;

  [[nodiscard]] Targets make() const;

  /// Whether both give the same targets.
  [[nodiscard]] bool same(const TargetGrid& other) const;

 private:
  void place_instants(const TargetOptions& options, const SampleRange& samples);
  void place_intervals(const TargetOptions& options, const SampleRange& samples);
  void limit_stamps(const TargetOptions& options);
  [[nodiscard]] Index count_points() const { return multiples_ ? multiples_->size() : spread_; }
  [[nodiscard]] Positions unshifted_points() const;

  bool in_ticks_ = false;
  std::optional<Stamp> stamp_;  // For totals and means.
  Exact low_ = 0;
  Exact high_ = 0;
  std::optional<Multiples> multiples_;
  Index spread_ = 0;  // Without a step, the number of points from low to high.
  Exact shift_ = 0;   // How far each edge lies before its multiple.
  bool even_ = true;
};

/// The stamps of the intervals between edges that rise or fall.
[[nodiscard]] Positions stamps_between(const Positions& edges, Stamp stamp);

/// Two for each result of totals or means, as CF's bounds have them: the edges around it.
[[nodiscard]] Positions bounds_between(const Positions& edges);

/// The same where the targets are listed stamps, in the direction of the list.
[[nodiscard]] Positions bounds_around(const Positions& stamps, Stamp stamp);

/// Moves each point that differs from a sample's x by rounding alone onto that x, as 0.1 onto its
/// f32; for totals and means, onto an edge of the samples' intervals. Unless the samples have one
/// row of x, only the ends of their range count. Nothing if no point moves.
[[nodiscard]] std::optional<std::vector<double>> snapped(std::span<const double> points,
                                                         const Samples& samples,
                                                         const SampleRange& range,
                                                         const TargetOptions& options);

/// The same in place. Returns whether any point has moved.
bool snap(Positions& points, const Samples& samples, const SampleRange& range,
          const TargetOptions& options);

}  // namespace ratspline::axis
