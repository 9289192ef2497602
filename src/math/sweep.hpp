// The part of the smoother that depends on the samples. clean/smoother.hpp has the method.
#pragma once

#include "math/scalar.hpp"
#include "math/sweep_step.hpp"

namespace ratspline::math {

/// Only differences of samples enter, so an offset costs no digits and a constant stays exact.
template <class V>
struct Sweep {
  V sample, p, r;

  /// Moves on to the next sample.
  RS_INLINE void advance(const SweepStep<V>& step, const V& next, const V& tilt) {
    const auto& carry = step.carry;
    const V rise = next - sample;
    const V next_p =
        mul_add(carry[0][1], r, mul_add(carry[0][0], p, mul_add(step.push[0], rise, tilt)));
    r = mul_add(carry[1][0], p, mul_add(carry[1][1], r, step.push[1] * rise));
    p = next_p;
    sample = next;
  }

  /// Adds this sweep's part of the sample's change.
  RS_INLINE V added_to(const V& sum, const SweepStep<V>& step) const {
    return mul_add(step.gain[1], r, mul_add(step.gain[0], p, sum));
  }
};

}  // namespace ratspline::math
