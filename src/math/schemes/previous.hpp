// The value of the last sample at or before the target, as SciPy's interp1d gives it.
#pragma once

#include "math/straight.hpp"

namespace ratspline::math {

struct Previous : Step {
  static constexpr About about = about_steps("previous");

  template <class X>
  RS_INLINE static bool takes_next(X /*x0*/, X /*q*/, X /*x1*/) {
    return false;
  }

  template <class V, class T>
  RS_INLINE static void choose(Interval<V>& v, const Knot<V>& /*k0*/, const Knot<V>& /*k1*/,
                               const Rules<T>& /*rules*/) {
    v.fitted[0] = V(1);
  }
};

}  // namespace ratspline::math
