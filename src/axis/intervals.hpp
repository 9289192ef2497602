// The intervals that samples stand for, as Cells has them, for those who plan or draw results.
#pragma once

#include <ratspline/options.hpp>
#include <vector>

#include "axis/cells.hpp"

namespace ratspline::axis {

/// The options' stamp, max_gap and period, in steps of x. Throws InvalidArgument.
[[nodiscard]] Spacing spacing_of(const FitOptions& options, Type x_type);

struct StampInterval {
  Exact start = 0;
  Exact end = 0;
};

/// The interval of each sample of a series, in the samples' order; NaN where x is missing. A series
/// that Cells refuses gets those of its stamps alone, so that it can still be drawn.
[[nodiscard]] std::vector<StampInterval> intervals_of(const Samples& samples, Index series,
                                                      const Spacing& spacing);

/// What one or more series cover: from the least x to the greatest, or for totals and means from
/// the start of the first interval to the end of the last.
struct SampleRange {
  Exact low = math::infinity<Exact>;
  Exact high = -math::infinity<Exact>;
  Index samples = 0;         ///< In the longest series.
  Exact first_interval = 0;  ///< The length of the one that starts at `low`.
  bool from_failed = false;  ///< Cells refuses every series, so their stamps alone were read.

  [[nodiscard]] bool empty() const { return !(low <= high); }

  /// Widens it to cover other series too.
  void include(const SampleRange& other);
};

/// That of all rows of x.
[[nodiscard]] SampleRange range_of_x(const View& x);

/// That of the intervals of all rows of x. It reads x, starts and ends.
[[nodiscard]] SampleRange range_of_intervals(const Samples& samples, const Spacing& spacing);

}  // namespace ratspline::axis
