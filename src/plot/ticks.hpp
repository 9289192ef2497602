// Round places along an axis, and their labels.
#pragma once

#include <string>
#include <vector>

#include "axis/calendar.hpp"
#include "plot/trace.hpp"

namespace ratspline::plot {

/// The time that an x stands for: `origin + x * unit` seconds after the calendar's 1970-01-01.
struct Clock {
  axis::Calendar calendar = axis::Calendar::proleptic;
  long double origin = 0;
  long double unit = 1;
};

struct Tick {
  double at = 0;
  std::string label{};
  std::string context{};  ///< A second line, such as the date under a time of day.
};

/// At most `most` + 1 multiples of 1, 2 or 5 times a power of ten.
[[nodiscard]] std::vector<Tick> number_ticks(Span span, int most);

/// Whole seconds, minutes, hours, days, months or years, or decimals of a second.
[[nodiscard]] std::vector<Tick> time_ticks(Span span, int most, const Clock& clock);

}  // namespace ratspline::plot
