// The checked options for directions and periods.
#pragma once

#include "axis/exact.hpp"
#include "math/compare.hpp"

namespace ratspline::api::cyclic {

struct Rules {
  /// Throws InvalidArgument.
  Rules(const Samples& samples, const FitOptions& given);

  /// Refuses constraints that mean nothing for values that wrap.
  void check_for_directions(const Constraints& constraints) const;

  /// A value in [0, turn), where it stays as it is. Infinity gives NaN.
  double wrapped(double value) const {
    if (value >= 0 && value < turn) return value + 0.0;
    const double rest = std::abs(value) < turn ? value : std::fmod(value, turn);
    const double result = rest < 0 ? rest + turn : rest + 0.0;
    return result >= turn ? 0 : result;
  }

  /// An x in the period that starts at `origin`, where it stays as it is. Infinity gives NaN.
  template <class X>
  X folded(X x, X origin) const {
    const axis::Exact from_origin = axis::exact_of(x) - static_cast<axis::Exact>(origin);
    if (!(from_origin < 0 || from_origin >= period)) return x;
    const axis::Exact rest = std::fmod(from_origin, period);
    return static_cast<X>(static_cast<axis::Exact>(origin) + (rest < 0 ? rest + period : rest));
  }

  FitOptions options;  ///< With the default shape where the caller had none.
  FitOptions plain;    ///< For the unrolled series.
  Type x_type;
  Type y_type;
  Type plain_type;         ///< Unrolled directions grow with every turn, so they are always f64.
  double turn = 0;         ///< 0 unless values wrap.
  axis::Exact period = 0;  ///< In steps of x; 0 unless x repeats.
  Index margin = 0;        ///< The knots that are repeated on each side of a period.
  math::Range<double> bounds{};
};

}  // namespace ratspline::api::cyclic
