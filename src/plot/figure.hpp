// A figure of stacked panels, and its SVG.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "plot/ticks.hpp"
#include "plot/trace.hpp"

namespace ratspline::plot {

/// A straight bound, by its values at the panel's two ends.
struct Bound {
  double left = 0;
  double right = 0;
};

struct Panel {
  std::string title{};
  std::string remark{};  ///< Beside the title, such as why there is no curve.
  Span x{};
  Trace samples{x};
  std::vector<Trace> curves{};  ///< One per Figure::curves.
  std::vector<Bound> bounds{};
  Trace violations{x};
};

struct Curve {
  std::string name{};
  bool dashed = false;
};

struct Figure {
  std::string x_label{};
  std::optional<Clock> clock{};  ///< Where x is a time.
  std::vector<Curve> curves{};
  std::vector<Panel> panels{};
};

[[nodiscard]] std::string render(const Figure& figure);

}  // namespace ratspline::plot
