// Moves targets onto the samples that they miss by rounding alone.
#include <algorithm>
#include <cmath>
#include <utility>

#include "axis/rounding.hpp"
#include "axis/targets.hpp"
#include "core/rows.hpp"

namespace ratspline::axis {
namespace {

/// Finds the anchor that is nearest to a point, in a few steps where the points come in order or
/// the anchors are about evenly spaced. `anchor(i)` is a double, and never falls as i rises.
template <class Anchor>
class NearestAnchor {
 public:
  NearestAnchor(Anchor anchor, Index count)
      : anchor_(anchor),
        count_(count),
        first_(at(0)),
        density_(static_cast<double>(count - 1) / (at(count - 1) - first_)),
        above_(first_) {}

  double operator()(double point) {
    if (!(below_ <= point && point < above_)) move_to(point);
    return point - below_ <= above_ - point ? below_ : above_;
  }

 private:
  [[nodiscard]] double at(Index i) const {
    if (i < 0 || i >= count_) return i < 0 ? -math::infinity<double> : math::infinity<double>;
    return anchor_(i);
  }

  /// Where to start the search: the next anchor if it is near, or else where an even axis has it.
  [[nodiscard]] Index guess(double point) const {
    if (point >= above_ && (point - above_) * density_ < 8) return next_;
    const double index = (point - first_) * density_;
    return index > 0 ? static_cast<Index>(std::min(index, static_cast<double>(count_))) : 0;
  }

  void move_to(double point) {
    Index low = guess(point);
    Index high = low + 1;
    for (Index stride = 1; at(low) > point; stride *= 2) high = std::exchange(low, low - stride);
    for (Index stride = 1; at(high) <= point; stride *= 2) low = std::exchange(high, high + stride);
    while (high - low > 1) {
      const Index middle = low + (high - low) / 2;
      (at(middle) <= point ? low : high) = middle;
    }
    next_ = high;
    below_ = at(low);
    above_ = at(high);
  }

  Anchor anchor_;
  Index count_;
  double first_;
  double density_;  // Anchors per unit of x.
  Index next_ = 0;  // The first anchor above the last point.
  double below_ = -math::infinity<double>;
  double above_;
};

/// From a point to the nearer of those beside it in the list, unless that repeats it.
double distance_to_neighbour(std::span<const double> points, std::size_t i) {
  double distance = math::infinity<double>;
  for (const std::size_t k : {i - 1, i + 1}) {
    if (k >= points.size() || points[k] == points[i]) continue;
    distance = std::fmin(distance, std::abs(points[k] - points[i]));
  }
  return distance;
}

template <class Anchor>
std::optional<std::vector<double>> snap_to(Anchor anchor, Index count,
                                           std::span<const double> points, const SampleRange& range,
                                           const TargetOptions& options) {
  // No tolerance is larger, so most points are done after one comparison.
  const auto widest = static_cast<double>(edge_tolerance(options.x_type, range));
  std::optional<std::vector<double>> moved;
  NearestAnchor nearest(anchor, count);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double point = points[i];
    if (!std::isfinite(point)) continue;
    const double x = nearest(point);
    const double distance = std::abs(x - point);
    if (distance == 0 || distance > 2 * widest) continue;
    const double step = options.step ? static_cast<double>(options.step->length())
                                     : distance_to_neighbour(points, i);
    const Exact tolerance = options.values == Values::instant
                                ? tolerance_at(x, options.x_type, range, step)
                                : edge_tolerance(options.x_type, range, step);
    // Rounded as the ends of a grid are, so that whatever they let in is moved.
    if (point < static_cast<double>(x - tolerance) || point > static_cast<double>(x + tolerance)) {
      continue;
    }
    if (!moved) moved.emplace(points.begin(), points.end());
    (*moved)[i] = x;
  }
  return moved;
}

}  // namespace

std::optional<std::vector<double>> snapped(std::span<const double> points, const Samples& samples,
                                           const SampleRange& range, const TargetOptions& options) {
  if (range.empty() || points.empty()) return {};
  if (samples.x.layout().count() != 1) {
    const auto end = [&](Index i) {
      return math::rounded<double>(i == 0 ? range.low : range.high);
    };
    return snap_to(end, 2, points, range, options);
  }
  if (options.values == Values::instant) {
    const core::Row<double> row(samples.x, 0);
    const Stamps order(samples.x, 0);
    const auto x = [&](Index i) { return row[order.position(i)]; };
    return snap_to(x, order.size(), points, range, options);
  }
  const Cells cells(samples, 0, options.spacing);
  if (cells.fault()) return {};
  const auto edge = [&](Index i) { return math::rounded<double>(cells.edge(i + 1)); };
  return snap_to(edge, 2 * cells.stamps().size(), points, range, options);
}

bool snap(Positions& points, const Samples& samples, const SampleRange& range,
          const TargetOptions& options) {
  const auto* list = std::get_if<std::vector<double>>(&points);
  auto moved = list != nullptr ? snapped(*list, samples, range, options) : std::nullopt;
  if (moved) points = std::move(*moved);
  return moved.has_value();
}

}  // namespace ratspline::axis
