// Liu and Liu, "C1 Shape-Preserving Rational Quadratic/Linear Interpolation Splines with Necessary
// and Sufficient Conditions", doi:10.3390/sym17060815. C1; keeps every shape where such a curve
// exists. A piece bends one way only, and mu d0 + lambda d1 = (lambda + mu) secant ties each slope
// to the one before it, so a series has a single free slope.
#pragma once

#include "math/polynomial.hpp"
#include "math/series_slopes.hpp"

namespace ratspline::math {

struct QuadraticLinear {
  static constexpr About about{.name = "quadratic-linear",
                               .shapes = Shape::positive | Shape::monotone | Shape::convex,
                               .parameters = {{"lambda", 1, 1e-6, 1e6}, {"mu", 1, 1e-6, 1e6}},
                               .fitted = {"lambda", "mu"}};
  static constexpr int bend_degree = 0;
  static constexpr int denominator_degree = 1;
  static constexpr bool has_second = false;

  /// Either slope defines the piece, and the other follows up to rounding. A negative mu says that
  /// it is the right one, so that a zero slope there stays exact. The last two weights select it.
  template <class V>
  RS_INLINE static Weights<V, 4> weights(const Interval<V>& v) {
    const V right = select(v.fitted[1] < V(0), V(1), V(0));
    return {{abs(v.fitted[0]), abs(v.fitted[1]), V(1) - right, right}};
  }

  template <class V>
  RS_INLINE static Polynomial<V, 1> denominator(const Weights<V, 4>& weights) {
    return {{weights.w[1], weights.w[0]}};
  }

  template <class V>
  RS_INLINE static Polynomial<V, 2> numerator(const Ends<V>& e, const Weights<V, 4>& weights) {
    const auto& [lambda, mu, left, right] = weights.w;
    const V both = lambda + mu;
    return {{mu * e.f0, left * (both * e.f0 + mu * e.m0) + right * (both * e.f1 - lambda * e.m1),
             lambda * e.f1}};
  }

  template <class V>
  RS_INLINE static Polynomial<V, 0> bend(const Departure<V>& d, const Weights<V, 4>& weights) {
    const auto& [lambda, mu, left, right] = weights.w;
    return {{left * mu * d.a + right * lambda * d.b}};
  }

  /// A positive multiple of the second derivative.
  template <class V>
  RS_INLINE static Polynomial<V, 0> curvature(const Departure<V>& d, const Weights<V, 4>& weights) {
    return {{V(-1) * bend(d, weights).c[0]}};
  }

  template <class T>
  static const char* prepare(Rules<T>& rules) {
    rules.local = false;
    rules.chained = true;
    rules.largest /= max(max(rules.settings[0].most, rules.settings[1].most), T(1));
    return has_ratios(rules) && rules.slopes_given
               ? "lambda and mu fix the slopes, so slopes cannot be given with them"
               : nullptr;
  }

  template <class T>
  RS_PORTABLE static Outcome fit(const Series<T>& s, const Rules<T>& rules) {
    const bool given = has_ratios(rules);
    for (Index i = 0; given && i + 1 < s.size; ++i) {
      s.out.fitted[0][i] = rules.settings[0].at(s.first + i);
      s.out.fitted[1][i] = rules.settings[1].at(s.first + i);
    }
    const Family family{s.work, s.work + s.size};
    Outcome outcome = given ? Outcome{} : choose_ratios(s, rules, family.base);
    if (outcome.fault) return outcome;
    const Index pivot = span_family(s, family, given);
    outcome = choose_member(s, rules, family, pivot, given);
    if (given && !outcome.fault) reconcile(s, rules);
    for (Index i = 0; !outcome.fault && i + 1 < s.size; ++i) {
      if (given && !(slopes_agree(s, i) && keeps_bounds(s, i, rules))) {
        return infeasible(
            "with these lambda and mu, the first slopes that keep the shape here lie closer "
            "together than this precision can tell; leave them to the fit",
            i);
      }
      anchor(s, i, rules);
    }
    return outcome;
  }

