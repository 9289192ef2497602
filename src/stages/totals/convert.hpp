// From the samples' intervals to the targets'.
#pragma once

#include <functional>

#include "core/reporter.hpp"
#include "stages/totals/batch.hpp"

namespace ratspline::stages::totals {

/// Some results of a group of series, a row for each.
struct Delivery {
  /// A column, and a position in the caller's row that it belongs in.
  struct Slot {
    Index column;
    Index position;
  };

  Group group;
  std::span<const Slot> slots;
  Index pitch;
  const double* values;
  const double* scales;  ///< What each value's rounding is measured against, where wanted.
};

struct Conversion {
  const View& targets;
  const Layout& results;
  EvaluateOptions options;
  bool wants_scales;
  std::function<void(const Delivery&)> deliver;  ///< Called from many threads.
};

/// Delivers every result once. `report` is that of IntervalBatch::screen, and takes the problems
/// that the targets add.
void convert(const IntervalBatch& batch, const Conversion& conversion, const Execution& execution,
             Report& report);

}  // namespace ratspline::stages::totals
