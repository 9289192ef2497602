// The length of a period, and where its seam lies.
#pragma once

#include <algorithm>

#include "axis/exact.hpp"
#include "core/message.hpp"

namespace ratspline::axis {

/// FitOptions::period in steps of x, or 0. Throws InvalidArgument.
inline Exact period_of(const FitOptions& options, Type x_type) {
  if (!options.period) return 0;
  const double steps = *options.period / options.x_unit;
  if (x_type != Type::i64) {
    if (!std::isnormal(steps))
      core::refuse("period ", *options.period, " is out of range for x_unit");
    return steps;
  }
  // A quotient of doubles misses a long period's ticks, so a round number of them is preferred.
  for (Exact round = 1e18L; round >= 1 && steps < 0x1p62; round /= 10) {
    const Exact ticks = std::round(steps / round) * round;
    if (ticks > 0 && std::abs(ticks - steps) <= 2 * math::eps<double> * steps) return ticks;
  }
  core::refuse("period must be a whole number of ticks of x below 2^62, not ", steps);
}

/// How far apart two x from `first` to `last` may be, and still be one place on a repeated axis.
inline Exact seam_slack(Exact first, Exact last, Exact period, Type x_type) {
  return slack_of(x_type) * std::max({-first, last, period});
}

/// Whether x from `first` to `last` comes round to its first place again.
inline bool reaches_seam(Exact first, Exact last, Exact period, Type x_type) {
  return last - first >= period - seam_slack(first, last, period, x_type);
}

}  // namespace ratspline::axis
