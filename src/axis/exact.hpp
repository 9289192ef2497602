// One type for every kind of x, for arithmetic that must lose nothing of it.
#pragma once

#include <cmath>
#include <ratspline/options.hpp>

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

template <class X>
X nearest(Exact place) {
  return std::get<X>(coordinate_of(place, type_of<X>));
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

}  // namespace ratspline::axis
