// The intervals that totals and means stand for: those of the samples, and those of the results.
#pragma once

#include <optional>
#include <ratspline/options.hpp>
#include <vector>

#include "formats/batch.hpp"

namespace ratspline::formats {

/// It holds every double and every 64-bit integer.
using Exact = long double;

struct Interval {
  Exact start = 0;
  Exact end = 0;
};

/// What a message calls one result's place.
[[nodiscard]] inline const char* target_word(Values values) {
  return values == Values::instant ? "target" : "target's whole interval";
}

/// One row of a view, with NaN for what is missing.
[[nodiscard]] std::vector<Exact> exact_row(const View& view, Index row);

/// The interval of each x, as the library reads stamps. NaN for a missing x.
[[nodiscard]] std::vector<Interval> intervals_around(const std::vector<Exact>& x, Stamp stamp,
                                                     std::optional<Exact> period = {});

/// The interval of each sample of a series: from its bounds, or else from its x.
[[nodiscard]] std::vector<Interval> intervals_of(const Samples& samples, Index series, Stamp stamp,
                                                 std::optional<Exact> period);

/// From the first start to the last end; 0 to 0 if there is no interval.
[[nodiscard]] Interval hull(const std::vector<Interval>& intervals);

/// What --step or --points asks of the results' intervals, in the unit of x.
struct Tiling {
  Stamp stamp = Stamp::end;
  Exact step = 0;    ///< 0 for --points.
  Exact origin = 0;  ///< One of the step's multiples.
  std::optional<Exact> from{};
  std::optional<Exact> to{};
  double rounding = 0;  ///< Of x, relative to its size.
};

/// The range in which to place multiples of the step, or points. Each is an edge plus `shift`.
struct Grid {
  Exact low = 0;
  Exact high = 0;
  Exact shift = 0;

  bool operator==(const Grid&) const = default;
};

[[nodiscard]] Grid lay_grid(const Tiling& tiling, const std::vector<Interval>& samples,
                            std::optional<Exact> period);

struct Targets {
  formats::Positions x{};  ///< As they are written.
  /// As the library takes them: the same, or the edges of their intervals, which are one more.
  formats::Positions evaluated{};
};

/// The intervals between a grid's points.
[[nodiscard]] Targets tile(formats::Positions points, Exact shift, Stamp stamp);

}  // namespace ratspline::formats
