// The straight line from each sample to the next. C0; it has every shape that its samples have.
#pragma once

#include "math/series.hpp"
#include "math/straight.hpp"

namespace ratspline::math {

struct Linear : Straight {
  /// `bend` is 0. Like every fitted number it is NaN across a gap, which is how a gap is stored.
  static constexpr About about{.name = "linear",
                               .shapes = Shape::positive | Shape::monotone | Shape::convex,
                               .default_shape = Shape::monotone,
                               .least_continuity = 0,
                               .most_continuity = 0,
                               .default_continuity = 0,
                               .fitted = {"bend"},
                               .uses_slopes = false,
                               .is_quick = true};

  template <class V>
  RS_INLINE static V slope(const V& secant) {
    return secant;
  }

  template <class T>
  static const char* prepare(Rules<T>& rules) {
    // Only the fit of a whole series checks that the samples are convex or concave.
    rules.local = rules.shapes.curvature == 0;
    return Straight::prepare(rules);
  }

  template <class V, class T>
  RS_INLINE static void choose(Interval<V>& v, const Knot<V>& /*k0*/, const Knot<V>& /*k1*/,
                               const Rules<T>& /*rules*/) {
    v.fitted[0] = V(0);
  }

  /// Under a convex or concave shape.
  template <class T>
  RS_PORTABLE static Outcome fit(const Series<T>& s, const Rules<T>& /*rules*/) {
    for (Index i = 0; i + 1 < s.size; ++i) {
      s.out.slopes[i] = s.out.slopes[i + 1] = s.secant(i) + T(0);
      s.out.fitted[0][i] = 0;
    }
    return {};
  }
};

}  // namespace ratspline::math