 private:
  /// All C1 curves with the series' lambda and mu: slope i is base[i] + gain[i] * shift.
  struct Family {
    double* base;
    double* gain;
  };

  template <class T>
  RS_INLINE static bool has_ratios(const Rules<T>& rules) {
    return rules.settings[0].given || rules.settings[1].given;
  }

  template <class T>
  RS_INLINE static double ratio(const Series<T>& s, Index i) {
    return abs(static_cast<double>(s.out.fitted[1][i]) / s.out.fitted[0][i]);
  }

  template <class T>
  RS_INLINE static double secant(const Series<T>& s, Index i) {
    return (static_cast<double>(s.y[i + 1]) - s.y[i]) / s.h[i];
  }

  /// The slopes at knot i that the monotone shapes and a touched bound allow.
  template <class T>
  RS_PORTABLE static Range<double> knot_range(const Series<T>& s, Index i, const Rules<T>& rules) {
    const Range<T> range = s.possible(i, rules);
    return {range.low, range.high};
  }

  /// The gains are products of -mu / lambda, which overflow when taken from the first knot. So the
  /// shift is measured at the knot with the largest gain, and the recurrence runs outward from it.
  template <class T>
  RS_PORTABLE static Index span_family(const Series<T>& s, const Family& f, bool with_base) {
    Index pivot = 0;
    double behind = 1;  // A knot's gain over the pivot's, times 2^-exponent.
    Index exponent = 0;
    for (Index i = 0; i + 1 < s.size; ++i) {
      int more = 0;
      behind = std::frexp(behind * ratio(s, i), &more);
      exponent += more;
      if (exponent <= 8) continue;
      pivot = i + 1;
      behind = 1;
      exponent = 0;
    }
    f.gain[pivot] = 1;
    if (with_base) f.base[pivot] = secant(s, pivot + 1 < s.size ? pivot : pivot - 1);
    const auto step = [&](Index from, Index to, Index i, double r) {
      f.gain[to] = usable<double>(-r * f.gain[from]);
      if (with_base) f.base[to] = secant(s, i) + r * (secant(s, i) - f.base[from]);
    };
    for (Index i = pivot; i + 1 < s.size; ++i) step(i, i + 1, i, ratio(s, i));
    for (Index i = pivot; i > 0; --i) step(i, i - 1, i - 1, 1 / ratio(s, i - 1));
    return pivot;
  }

  /// How steeply piece i may head for a bound from knot `from`, and at most touch it.
  template <class T>
  RS_PORTABLE static double steepest_dive(const Series<T>& s, Index i, const Bound<T>& bound,
                                          Index from) {
    const double r = from == i ? 1 / ratio(s, i) : ratio(s, i);
    const double own = gap_to(bound, s.knot(from));
    const double other = gap_to(bound, s.knot(from == i ? i + 1 : i));
    return ((r + 1) * own + 2 * std::sqrt(r * own) * std::sqrt(other)) / s.h[i];
  }

  /// The paper's necessary and sufficient conditions on slope i.
  template <class T>
  RS_PORTABLE static Range<double> conditions(const Series<T>& s, Index i, const Rules<T>& rules) {
    Range<double> range = knot_range(s, i, rules);
    if (i + 1 == s.size) return range;
    if (rules.shapes.curvature > 0) range.high = min(range.high, secant(s, i));
    if (rules.shapes.curvature < 0) range.low = max(range.low, secant(s, i));

    for (int k = 0; k < rules.shapes.bound_count; ++k) {
      const Bound<T>& bound = rules.shapes.bounds[k];
      const double reach = steepest_dive(s, i, bound, i);
      if (bound.sign > 0) range.low = max(range.low, bound.slope - reach);
      if (bound.sign < 0) range.high = min(range.high, bound.slope + reach);
    }
    return range;
  }

