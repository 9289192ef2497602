// What a job of totals or means asks of the rate and of the intervals.
#pragma once

#include "axis/cells.hpp"
#include "core/job.hpp"
#include "math/totals.hpp"

namespace ratspline::stages::totals {

/// Throws InvalidArgument.
math::RateLimits limits_of(const Constraints& constraints, Values values, Type y_type);

struct RateSetup {
  /// Throws InvalidArgument.
  explicit RateSetup(const core::Job& job);

  bool totals() const { return options.values == Values::totals; }

  FitOptions options;
  math::RateLimits limits;
  axis::Spacing spacing;
};

}  // namespace ratspline::stages::totals
