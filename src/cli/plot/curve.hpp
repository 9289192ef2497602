// A fitted series as points to draw.
#pragma once

#include <ratspline/spline.hpp>

#include "io/svg/trace.hpp"

namespace ratspline::cli {

/// A figure's x is a double that counts from an origin, so that ticks keep their differences.
struct Frame {
  Index origin = 0;
  io::svg::Span span{};

  /// NaN for a missing x.
  [[nodiscard]] double place(const Coordinate& x) const;
};

/// Evaluates a batch of one series at every sample, between any two, and in every pixel column.
/// `type` is the fit's precision.
[[nodiscard]] io::svg::Trace trace_curve(const Spline& spline, Type type, const Frame& frame,
                                         Outside outside, const Execution& execution);

}  // namespace ratspline::cli
