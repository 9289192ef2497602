// Dubey, Tiwari and Nigum, "C3 Rational Quintic Spline", doi:10.22457/apam.v24n1a05826. C2 or C3;
// keeps bounds. As v and w grow the piece tends to the cubic Hermite spline, not to the chord, so
// tension alone cannot keep a bound: the slopes are limited too.
#pragma once

#include "math/polynomial.hpp"
#include "math/series_slopes.hpp"

namespace ratspline::math {

struct Quintic {
  static constexpr About about{.name = "quintic",
                               .shapes = Shape::positive,
                               .default_shape = Shape::positive,
                               .least_continuity = 2,
                               .most_continuity = 3,
                               .default_continuity = 3,
                               .parameters = {{"v", 3, 1e-6, 1e12}, {"w", 3, 1e-6, 1e12}},
                               .fitted = {"v", "w"}};
  static constexpr int bend_degree = 3;
  static constexpr int denominator_degree = 3;
  static constexpr bool has_second = true;

  template <class V>
  RS_INLINE static Weights<V, 2> weights(const Interval<V>& interval) {
    return {{abs(interval.fitted[0]), interval.fitted[1]}};
  }

  template <class V>
  RS_INLINE static Polynomial<V, 3> denominator(const Weights<V, 2>& weights) {
    return {{V(1), weights.w[0], weights.w[1], V(1)}};
  }

  template <class V>
  RS_INLINE static Polynomial<V, 5> numerator(const Ends<V>& e, const Weights<V, 2>& weights) {
    const auto& [v, w] = weights.w;
    return {{e.f0, (V(2) + v) * e.f0 + e.m0,
             (V(1) + v + v + w) * e.f0 + (V(1) + v) * e.m0 + V(0.5) * e.k0,
             (V(1) + v + w + w) * e.f1 - (V(1) + w) * e.m1 + V(0.5) * e.k1,
             (V(2) + w) * e.f1 - e.m1, e.f1}};
  }

  template <class V>
  RS_INLINE static Polynomial<V, 3> bend(const Departure<V>& d, const Weights<V, 2>& weights) {
    const auto& [v, w] = weights.w;
    return {{d.a, (V(1) + v) * d.a + V(0.5) * d.k0, (V(1) + w) * d.b + V(0.5) * d.k1, d.b}};
  }

  template <class T>
  static const char* prepare(Rules<T>& rules) {
    rules.local = false;
    rules.bound_limit = T(1.5);
    rules.largest /= max(max(rules.settings[0].most, rules.settings[1].most), T(1));
    const bool dominant = rules.settings[0].least > 1 && rules.settings[1].least > 1;
    return rules.continuity == 2 || dominant ? nullptr : "v and w must be above 1 for continuity 3";
  }

  /// Doubles v and w wherever the numerator has a coefficient of the wrong sign, until none has.
  template <class T>
  RS_PORTABLE static Outcome fit(const Series<T>& s, const Rules<T>& rules) {
    double* const pinned = s.work + 2 * s.size;  // Not 0 where the second derivative is held at 0.
    start(s, rules, pinned);
    // A million knots need as few rounds as a hundred; this ends only a series that cannot settle.
    constexpr int max_rounds = 400;
    for (int round = 0; round < max_rounds; ++round) {
      if (rules.continuity == 3) solve_second_derivatives(s, pinned);
      bool settled = true;
      for (Index i = 0; i + 1 < s.size; ++i) {
        const Step step = tighten(s, i, rules, pinned);
        if (step == Step::stuck) {
          return infeasible(
              "no tension keeps the curve within its bounds and this precision here; try the "
              "cubic scheme",
              i);
        }
        settled = settled && step == Step::none;
      }
      if (settled) return {{}, rules.continuity == 3 ? count_breaks(s, pinned) : 0};
    }
    return infeasible("the tensions do not settle; try continuity 2", 0);
  }

 private:
  enum class Step { none, taken, stuck };

  /// Doubling costs a round each time. Past this tension a sample is so near its bound that it is
  /// better treated as on it.
  static constexpr double last_tension = 1e18;

  template <class T>
  RS_PORTABLE static void start(const Series<T>& s, const Rules<T>& rules, double* pinned) {
    for (Index i = 0; i < s.size; ++i) s.out.slopes[i] = s.limited(s.out.slopes[i], i, rules);
    Series<T> slopes = s;
    slopes.y = s.out.slopes;
    // The chord rule is for rough samples, not for their slopes.
    const Slopes rule = rules.rule == Slopes::chord ? Slopes::arithmetic : rules.rule;
    rule_slopes(rule, slopes, rules.largest, s.out.second);
    for (Index i = 0; i < s.size; ++i) {
      pinned[i] = 0;
      for (int k = 0; k < rules.shapes.bound_count; ++k) {
        if (gap_to(rules.shapes.bounds[k], s.knot(i)) < tiny<T>) pinned[i] = 1;
      }
      if (pinned[i] != 0) s.out.second[i] = 0;
      if (i + 1 == s.size) break;
      s.out.fitted[0][i] = rules.settings[0].at(s.first + i);
      s.out.fitted[1][i] = rules.settings[1].at(s.first + i);
    }
  }

