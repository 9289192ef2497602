// The rate over the intervals of totals and means. It is the derivative of a rational cubic through
// the running total, whose secants are the samples' mean rates, so the running total is never
// formed. A lane is a series, and a mean of NaN is a missing interval.
#pragma once

#include "math/piece.hpp"
#include "math/schemes/cubic.hpp"
#include "math/slopes.hpp"

namespace ratspline::math {

/// The rate over one interval, per step of x for totals.
template <class V>
struct Rate {
  V mean;
  V start;
  V end;
  V gamma;
  Range<V> bounds;
};

/// What the shapes and bounds ask of the rate.
struct RateLimits {
  bool keeps_sign = false;
  double min = -infinity<double>;  ///< Rounded to the precision of y.
  double max = infinity<double>;
};

/// The bounds of an interval's rate. It keeps a sign only where the means beside it have that sign
/// too: temperatures cross 0 wherever the curve takes them. For totals, pass `own` three times.
template <class V>
RS_INLINE Range<V> rate_bounds(const RateLimits& limits, const V& before, const V& own,
                               const V& after) {
  const V low(limits.min);
  const V high(limits.max);
  if (!limits.keeps_sign) return {low, high};
  // Each product is infinite where some mean has that sign, and else gives way to 0, also as NaN.
  // A branch would be mispredicted wherever rain starts or stops.
  const V least = min(before, min(after, own)) * V(infinity<double>);
  const V most = max(before, max(after, own)) * V(infinity<double>);
  return {max(low, min(least, V(0))), min(high, max(most, V(0)))};
}

/// An interval whose ends are not joined yet. A missing one has no bounds, and so asks nothing of
/// its neighbours.
template <class V>
RS_INLINE void begin_rate(Rate<V>& rate, const V& mean, const Range<V>& bounds) {
  const auto known = mean <= V(infinity<double>);
  rate.mean = select(known, mean, V(0));
  rate.bounds = {select(known, bounds.low, V(-infinity<double>)),
                 select(known, bounds.high, V(infinity<double>))};
}

/// The rate at an edge by a local rule, whatever the bounds. `side(k)` gives the length and the
/// mean of the interval k places after the edge, from -2 to 1, with a length of 0 if it is missing.
template <class V, class SideAt>
RS_INLINE V free_rate(Slopes rule, const SideAt& side, const V& largest) {
  const Side<V> left = side(-1);
  const Side<V> right = side(0);
  const auto inner = left.h > V(0) && right.h > V(0);
  const V rate = inner_slope(rule, left, right);
  if (!any(!inner)) return rate;
  const V at_start = select(right.h > V(0), end_slope(rule, right, side(1), largest), V(0));
  return select(inner, rate,
                select(left.h > V(0), end_slope(rule, left, side(-2), largest), at_start));
}

/// The rates at an edge that lie at most `reach` times as far from a bound as the mean does. An
/// infinite bound gives NaN, which min and max pass over; a branch on it would be mispredicted
/// wherever rain starts or stops.
template <class V>
RS_INLINE Range<V> edge_range(const Rate<V>& rate, double reach) {
  const auto& [low, high] = rate.bounds;
  return {max(high - V(reach) * usable<double>(high - rate.mean), low),
          min(low + V(reach) * usable<double>(rate.mean - low), high)};
}

template <class V>
RS_INLINE V within(const V& value, const Range<V>& range) {
  return clamp(value, range.low, range.high);
}

/// Sets the rate where two intervals meet. Past three times a light interval's mean it would crowd
/// all its rain against a heavy neighbour, and up to there a piece needs no tension. Between two
/// bounds no such rate may suit both: then tension makes room, and past the largest the rate jumps.
template <class V>
RS_INLINE void join_rates(Rate<V>& left, Rate<V>& right, const V& rate) {
  constexpr double reach = 2.9;  // It leaves room for the rounding of a bound.
  const Range<V> easy = intersect(edge_range(left, reach), edge_range(right, reach));
  left.end = right.start = within(rate, easy);
  const auto is_easy = easy.low <= easy.high;
  if (!any(!is_easy)) return;
  const Range<V> before = edge_range(left, max_tension / 2);
  const Range<V> after = edge_range(right, max_tension / 2);
  const V start = within(within(within(rate, {easy.high, easy.low}), before), after);
  right.start = select(is_easy, right.start, start);
  left.end = select(is_easy, left.end, within(start, before));
}

/// The running total of the rate less `level`, on an interval of length 1.
template <class V>
RS_INLINE Interval<V> running_total(const Rate<V>& rate, const V& level) {
  constexpr double alpha = Cubic::about.parameters[0].fallback;
  constexpr double beta = Cubic::about.parameters[1].fallback;
  constexpr double margin = Cubic::about.parameters[2].fallback;
  return {V(1),
          V(0),
          rate.mean - level,
          rate.start - level,
          rate.end - level,
          V(0),
          V(0),
          {rate.gamma, V(0)},
          {V(alpha), V(beta), V(margin)}};
}

/// Raises the tension until the rate keeps a bound, which it does exactly if the running total of
/// the rate less the bound is monotone. `rising` are the rules of a monotone cubic.
template <class V>
RS_INLINE void keep_bound(Rate<V>& rate, const V& bound, const V& steepest,
                          const Rules<double>& rising) {
  const auto tense = steepest > V(three_secants<double>) * abs(rate.mean - bound);
  if (!any(tense)) return;
  Interval<V> total = running_total(rate, bound);
  Cubic::choose(total, {}, {}, rising);
  rate.gamma = select(tense, max(rate.gamma, total.fitted[0]), rate.gamma);
}

/// Once both ends are joined.
template <class V>
RS_INLINE void choose_tension(Rate<V>& rate, const Rules<double>& rising) {
  const auto& [low, high] = rate.bounds;
  rate.gamma = V(0);
  keep_bound(rate, low, max(rate.start, rate.end) - low, rising);
  keep_bound(rate, high, high - min(rate.start, rate.end), rising);
}

}  // namespace ratspline::math
