#include "clean/repair.hpp"

#include <algorithm>

#include "math/admissible.hpp"

namespace ratspline::clean {

/// A sample within rounding of a line is on it already, and stays where it is.
template <class X, class T>
void Repairer<X, T>::set_limits(const X* x, const T* y, const math::Rules<T>& rules) {
  const math::Shapes<T>& shapes = rules.shapes;
  limits_.assign(values_.size(), {-math::infinity<T>, math::infinity<T>});
  for (int line = 0; line < 2; ++line) {
    for (Index i = 0; shapes.sloped[line] && i < std::ssize(limits_); ++i) {
      const bool touches = math::line_gap(shapes, line, x[i], y[i], rules.x_unit) == 0;
      (line == 0 ? limits_[i].low : limits_[i].high) =
          touches ? y[i] : math::rounded<T>(math::line_at(shapes.lines[line], x[i], rules.x_unit));
    }
  }
}

/// Pools adjacent violators. The best value of a pool is its mean, clipped to what all of its
/// samples allow; with constant bounds that equals clipping the isotonic regression.
template <class X, class T>
void Repairer<X, T>::project(const T* y, const math::Shapes<T>& shapes) {
  // The constant bounds come last, since they hold exactly and the lines only within rounding.
  const auto clipped = [&](T value, const math::Range<T>& limits) {
    return math::clamp(math::clamp(value, limits.low, limits.high), shapes.min, shapes.max);
  };
  const Index size = std::ssize(values_);
  if (shapes.direction == 0) {
    for (Index i = 0; i < size; ++i) values_[i] = clipped(y[i], limits_[i]);
    return;
  }
  const auto sign = static_cast<T>(shapes.direction);
  pools_.clear();
  for (Index i = 0; i < size; ++i) {
    Pool pool{y[i], 1, limits_[i], clipped(y[i], limits_[i])};
    for (; !pools_.empty() && sign * pools_.back().value > sign * pool.value; pools_.pop_back()) {
      pool.sum += pools_.back().sum;
      pool.count += pools_.back().count;
      pool.limits = math::intersect(pool.limits, pools_.back().limits);
      pool.value = clipped(static_cast<T>(pool.sum / pool.count), pool.limits);
    }
    pools_.push_back(pool);
  }
  auto out = values_.begin();
  for (const Pool& pool : pools_) out = std::fill_n(out, pool.count, pool.value);
}

/// A curve that touches a line must have its slope there, which a turning point, a flat run or
/// another bound forbids. Such a sample's limit moves just far enough inside for the largest
/// tension to make the turn. Returns whether any did.
template <class X, class T>
bool Repairer<X, T>::step_off_lines(const X* x, const math::Rules<T>& rules) {
  const math::Shapes<T>& shapes = rules.shapes;
  const Index size = std::ssize(values_);
  const auto side = [&](Index i) -> math::Side<T> {
    if (i < 0 || i + 1 >= size) return {0, 0};
    const T h = math::width<T>(x[i], x[i + 1], rules.x_unit);
    return {h, (values_[i + 1] - values_[i]) / h};
  };
  bool moved = false;
  for (Index i = 0; i < size; ++i) {
    const math::Knot<T> knot = math::knot_of(x[i], values_[i], shapes, rules.x_unit);
    const math::Range<T> slopes = math::possible_slopes(shapes, side(i - 1), side(i), knot);
    if (slopes.low <= slopes.high) continue;
    for (int line = 0; line < 2; ++line) {
      if (!shapes.sloped[line] || knot.line_gaps[line] != 0) continue;
      const Line& touched = shapes.lines[line];
      const double rise = math::abs(touched.slope) * std::max(side(i - 1).h, side(i).h);
      const double rounding = 16 * (math::eps<T> * math::abs(knot.f) +
                                    math::eps<double> * math::abs(touched.intercept));
      const double step = std::max(rise / math::max_tension, rounding);
      (line == 0 ? limits_[i].low : limits_[i].high) =
          math::rounded<T>(line == 0 ? knot.f + step : knot.f - step);
      moved = true;
    }
  }
  return moved;
}

template <class X, class T>
math::Fault Repairer<X, T>::repair(const X* x, T* y, Index size, const math::Rules<T>& rules,
                                   Moves& moves) {
  const math::Shapes<T>& shapes = rules.shapes;
  if (shapes.direction == 0 && shapes.bound_count == 0) return {};
  values_.resize(size);
  set_limits(x, y, rules);
  project(y, shapes);
  if (shapes.has_lines()) {
    if (step_off_lines(x, rules)) project(y, shapes);
    for (Index i = 0; i < size; ++i) {
      if (math::sample_fault(math::knot_of(x[i], values_[i], shapes, rules.x_unit), shapes)) {
        return {Status::infeasible,
                "the shape and the bounds leave no value to repair the sample to; move a line or "
                "drop a shape",
                i};
      }
    }
  }
  for (Index i = 0; i < size; ++i) {
    moves.count += static_cast<Index>(values_[i] != y[i]);
    moves.largest = std::max(moves.largest, math::abs(static_cast<double>(values_[i]) - y[i]));
    y[i] = values_[i];
  }
  return {};
}

#define RS_INSTANTIATE(X, T) template class Repairer<X, T>;
RS_FOR_HOST_TYPES(RS_INSTANTIATE)
#undef RS_INSTANTIATE

}  // namespace ratspline::clean
