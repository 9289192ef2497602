// The value of the nearer sample, and on a tie of the left one, as SciPy's interp1d gives it.
#pragma once

#include <cstdint>

#include "math/straight.hpp"

namespace ratspline::math {

struct Nearest : Step {
  static constexpr About about = about_steps("nearest");

  /// The tie is the double nearest to the midpoint, as in SciPy. So a target that a caller computed
  /// as (x0 + x1) / 2 is always a tie, whichever way that sum was rounded.
  template <std::floating_point X>
  RS_INLINE static bool takes_next(X x0, X q, X x1) {
    return q > static_cast<double>(x0) / 2 + static_cast<double>(x1) / 2;
  }

  /// Unsigned differences are exact however far apart the ticks lie.
  RS_INLINE static bool takes_next(std::int64_t x0, std::int64_t q, std::int64_t x1) {
    const auto at = static_cast<std::uint64_t>(q);
    return at - static_cast<std::uint64_t>(x0) > static_cast<std::uint64_t>(x1) - at;
  }

  template <class V, class T>
  RS_INLINE static void choose(Interval<V>& v, const Knot<V>& /*k0*/, const Knot<V>& /*k1*/,
                               const Rules<T>& /*rules*/) {
    v.fitted[0] = V(0.5);
  }
};

}  // namespace ratspline::math
