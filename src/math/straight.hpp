// What the schemes without slopes share. Their pieces follow from two samples alone.
#pragma once

#include "math/interval.hpp"

namespace ratspline::math {

/// The base of a scheme whose pieces are straight lines. Such a scheme offers no polynomials, but
/// `slope(secant)`, the derivative on a piece.
struct Straight {
  static constexpr bool is_straight = true;
  static constexpr int bend_degree = 0;
  static constexpr int denominator_degree = 0;
  static constexpr bool has_second = false;

  template <class T>
  static const char* prepare(Rules<T>& rules) {
    // True whatever shapes were asked for. It makes evaluation clamp to a piece's two samples.
    rules.shapes.monotone = true;
    // Code that tries every scheme with its own slopes gets these pieces, which have no use for
    // them.
    rules.slopes_given = false;
    return rules.rule != Slopes::arithmetic
               ? "its pieces follow from the samples, so slopes cannot name a rule"
               : nullptr;
  }
};

/// The base of a scheme that keeps one sample's value, and then jumps to the next one's. It offers
///
/// - `takes_next(x0, q, x1)`, which decides from x itself, since a rounded t cannot tell a target
///   on the jump from its neighbours; and
/// - `choose`, which sets fitted[0] to the t of the jump, for integrals, crossings and proofs.
///
/// position_on() moves each target onto the sample that it takes, so the loops that evaluate
/// straight lines serve these schemes too.
struct Step : Straight {
  static constexpr About about_steps(const char* name) {
    return About{.name = name,
                 .shapes = Shape::positive | Shape::monotone,
                 .default_shape = Shape::monotone,
                 .least_continuity = -1,
                 .most_continuity = -1,
                 .default_continuity = -1,
                 .fitted = {"jump"},
                 .uses_slopes = false,
                 .picks_samples = true,
                 .is_quick = true};
  }

  template <class V>
  RS_INLINE static V slope(const V& /*secant*/) {
    return V(0);
  }

  template <class T>
  static const char* prepare(Rules<T>& rules) {
    if (!rules.shapes.has_lines()) return Straight::prepare(rules);
    return "a step can cross a sloped line, so above and below must have a slope of 0";
  }
};

/// The t at which a piece of such a scheme jumps.
RS_INLINE double jump_of(const Interval<double>& v) { return abs(v.fitted[0]); }

template <class Scheme>
concept IsStraight = Scheme::is_straight;

template <class Scheme>
concept IsStep = std::derived_from<Scheme, Step>;

/// Whether the curve is continuous but its slope is not, so that it bends at the knots alone.
template <class Scheme>
concept HasCorners = IsStraight<Scheme> && !IsStep<Scheme>;

}  // namespace ratspline::math