  /// The shift that minimises the paper's measure of bending, whatever the shape.
  template <class T>
  RS_PORTABLE static double best_shift(const Series<T>& s, const Family& f) {
    double gentlest = infinity<double>;
    for (Index i = 0; i + 1 < s.size; ++i) gentlest = min(gentlest, abs(secant(s, i)));
    gentlest = std::hypot(1.0, gentlest);
    double pull = 0;
    double total = 0;
    for (Index i = 0; i + 1 < s.size; ++i) {
      const double r = ratio(s, i);
      const double flatness = gentlest / std::hypot(1.0, secant(s, i));
      const double cube = flatness * flatness * flatness;
      const double weight = (((r + 1) * r + 1) * r + 1 + 1 / r) * (s.h[0] / s.h[i]) * cube * cube;
      pull += weight * f.gain[i] * (secant(s, i) - f.base[i]);
      total += weight * f.gain[i] * f.gain[i];
    }
    return abs(pull / total) < infinity<double> ? pull / total : 0;
  }

  /// The shifts that meet the conditions, each eased by `ease` times the rounding of its secants.
  /// If there are none, `knot` is where they ran out.
  template <class T>
  RS_PORTABLE static Range<double> shifts(const Series<T>& s, const Rules<T>& rules,
                                          const Family& f, double ease, Index& knot) {
    Range<double> range{-infinity<double>, infinity<double>};
    for (knot = 0; knot < s.size; ++knot) {
      const Range<double> c = conditions(s, knot, rules);
      const double slack = ease == 0
                               ? 0
                               : ease * (secant_error(s, knot > 0 ? knot - 1 : 0) +
                                         secant_error(s, knot + 1 < s.size ? knot : knot - 1));
      const double low = c.low - slack - f.base[knot];
      const double high = c.high + slack - f.base[knot];
      const double gain = f.gain[knot];
      if (gain > 0) range = intersect(range, {low / gain, high / gain});
      if (gain < 0) range = intersect(range, {high / gain, low / gain});
      const bool holds = gain != 0 ? range.low <= range.high : low <= 0 && high >= 0;
      if (!holds || !(abs(f.base[knot]) <= huge<double>)) return {1, -1};
    }
    return range;
  }

  template <class T>
  RS_PORTABLE static Outcome choose_member(const Series<T>& s, const Rules<T>& rules,
                                           const Family& f, Index pivot, bool given) {
    Index knot = 0;
    Range<double> range = shifts(s, rules, f, 0, knot);
    if (range.low > range.high) {
      // Rounding must not empty a range of one point. The least easing keeps nearest to that point.
      if (!given) range = {0, 0};
      for (double ease = 0x1p-32; ease <= 1 && range.low > range.high; ease *= 16) {
        range = shifts(s, rules, f, ease, knot);
      }
      if (range.low > range.high) {
        return infeasible(
            "no first slope keeps the shape this far with these lambda and mu; leave them to the "
            "fit, or try the cubic scheme",
            knot);
      }
      range.low = range.high = range.low / 2 + range.high / 2;
    }
    const double free = best_shift(s, f);
    // Chosen ratios come with their curve. Where one is tiny the first slope is all but free, and
    // the paper's measure would send it far away.
    const double shift = given ? inside(s, range, pivot, free) : 0;

    for (Index i = 0; i < s.size; ++i) {
      const Range<double> allowed = knot_range(s, i, rules);
      const double slope = clamp(f.base[i] + f.gain[i] * shift, allowed.low, allowed.high);
      const T widest = max(s.h[i > 0 ? i - 1 : 0], s.h[i + 1 < s.size ? i : i - 1]);
      if (!(abs(slope) * max(widest, T(1)) <= 4 * rules.largest)) {
        return infeasible("the slopes grow without limit here; try a smaller mu / lambda", i);
      }
      s.out.slopes[i] = static_cast<T>(slope) + T(0);
    }
    const auto first = [&](double at) { return f.base[0] + (f.gain[0] != 0 ? f.gain[0] * at : 0); };
    const double a = first(range.low);
    const double b = first(range.high);
    return {{}, 0, true, {min(a, b), max(a, b), first(free)}};
  }