  /// Equates the third derivatives at each inner knot that is not pinned.
  template <class T>
  RS_PORTABLE static void solve_second_derivatives(const Series<T>& s, const double* pinned) {
    const auto equation = [&](Index i) -> Equation {
      if (i == 0 || i + 1 == s.size || pinned[i] != 0) return {0, 1, 0, s.out.second[i]};
      const double hl = s.h[i - 1];
      const double hr = s.h[i];
      const double l = hl / (hl + hr);
      const double r = hr / (hl + hr);
      const T* d = s.out.slopes + i;
      const double vl = s.out.fitted[0][i - 1], wl = s.out.fitted[1][i - 1];
      const double vr = s.out.fitted[0][i], wr = s.out.fitted[1][i];
      const double left = (static_cast<double>(s.y[i]) - s.y[i - 1]) / hl;
      const double right = (static_cast<double>(s.y[i + 1]) - s.y[i]) / hr;
      const double before = (1 + vl) * (left - d[-1]) + (vl + wl) * (left - d[0]);
      const double after = (vr + wr) * (right - d[0]) + (1 + wr) * (right - d[1]);
      return {-r, r * wl + l * vr, -l, 2 * (l * after / hr - r * before / hl)};
    };
    solve_tridiagonal(
        s.size, equation, [&](Index i, double value) { s.out.second[i] = static_cast<T>(value); },
        s.work);
  }

  /// Bits 0 and 1: whether the coefficients at the start and at the end may break a bound.
  template <class T>
  RS_PORTABLE static int failing_ends(const Series<T>& s, Index i, const Rules<T>& rules) {
    const Interval<T> v = s.interval(i, rules);
    const Weights<double, 2> tension{{v.fitted[0], v.fitted[1]}};
    const double h = v.h;
    int failing = 0;
    for (int k = 0; k < rules.shapes.bound_count; ++k) {
      const Bound<T>& bound = rules.shapes.bounds[k];
      // Each term is moved against the bound by more than its rounding.
      const auto less = [](double term) { return term - 16 * eps<T> * abs(term); };
      const auto p = numerator(
          Ends<double>{less(gap_to(bound, s.knot(i))), less(gap_to(bound, s.knot(i + 1))),
                       less(h * gap_slope(bound, v.d0)), -less(-h * gap_slope(bound, v.d1)),
                       less(bound.sign * h * v.c0 * h), less(bound.sign * h * v.c1 * h)},
          tension);
      if (p.c[1] < 0 || p.c[2] < 0) failing |= 1;
      if (p.c[3] < 0 || p.c[4] < 0) failing |= 2;
    }
    return failing;
  }

  template <class T>
  RS_PORTABLE static Step tighten(const Series<T>& s, Index i, const Rules<T>& rules,
                                  double* pinned) {
    const Ends<T> e = ends_of(s.interval(i, rules));
    if (!(abs(e.k0) <= huge<T> / 16 && abs(e.k1) <= huge<T> / 16)) return Step::stuck;
    const T size = max(abs(e.f1 - e.f0), max(abs(e.m0), abs(e.m1)));
    T& v = s.out.fitted[0][i];
    T& w = s.out.fitted[1][i];
    Step step = Step::none;
    while (const int failing = failing_ends(s, i, rules)) {
      step = Step::taken;
      if (max(v, w) < last_tension && max(v, w) * size < huge<T> / 64) {
        v *= 2;
        w *= 2;
        // Under C3 the second derivatives follow the tension, so they are solved for again first.
        if (rules.continuity == 3) break;
        continue;
      }
      const Index knot = (failing & 1) != 0 ? i : i + 1;
      if (pinned[knot] != 0) return Step::stuck;
      pinned[knot] = 1;
      s.out.second[knot] = 0;
    }
    return rules.continuity == 3 ? step : Step::none;
  }

  /// The pinned inner knots, apart from those inside a flat run, which is smooth all the same.
  template <class T>
  RS_PORTABLE static Index count_breaks(const Series<T>& s, const double* pinned) {
    Index count = 0;
    for (Index i = 1; i + 1 < s.size; ++i) {
      const bool flat = s.y[i - 1] == s.y[i] && s.y[i] == s.y[i + 1] && s.out.slopes[i - 1] == 0 &&
                        s.out.slopes[i + 1] == 0;
      if (pinned[i] != 0 && !flat) ++count;
    }
    return count;
  }
};

}  // namespace ratspline::math
