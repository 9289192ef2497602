// The rational quartic of Wang and Tan (2004), with the monotone region of Piah and Unsworth,
// "Improved Sufficient Conditions for Monotonic Piecewise Rational Quartic Interpolation" (2011).
// C1 or C2; keeps monotone shapes. Unless e is 1 it does not reproduce straight lines.
#pragma once

#include "math/local_fit.hpp"
#include "math/polynomial.hpp"
#include "math/series.hpp"

namespace ratspline::math {

struct QuarticLinear {
  static constexpr About about{.name = "quartic-linear",
                               .shapes = Shape::monotone,
                               .default_shape = Shape::monotone,
                               .most_continuity = 2,
                               .parameters = {{"e", 1, 1e-6, 1e6}},
                               .word = {"region", {"improved", "wang-tan"}},
                               .fitted = {"e"}};
  static constexpr int bend_degree = 2;
  static constexpr int denominator_degree = 1;
  static constexpr bool has_second = false;

  template <class V>
  RS_INLINE static Weights<V, 1> weights(const Interval<V>& v) {
    return {{abs(v.fitted[0])}};
  }

  template <class V>
  RS_INLINE static Polynomial<V, 1> denominator(const Weights<V, 1>& weights) {
    return {{weights.w[0], V(1)}};
  }

  template <class V>
  RS_INLINE static Polynomial<V, 4> numerator(const Ends<V>& s, const Weights<V, 1>& weights) {
    const V& e = weights.w[0];
    return {{e * s.f0, (V(3) * e + V(1)) * s.f0 + e * s.m0, V(3) * (e * s.f1 + s.f0),
             (e + V(3)) * s.f1 - s.m1, s.f1}};
  }

  template <class V>
  RS_INLINE static Polynomial<V, 2> bend(const Departure<V>& d, const Weights<V, 1>& weights) {
    const V& e = weights.w[0];
    return {{e * d.a, (e - V(1)) * d.rise, d.b}};
  }

  /// At three corners the derivative's numerator is a sum of terms that are not negative. With both
  /// slopes at three secants it is 3 (e u^2 - t^2)^2.
  template <class V>
  RS_INLINE static auto allows_three_secants(const Interval<V>& v) {
    return v.fitted[0] > V(0);
  }

  template <class T>
  static const char* prepare(Rules<T>& rules) {
    const bool wang_tan = rules.word == 1 && rules.shapes.monotone;
    rules.local = rules.continuity == 1 && !wang_tan;
    rules.chained = rules.continuity == 2 && rules.slopes_given;
    rules.monotone_limit = three_secants<T>;
    rules.largest /= max(rules.settings[0].most, T(1));
    return nullptr;
  }

  template <class V, class T>
  RS_INLINE static void choose(Interval<V>& v, const Knot<V>& /*k0*/, const Knot<V>& /*k1*/,
                               const Rules<T>& /*rules*/) {
    v.fitted[0] = v.settings[0];
  }

  /// For C2, or for Wang and Tan's region.
  template <class T>
  RS_PORTABLE static Outcome fit(const Series<T>& s, const Rules<T>& rules) {
    for (Index i = 0; i < s.size; ++i) {
      s.out.slopes[i] = s.limited(s.out.slopes[i], i, rules);
      if (i + 1 < s.size) s.out.fitted[0][i] = rules.settings[0].at(s.first + i);
    }
    const bool wang_tan = rules.word == 1 && rules.shapes.monotone;
    if (wang_tan) shrink_to_wang_tan(s);
    if (rules.continuity == 1) return {};

    // Two slopes of at most two secants each lie in Wang and Tan's region.
    const T most = wang_tan ? T(2) : T(3);
    Outcome outcome;
    for (Index i = 1; i + 1 < s.size && !outcome.fault; ++i) {
      join_smoothly(s, i, most, rules, outcome);
    }
    if (wang_tan && !rules.slopes_given) {
      shrink_end(s, 0, 1, 0);
      shrink_end(s, s.size - 1, s.size - 2, s.size - 2);
    }
    return outcome;
  }

 private:
  /// Scales slopes down until d0 + d1 is at most four secants on every interval.
  template <class T>
  RS_PORTABLE static void shrink_to_wang_tan(const Series<T>& s) {
    T* const d = s.out.slopes;
    T before = 1;
    for (Index i = 0; i < s.size; ++i) {
      const T sum = i + 1 < s.size ? abs(d[i] + d[i + 1]) : T(0);
      const T after = sum > 0 ? min(4 * abs(s.secant(i)) / sum, T(1)) : T(1);
      d[i] *= min(before, after);
      before = after;
    }
  }

  template <class T>
  RS_PORTABLE static void shrink_end(const Series<T>& s, Index end, Index inner, Index interval) {
    const T room = abs(4 * s.secant(interval) - s.out.slopes[inner]);
    s.out.slopes[end] = clamp(s.out.slopes[end], -room, room);
  }

  /// Makes inner knot i C2, where d (2 (h- + h+) + h- / e+ + e- h+) = 3 (h+ D- + h- D+) for the
  /// secants D. Given slopes fix e+; otherwise e+ shrinks until d is at most `most` secants.
  template <class T>
  RS_PORTABLE static void join_smoothly(const Series<T>& s, Index i, T most, const Rules<T>& rules,
                                        Outcome& outcome) {
    const Side<T> left = s.side(i - 1);
    const Side<T> right = s.side(i);
    T& slope = s.out.slopes[i];
    T& e = s.out.fitted[0][i];
    const Range<T> range = s.possible(i, rules);
    if (range.low == range.high) {
      if (left.secant != 0 || right.secant != 0) ++outcome.less_smooth_knots;
      return;
    }
    // All over h- + h+, so that no product overflows.
    const T l = left.h / (left.h + right.h);
    const T carried = s.out.fitted[0][i - 1] * (right.h / (left.h + right.h));
    const T mean = 3 * inner_slope(Slopes::arithmetic, left, right);
    if (rules.slopes_given) {
      if (slope != 0 || mean != 0) e = l / (mean / slope - 2 - carried);
      if (e >= 1 / max_weight<T> &&
          e * max(abs(right.secant), abs(slope)) * right.h <= huge<T> / 64 && e <= max_weight<T>) {
        return;
      }
      outcome = infeasible(
          "no e makes the curve C2 with the slope given here; leave the slopes to the fit or ask "
          "for continuity 1",
          i);
      return;
    }
    if (rules.shapes.monotone) {
      const T excess = abs(mean) / (most * min(abs(left.secant), abs(right.secant))) - 2;
      if (excess > 0) e = min(e, l / excess);
      if (e < 1 / max_weight<T>) {
        e = 1 / max_weight<T>;
        ++outcome.less_smooth_knots;
      }
    }
    slope = s.limited(mean / (2 + l / e + carried), i, rules);
  }
};

}  // namespace ratspline::math