  /// At the ends of its range the curve touches its limit, which cannot be proved.
  template <class T>
  RS_PORTABLE static double inside(const Series<T>& s, const Range<double>& range, Index pivot,
                                   double shift) {
    double steepest = 0;
    for (Index i = 0; i + 1 < s.size; ++i) steepest = max(steepest, abs(secant(s, i)));
    double span = range.high - range.low;
    if (span == infinity<double>) span = abs(secant(s, pivot + 1 < s.size ? pivot : pivot - 1));
    if (span == 0 && range.low != range.high) span = steepest;
    // A far knot with a vanishing gain gives the range an end so distant that it is as good as
    // none.
    const double step = min(span, 64 * steepest) / 1024;
    return clamp(shift, range.low + step, range.high - step);
  }

  /// Whether the slope that follows from the anchor of piece i is still the stored one, after
  /// rounding and clamping.
  template <class T>
  RS_PORTABLE static bool slopes_agree(const Series<T>& s, Index i) {
    const double r = ratio(s, i);
    const double d0 = s.out.slopes[i];
    const double d1 = s.out.slopes[i + 1];
    const double mismatch =
        abs(r * (secant(s, i) - d0) - (d1 - secant(s, i))) / (is_anchored_right(s, i) ? r : 1);
    const double samples = max(abs(s.y[i]), abs(s.y[i + 1])) / s.h[i];
    return mismatch <= 32 * eps<T> * max(samples, max(abs(d0), abs(d1))) + tiny<T>;
  }

  /// Whether piece i still keeps the bounds with its anchor as it was rounded.
  template <class T>
  RS_PORTABLE static bool keeps_bounds(const Series<T>& s, Index i, const Rules<T>& rules) {
    const Index from = is_anchored_right(s, i) ? i + 1 : i;
    for (int k = 0; k < rules.shapes.bound_count; ++k) {
      const Bound<T>& bound = rules.shapes.bounds[k];
      const double slope = gap_slope(bound, s.out.slopes[from]);
      if ((from == i ? -slope : slope) > steepest_dive(s, i, bound, from) * (1 + 8 * eps<T>))
        return false;
    }
    return true;
  }

  /// Every slope carries the rounding of the steepest, which is too much for a piece that is far
  /// smaller. Such a piece passes it on to a neighbour: forward, or where that fails, back.
  template <class T>
  RS_PORTABLE static void reconcile(const Series<T>& s, const Rules<T>& rules) {
    T* const d = s.out.slopes;
    double steepest = 0;
    for (Index i = 0; i < s.size; ++i) steepest = max<double>(steepest, abs(d[i]));
    const auto derive = [&](Index i, Index from, Index to, double r) {
      if (slopes_agree(s, i)) return;
      const double slope = secant(s, i) + r * (secant(s, i) - d[from]);
      const Range<double> allowed = conditions(s, to, rules);
      const bool is_rounding = abs(slope - d[to]) <= 64 * eps<double> * steepest;
      if (is_rounding && slope >= allowed.low && slope <= allowed.high)
        d[to] = static_cast<T>(slope) + T(0);
    };
    for (Index i = 0; i + 1 < s.size; ++i) derive(i, i, i + 1, ratio(s, i));
    for (Index i = s.size - 2; i >= 0; --i) derive(i, i + 1, i, 1 / ratio(s, i));
  }

  /// The slope that defines piece i is one that is near 0, or else the one that the other follows
  /// from without magnifying its rounding.
  template <class T>
  RS_PORTABLE static bool is_anchored_right(const Series<T>& s, Index i) {
    const T chord = abs(s.secant(i));
    return 2 * abs(s.out.slopes[i + 1]) <= chord ||
           (ratio(s, i) > 1 && 2 * abs(s.out.slopes[i]) > chord);
  }

  /// Marks piece i with its anchor, and as a chord if it bends too little to be proved convex.
  template <class T>
  RS_PORTABLE static void anchor(const Series<T>& s, Index i, const Rules<T>& rules) {
    const T chord = s.secant(i);
    const T d0 = s.out.slopes[i];
    const T d1 = s.out.slopes[i + 1];
    const bool right = is_anchored_right(s, i);
    const T turn = right ? d1 - chord : chord - d0;
    const int curvature = rules.shapes.curvature;
    if (right) s.out.fitted[1][i] = -s.out.fitted[1][i];
    if (curvature != 0 && static_cast<T>(curvature) * turn <= 8 * eps<T> * abs(chord) + tiny<T>) {
      s.out.fitted[0][i] = as_chord<T>(s.out.fitted[0][i]);
    }
  }

