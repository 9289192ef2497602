// The results at targets that lie on no piece.
#pragma once

#include "cpu/evaluate/locate.hpp"
#include "math/point.hpp"

namespace ratspline::cpu {

/// Calls put(target's number, result) for each target that is out of range. It may overwrite
/// `intervals`.
template <class X, class T, class Put>
void evaluate_out_of_range(const Curve<X, T>& curve, const LocatedTargets<X, T>& located,
                           const Recipe<T>& recipe, const EvaluateOptions& options,
                           Intervals<X, T>& intervals, const Put& put) {
  const Index last = curve.size - 1;
  T slopes[2] = {0, 0};
  if (options.outside == Outside::linear && last > 0) {
    slopes[0] = intervals.range(curve, 0, 1, recipe, no_lines<T>).d[0][0];
    slopes[1] = intervals.range(curve, last - 1, 1, recipe, no_lines<T>).d[1][0];
  }
  for (Index k = 0; k < located.out_of_range_count; ++k) {
    const Index j = located.out_of_range.data()[k];
    const X q = located.q[j];
    if (math::is_missing(q)) {
      put(j, math::missing<T>);
    } else if (math::is_outside(q, curve.x[0], curve.x[last])) {
      const Index i = q < curve.x[0] ? 0 : last;
      put(j, math::beyond(q, curve.x[i], curve.fields.y[i] + T(0), slopes[i == 0 ? 0 : 1],
                          recipe.rules, options));
    } else {
      const Index i = math::last_knot_before(curve.x, curve.size, q);
      const bool at_sample = q == curve.x[i] && options.derivative == 0;
      put(j, at_sample ? curve.fields.y[i] + T(0) : math::missing<T>);
    }
  }
}

}  // namespace ratspline::cpu
