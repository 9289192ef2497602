// The value of the last sample at or before the target, as SciPy's interp1d gives it.
#pragma once

#include "math/straight.hpp"

namespace ratspline::math {

struct Previous : Step {
  static constexpr About about{.name = "previous",
                               .shapes = Shape::positive | Shape::monotone,
                               .default_shape = Shape::monotone,
                               .least_continuity = -1,
                               .most_continuity = -1,
                               .default_continuity = -1,
                               .fitted = {"jump"},
                               .uses_slopes = false,
                               .picks_samples = true,
                               .is_quick = true};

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
