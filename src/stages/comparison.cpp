#include "stages/comparison.hpp"

#include <algorithm>
#include <cmath>

#include "math/scalar.hpp"

namespace ratspline::stages {
namespace {

/// In units of eps times the scale. Underflow has a floor of its own.
template <class T>
double distance_between(T result, const Expected& expected) {
  if (std::isnan(result) && std::isnan(expected.value)) return 0;
  if (result == math::rounded<T>(expected.value)) return 0;
  const long double unit = math::eps<T> * std::max<long double>(expected.scale, math::tiny<T>);
  const long double distance = std::abs(result - expected.value) / unit;
  return distance <= math::huge<double> ? static_cast<double>(distance) : math::infinity<double>;
}

}  // namespace

void Comparison::add(Index series, Index target, double result, Expected expected) {
  if (expected.turn > 0 && !std::isnan(result)) {
    expected.value = result + std::remainderl(expected.value - result, expected.turn);
  }
  const double distance = precision_ == Type::f32
                              ? distance_between(static_cast<float>(result), expected)
                              : distance_between(result, expected);
  if (distance == 0 || distance < largest_.load(std::memory_order_relaxed)) return;
  const std::lock_guard lock(mutex_);
  const bool later = std::pair(series, target) > std::pair(worst_.series, worst_.target);
  if (distance < worst_.largest || (distance == worst_.largest && later)) return;
  worst_ = {distance, worst_.tolerance, math::rounded<double>(std::abs(result - expected.value)),
            series, target};
  largest_.store(distance, std::memory_order_relaxed);
}

}  // namespace ratspline::stages
