#include "plot/trace.hpp"

#include <algorithm>
#include <cmath>

namespace ratspline::plot {

void Trace::add(double x, double y) {
  if (!(x >= span_.low && x <= span_.high)) return;
  if (!std::isfinite(y)) {
    broken_ = true;
    return;
  }
  const Point point{x, y};
  Column& column = columns_[std::min(static_cast<int>(span_.fraction(x) * columns), columns - 1)];
  if (!column.used) column = {true, broken_, point, point, point, point};
  if (y < column.lowest.y) column.lowest = point;
  if (y > column.highest.y) column.highest = point;
  column.last = point;
  broken_ = false;
  ++size_;
}

std::vector<std::vector<Point>> Trace::lines() const {
  std::vector<std::vector<Point>> runs;
  for (const Column& column : columns_) {
    if (!column.used) continue;
    if (column.after_break || runs.empty()) runs.emplace_back();
    const auto [earlier, later] = std::ranges::minmax(column.lowest, column.highest, {}, &Point::x);
    for (const Point& point : {column.first, earlier, later, column.last}) {
      if (runs.back().empty() || runs.back().back() != point) runs.back().push_back(point);
    }
  }
  return runs;
}

std::vector<Point> Trace::extremes() const {
  std::vector<Point> points;
  for (const Column& column : columns_) {
    if (!column.used) continue;
    points.push_back(column.lowest);
    if (column.highest != column.lowest) points.push_back(column.highest);
  }
  return points;
}

}  // namespace ratspline::plot
