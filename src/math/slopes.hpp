// The slope rules that look at three samples.
#pragma once

#include "math/compare.hpp"
#include "math/rules.hpp"

namespace ratspline::math {

/// Slopes are flattened where the tension would pass this.
inline constexpr double max_tension = 1e4;

/// The interval on one side of a knot. Where there is none, h is 0.
template <class V>
struct Side {
  V h;
  V secant;
};

template <class V>
RS_INLINE V harmonic_mean(const V& a, const V& weight_a, const V& b, const V& weight_b) {
  return select(same_sign(a, b), (weight_a + weight_b) / (weight_a / a + weight_b / b), V(0));
}

template <class V>
RS_INLINE V inner_slope(Slopes rule, const Side<V>& left, const Side<V>& right) {
  const V both = left.h + right.h;
  switch (rule) {
    case Slopes::geometric: {
      const V size =
          power(abs(left.secant), right.h / both) * power(abs(right.secant), left.h / both);
      return select(same_sign(left.secant, right.secant), select(left.secant > V(0), size, -size),
                    V(0));
    }
    case Slopes::harmonic:
      return harmonic_mean(left.secant, right.h, right.secant, left.h);
    case Slopes::pchip:
      return harmonic_mean(left.secant, both + right.h, right.secant, both + left.h);
    default:
      return mul_add(right.h, left.secant, left.h * right.secant) / both;
  }
}

/// The slope at the first or last knot, from the interval beside it and the one after that.
/// The geometric and harmonic rules grow without limit as a secant nears 0, so they are capped.
template <class V>
RS_INLINE V end_slope(Slopes rule, const Side<V>& near, const Side<V>& far, const V& largest) {
  const V share = near.h / (near.h + far.h);
  V slope = mul_add(near.secant - far.secant, share, near.secant);
  if (rule == Slopes::pchip) {
    const V most = V(3) * near.secant;
    const auto capped = !same_sign(near.secant, far.secant) && abs(slope) > abs(most);
    slope = select(same_sign(slope, near.secant), select(capped, most, slope), V(0));
  } else if (rule == Slopes::geometric || rule == Slopes::harmonic) {
    const V across = mul_add(near.h, near.secant, far.h * far.secant) / (near.h + far.h);
    const V limit = min(V(max_tension) * abs(near.secant), largest / max(near.h, V(1)));
    if (rule == Slopes::geometric) {
      slope = near.secant * power(abs(near.secant / across), near.h / far.h);
      slope = select(same_sign(near.secant, across), clamp(slope, -limit, limit), V(0));
    } else {
      slope = near.secant * (across / far.secant);
      slope = select(same_sign(near.secant, far.secant), clamp(slope, -limit, limit), V(0));
    }
  }
  return select(far.h > V(0), slope, near.secant);
}

}  // namespace ratspline::math