  /// Slopes this near a secant count as equal to it.
  template <class T>
  RS_PORTABLE static double nearness(const Series<T>& s, Index i, const Rules<T>& rules) {
    if (rules.shapes.curvature == 0) return 8 * eps<T> * abs(secant(s, i));
    return turn_error(s, i, i + 2 < s.size ? i + 1 : i);
  }

  /// Piece i bends toward the bounds on side `sign`. Its slope at knot `from` is `turn` off the
  /// secant; this is how far off the other may be. A bound holds while sqrt(g0 / B) + sqrt(g1 / A)
  /// is at least 1, for turns A and B, times h, at the start and the end.
  template <class T>
  RS_PORTABLE static double most_turn(const Series<T>& s, Index i, const Rules<T>& rules,
                                      double sign, Index from, double turn) {
    // Going back, rounding must not rule out a slope; going forward, it must not let one through.
    const double caution = from == i ? 4 * eps<T> : -4 * eps<T>;
    double most = infinity<double>;
    for (int k = 0; k < rules.shapes.bound_count; ++k) {
      const Bound<T>& bound = rules.shapes.bounds[k];
      const double own = gap_to(bound, s.knot(from));
      const double other = gap_to(bound, s.knot(from == i ? i + 1 : i));
      // At a sample on the bound, knot_range() says all there is to say.
      if (bound.sign != sign || own < tiny<T> || other < tiny<T>) continue;
      const double rest = 1 - std::sqrt(other / (turn * s.h[i])) + caution;
      if (rest > 0) most = min(most, own / (rest * rest) / s.h[i]);
    }
    return most;
  }

  /// The slopes at knot i from which some piece reaches one of `next` at knot i + 1.
  template <class T>
  RS_PORTABLE static Range<double> reaching(const Series<T>& s, Index i, const Rules<T>& rules,
                                            const Range<double>& next) {
    const double chord = secant(s, i);
    const double near = nearness(s, i, rules);
    const bool up = rules.shapes.curvature >= 0 && next.high > chord + near;
    const bool down = rules.shapes.curvature <= 0 && next.low < chord - near;
    const bool level = next.low <= chord + 8 * near && next.high >= chord - 8 * near;
    const double open = level ? 0 : 2 * near + tiny<T>;
    Range<double> range{chord + open, chord - open};
    if (up) range.low = chord - most_turn(s, i, rules, 1, i + 1, max(next.low - chord, 0.0));
    if (down) range.high = chord + most_turn(s, i, rules, -1, i + 1, max(chord - next.high, 0.0));
    const Range<double> own = knot_range(s, i, rules);
    range = intersect(range, own);
    const double nearest = clamp(chord, own.low, own.high);
    if (range.low > range.high && level && abs(nearest - chord) <= 8 * near)
      return {nearest, nearest};
    return range;
  }

  /// The ratio mu / lambda stands beside the slope, as it may be too small to show in it.
  struct End {
    double slope;
    double ratio;
  };

  /// The end of piece i, which starts `turn` below its secant, with a slope from `next`.
  template <class T>
  RS_PORTABLE static End end_of_piece(const Series<T>& s, Index i, const Rules<T>& rules,
                                      double turn, const Range<double>& next) {
    // Mirrored so that the piece is convex.
    const double sign = turn > 0 ? 1 : -1;
    const double chord = sign * secant(s, i);
    const double low = max(chord, sign > 0 ? next.low : -next.high);
    const double least = low - chord;
    const double most =
        min((sign > 0 ? next.high : -next.low) - chord, most_turn(s, i, rules, sign, i, abs(turn)));
    if (most <= least) return {sign * low, least / abs(turn)};
    const double wanted = (sign * s.out.slopes[i + 1] - chord) / abs(turn);
    double r = rules.slopes_given && wanted > 0 ? min<double>(wanted, max_weight<T>)
                                                : clamp(wanted, 1.0 / 16, 1.0);
    while (r * abs(turn) > least + 0.99 * (most - least)) r /= 2;
    // A turning point ahead may need a steeper slope than any of these ratios gives.
    const double room = min(most - least, least) / 2;
    if (r * abs(turn) < least + room / 50) return {sign * (low + room), (least + room) / abs(turn)};
    return {sign * (chord + r * abs(turn)), r};
  }

