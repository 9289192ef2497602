// One type for every kind of x, for the layers' arithmetic on it.
#pragma once

#include <cmath>
#include <ratspline/options.hpp>

#include "core/message.hpp"
#include "core/rows.hpp"
#include "math/axis.hpp"

namespace ratspline::axis {

/// It holds a double, a count of ticks, and a time half way between two ticks. NaN is missing.
using Exact = long double;

template <class X>
Exact exact_of(X x) {
  return math::is_missing(x) ? math::missing<Exact> : static_cast<Exact>(x);
}

inline Exact exact_of(const Coordinate& x) {
  return std::visit([](auto number) { return exact_of(number); }, x);
}

/// The nearest x of that type.
inline Coordinate coordinate_of(Exact place, Type x_type) {
  if (x_type != Type::i64) return math::rounded<double>(place);
  const Exact whole = std::round(place);
  return std::abs(whole) < 0x1p63L ? static_cast<std::int64_t>(whole) : missing_tick;
}

/// One row of x or of targets.
class ExactRow {
 public:
  ExactRow(const View& view, Index series)
      : ticks_(view, series), reals_(view, series), integral_(view.type() == Type::i64) {}

  Index size() const { return reals_.size(); }
  Exact operator[](Index i) const { return integral_ ? exact_of(ticks_[i]) : reals_[i]; }

 private:
  core::Row<std::int64_t> ticks_;
  core::Row<double> reals_;
  bool integral_;
};

/// The relative rounding of a number of that type.
inline double eps_of(Type type) {
  return type == Type::f32 ? math::eps<float> : type == Type::f64 ? math::eps<double> : 0;
}

/// Two x that were worked out in different ways are the same within this share of their size.
inline double slack_of(Type x_type) { return 4 * eps_of(x_type); }

/// FitOptions::period in steps of x, or 0. Throws InvalidArgument.
inline Exact period_of(const FitOptions& options, Type x_type) {
  if (!options.period) return 0;
  const double steps = *options.period / options.x_unit;
  if (x_type != Type::i64) {
    if (!std::isnormal(steps))
      core::refuse("period ", *options.period, " is out of range for x_unit");
    return steps;
  }
  // A quotient of doubles misses a long period's ticks, so a round number of them is preferred.
  for (Exact round = 1e18L; round >= 1 && steps < 0x1p62; round /= 10) {
    const Exact ticks = std::round(steps / round) * round;
    if (ticks > 0 && std::abs(ticks - steps) <= 2 * math::eps<double> * steps) return ticks;
  }
  core::refuse("period must be a whole number of ticks of x below 2^62, not ", steps);
}

}  // namespace ratspline::axis
