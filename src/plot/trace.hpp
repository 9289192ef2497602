// Any number of points, reduced to the few that show at the figure's width.
#pragma once

#include <cstdint>
#include <vector>

namespace ratspline::plot {

struct Span {
  double low = 0;
  double high = 1;

  /// 0 at the low end and 1 at the high end. Halving first keeps the differences finite.
  [[nodiscard]] double fraction(double value) const {
    return (value / 2 - low / 2) / (high / 2 - low / 2);
  }
};

struct Point {
  double x = 0;
  double y = 0;

  bool operator==(const Point&) const = default;
};

/// Keeps the first, lowest, highest and last point of each pixel column, so no peak is lost.
class Trace {
 public:
  static constexpr int columns = 800;

  explicit Trace(Span x) : span_(x) {}

  /// Points outside the span are ignored. For lines(), add them in rising x; a y that is not
  /// finite breaks the line.
  void add(double x, double y);

  /// How many points were added and not ignored.
  [[nodiscard]] std::int64_t size() const { return size_; }

  /// The kept points, in unbroken runs.
  [[nodiscard]] std::vector<std::vector<Point>> lines() const;

  /// The lowest and the highest point of each column.
  [[nodiscard]] std::vector<Point> extremes() const;

 private:
  struct Column {
    bool used = false;
    bool after_break = false;
    Point first, lowest, highest, last;
  };

  Span span_;
  std::vector<Column> columns_{columns};
  std::int64_t size_ = 0;
  bool broken_ = true;
};

}  // namespace ratspline::plot