  /// The largest ratio with which piece i may end on a sloped line. It is found from the gaps, as
  /// the proof is: the samples differ from them by the rounding of the line.
  template <class T>
  RS_PORTABLE static double ratio_onto_line(const Series<T>& s, Index i, const Rules<T>& rules,
                                            double slope) {
    double most = infinity<double>;
    for (int k = 0; k < rules.shapes.bound_count; ++k) {
      const Bound<T>& bound = rules.shapes.bounds[k];
      if (bound.line < 0 || gap_to(bound, s.knot(i + 1)) != 0) continue;
      const double gap = gap_to(bound, s.knot(i));
      const double dive = -bound.sign * (slope - bound.slope) * s.h[i];
      if (dive > 2 * gap) most = min(most, gap / (dive - gap) * (1 - 8 * eps<T>));
    }
    return most;
  }

  /// Finds lambda and mu, and one good curve with them. A sweep back finds the slopes from which
  /// the rest of the series can be reached, so the sweep forward fails only if no curve exists.
  template <class T>
  RS_PORTABLE static Outcome choose_ratios(const Series<T>& s, const Rules<T>& rules,
                                           double* slopes) {
    double* const lows = s.work + 2 * s.size;
    double* const highs = s.work + 3 * s.size;
    Range<double> range = knot_range(s, s.size - 1, rules);
    for (Index i = s.size - 1; i >= 0; --i) {
      if (i + 1 < s.size) range = reaching(s, i, rules, range);
      if (range.low > range.high) {
        return infeasible(
            "a piece of this scheme bends one way only, and none keeps the shape from here on; try "
            "the cubic scheme",
            i);
      }
      lows[i] = range.low;
      highs[i] = range.high;
    }
    slopes[0] = first_slope(s, range);
    for (Index i = 0; i + 1 < s.size; ++i) {
      const double chord = secant(s, i);
      const double turn = chord - slopes[i];
      const double near = nearness(s, i, rules);
      const Range<double> next{lows[i + 1], highs[i + 1]};
      const bool bends = turn > near ? next.high > chord : turn < -near && next.low < chord;
      const End end = bends ? end_of_piece(s, i, rules, turn, next) : End{chord, 1};
      slopes[i + 1] = clamp(end.slope, next.low, next.high);
      const double r = bends ? min(end.ratio, ratio_onto_line(s, i, rules, slopes[i])) : 1;
      if (!(r >= 1 / max_weight<T> && r <= max_weight<T>)) {
        return infeasible("the curve would need a corner here; try the cubic scheme", i);
      }
      s.out.fitted[0][i] = bends ? static_cast<T>(r > 1 ? 1 / r : 1) : as_chord<T>(T(1));
      s.out.fitted[1][i] = static_cast<T>(r > 1 ? 1 : r);
    }
    return {};
  }

  template <class T>
  RS_PORTABLE static double first_slope(const Series<T>& s, const Range<double>& range) {
    const double chord = secant(s, 0);
    const double wanted = s.out.slopes[0];
    if (wanted == chord && wanted >= range.low && wanted <= range.high) return wanted;
    const double width = range.high - range.low;
    // On smooth data a good slope is very near the secant, where a convex shape's range ends.
    const double spare = min(min(width, abs(chord)), abs(wanted - chord)) / 100;
    if (wanted > range.low + spare && wanted < range.high - spare) return wanted;
    if (chord / 2 > range.low + spare && chord / 2 < range.high - spare) return chord / 2;
    double next = 0;
    for (Index i = 1; next == 0 && i + 1 < s.size; ++i) next = abs(secant(s, i));
    const double step = min(width, max(max(abs(chord), abs(wanted)), next)) / 2;
    return clamp(wanted, range.low + step, range.high - step);
  }
};

}  // namespace ratspline::math
