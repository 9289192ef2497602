// A fitted series as points to draw.
#pragma once

#include <ratspline/spline.hpp>

#include "plot/trace.hpp"

namespace ratspline::cli {

/// A figure's x is a double that counts from an origin, so that ticks keep their differences.
struct Frame {
  Index origin = 0;
  plot::Span span{};

  /// NaN for a missing x.
  [[nodiscard]] double place(const Coordinate& x) const;
};

struct Tracing {
  Type type = Type::f64;  ///< The fit's precision.
  Values values = Values::instant;
  double interval = 1;  ///< Totals are drawn as those over this much x.
  std::optional<double> circular{};
};

/// Evaluates a batch of one series at every sample, between any two, and in every pixel column.
[[nodiscard]] plot::Trace trace_curve(const Spline& spline, const Frame& frame,
                                      const Tracing& tracing, const Execution& execution);

}  // namespace ratspline::cli
