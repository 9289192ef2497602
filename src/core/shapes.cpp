#include "core/shapes.hpp"

#include <algorithm>
#include <cmath>

#include "core/message.hpp"
#include "math/conditions.hpp"

namespace ratspline::core {
namespace {

void check(const Constraints& c) {
  if (has(c.shape, Shape::none) && c.shape != Shape::none) {
    refuse("the shape none contradicts the other shapes");
  }
  if (has(c.shape, Shape::increasing) && has(c.shape, Shape::decreasing)) {
    refuse("the shapes increasing and decreasing contradict each other");
  }
  if (has(c.shape, Shape::convex) && has(c.shape, Shape::concave)) {
    refuse("the shapes convex and concave contradict each other");
  }
  if (c.min && std::isnan(*c.min)) refuse("min is not a number");
  if (c.max && std::isnan(*c.max)) refuse("max is not a number");
  for (const auto& [line, name] : {std::pair(&c.above, "above"), std::pair(&c.below, "below")}) {
    if (*line && !(std::isfinite((*line)->slope) && std::isfinite((*line)->intercept))) {
      refuse("the line of ", name, " must have a finite slope and intercept");
    }
  }
  if (c.above && c.below && c.above->slope == c.below->slope &&
      c.above->intercept > c.below->intercept) {
    refuse("above and below contradict each other: the lower line lies over the upper one");
  }
}

/// The tightest constant bound on one side, and which constraint sets it.
template <class T>
std::pair<T, std::string_view> tightest(const Constraints& c, T sign) {
  std::pair<T, std::string_view> best{-sign * math::infinity<T>, ""};
  const auto offer = [&](double level, std::string_view name) {
    if (sign * math::rounded<T>(level) > sign * best.first) best = {math::rounded<T>(level), name};
  };
  const auto& level = sign > 0 ? c.min : c.max;
  const auto& line = sign > 0 ? c.above : c.below;
  if (sign > 0 && has(c.shape, Shape::positive)) offer(0, "positive");
  if (level) offer(*level, sign > 0 ? "min" : "max");
  if (line && line->slope == 0) offer(line->intercept, sign > 0 ? "above" : "below");
  return best;
}

}  // namespace

template <class T>
math::Shapes<T> shapes_of(const Constraints& c) {
  check(c);
  math::Shapes<T> shapes;
  shapes.direction = has(c.shape, Shape::increasing) ? 1 : has(c.shape, Shape::decreasing) ? -1 : 0;
  shapes.monotone = has(c.shape, Shape::monotone) || shapes.direction != 0;
  shapes.curvature = has(c.shape, Shape::convex) ? 1 : has(c.shape, Shape::concave) ? -1 : 0;

  const auto [low, low_name] = tightest(c, T(1));
  const auto [high, high_name] = tightest(c, T(-1));
  if (low > high) {
    refuse(low_name, " and ", high_name, " contradict each other: no value is at least ", low,
           " and at most ", high);
  }
  if (low == math::infinity<T>) refuse(low_name, " is above every number of this precision");
  if (high == -math::infinity<T>) refuse(high_name, " is below every number of this precision");
  shapes.min = low;
  shapes.max = high;
  if (!low_name.empty()) shapes.bounds[shapes.bound_count++] = {1, low};
  if (!high_name.empty()) shapes.bounds[shapes.bound_count++] = {-1, high};

  for (int which = 0; which < 2; ++which) {
    const auto& line = which == 0 ? c.above : c.below;
    if (!line || line->slope == 0) continue;
    const T slope = math::rounded<T>(line->slope);
    if (std::isinf(slope)) refuse("a line's slope of ", line->slope, " is past this precision");
    shapes.sloped[which] = true;
    shapes.lines[which] = *line;
    shapes.bounds[shapes.bound_count++] = {which == 0 ? T(1) : T(-1), 0, slope, which};
  }
  return shapes;
}

template <class T>
std::string_view name_of(int condition, const math::Shapes<T>& shapes,
                         const Constraints& constraints) {
  if (condition == math::curvature_condition) return shapes.curvature > 0 ? "convex" : "concave";
  if (condition == math::slope_condition) {
    return shapes.direction == 0 ? "monotone" : shapes.direction > 0 ? "increasing" : "decreasing";
  }
  const math::Bound<T>& bound = shapes.bounds[condition];
  if (bound.line >= 0) return bound.sign > 0 ? "above" : "below";
  return tightest(constraints, bound.sign).second;
}

template math::Shapes<float> shapes_of(const Constraints&);
template math::Shapes<double> shapes_of(const Constraints&);
template std::string_view name_of(int, const math::Shapes<float>&, const Constraints&);
template std::string_view name_of(int, const math::Shapes<double>&, const Constraints&);

}  // namespace ratspline::core
