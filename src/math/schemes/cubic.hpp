// The rational cubic of Karim and Kong (2014), with the conditions of "Constrained Interpolation
// using Rational Cubic Spline with Three Parameters". C1; keeps every shape, in any combination.
// Weights alpha and beta are free, and the tension gamma is the least that keeps the shapes.
#pragma once

#include "math/convex_slopes.hpp"
#include "math/local_fit.hpp"
#include "math/polynomial.hpp"

namespace ratspline::math {

struct Cubic {
  static constexpr About about{
      .name = "cubic",
      .shapes = Shape::positive | Shape::monotone | Shape::convex,
      .default_shape = Shape::monotone,
      .parameters = {{"alpha", 1, 1e-6, 1e6}, {"beta", 1, 1e-6, 1e6}, {"margin", 0.1, 0, 1e6}},
      .fitted = {"gamma"},
      .shown = 2,
      .has_totals = true,
      .is_quick = true};
  static constexpr int bend_degree = 1;
  static constexpr int denominator_degree = 2;
  static constexpr bool has_second = false;
  static constexpr bool has_end_weights = true;

  template <class V>
  RS_INLINE static Weights<V, 3> weights(const Interval<V>& v) {
    return {{v.settings[0], v.settings[1], abs(v.fitted[0])}};
  }

  template <class V>
  RS_INLINE static Polynomial<V, 2> denominator(const Weights<V, 3>& weights) {
    const auto& [alpha, beta, gamma] = weights.w;
    return {{alpha, (alpha + alpha) * beta + gamma, beta}};
  }

  template <class V>
  RS_INLINE static Polynomial<V, 3> numerator(const Ends<V>& e, const Weights<V, 3>& weights) {
    const auto q = denominator(weights);
    const auto& [alpha, r, beta] = q.c;
    return {{alpha * e.f0, (alpha + r) * e.f0 + alpha * e.m0, (beta + r) * e.f1 - beta * e.m1,
             beta * e.f1}};
  }

  template <class V>
  RS_INLINE static Polynomial<V, 1> bend(const Departure<V>& d, const Weights<V, 3>& weights) {
    return {{weights.w[0] * d.a, weights.w[1] * d.b}};
  }

  /// A positive multiple of the second derivative. The general form cancels terms in r squared.
  template <class V>
  RS_INLINE static Polynomial<V, 3> curvature(const Departure<V>& d, const Weights<V, 3>& weights) {
    const auto q = denominator(weights);
    const auto& [alpha, r, beta] = q.c;
    const V both = V(-3) * alpha * beta;
    return {{alpha * alpha * (beta * d.b - r * d.a), both * alpha * d.a, both * beta * d.b,
             beta * beta * (alpha * d.a - r * d.b)}};
  }

  /// Whether slopes of up to three secants keep the piece monotone, as they do a cubic polynomial
  /// (Fritsch and Carlson, 1980).
  template <class V>
  RS_INLINE static auto allows_three_secants(const Interval<V>& v) {
    return abs(v.settings[0] - V(1)) + abs(v.settings[1] - V(1)) + abs(v.fitted[0]) <= V(0);
  }

  template <class T>
  static const char* prepare(Rules<T>& rules) {
    limit_tension(rules);
    rules.local = rules.shapes.curvature == 0;
    if (!rules.local) {
      rules.monotone_limit = rules.bound_limit = 1 / eps<T>;
    } else if (is_pchip(rules)) {
      rules.monotone_limit = three_secants<T>;
    }
    return nullptr;
  }

  template <class V, class T>
  RS_INLINE static void choose(Interval<V>& v, const Knot<V>& k0, const Knot<V>& k1,
                               const Rules<T>& rules) {
    v.fitted[0] = tension(v, least_r(v, k0, k1, rules));
  }

  /// Under a convex or concave shape.
  template <class T>
  RS_PORTABLE static Outcome fit(const Series<T>& s, const Rules<T>& rules) {
    const Outcome outcome = convex_slopes(s, rules);
    const auto sign = static_cast<T>(rules.shapes.curvature);
    for (Index i = 0; !outcome.fault && i + 1 < s.size; ++i) {
      const Interval<T> v = s.interval(i, rules);
      if (is_chord(v)) continue;
      const Ends<T> e = ends_of(v);
      const T rise = v.f1 - v.f0;
      const T a = sign * (rise - e.m0);
      const T b = sign * (e.m1 - rise);
      const T a_error = eps<T> * (abs(rise) + abs(e.m0) + tiny<T>);
      const T b_error = eps<T> * (abs(rise) + abs(e.m1) + tiny<T>);
      if (!(a > a_error && b > b_error)) {
        return infeasible("the shapes and bounds need different slopes here; drop one of them",
                          a > a_error ? i + 1 : i);
      }
      const T convex = with_safety<T>(max(v.settings[1] * ((b + b_error) / (a - a_error)),
                                          v.settings[0] * ((a + a_error) / (b - b_error))));
      const T gamma = tension(v, max(convex, least_r(v, s.knot(i), s.knot(i + 1), rules)));
      if (!(gamma <= max_weight<T>)) {
        return infeasible("the curve would need a corner here, in this precision; try f64", i);
      }
      s.out.fitted[0][i] = gamma;
    }
    return outcome;
  }

 private:
  /// PCHIP's slopes keep the plain cubic monotone by themselves.
  template <class T>
  RS_INLINE static bool is_pchip(const Rules<T>& rules) {
    const auto& [alpha, beta, margin] = rules.settings;
    return rules.rule == Slopes::pchip && rules.local && !rules.slopes_given &&
           !rules.shapes.has_lines() && alpha.least == 1 && alpha.most == 1 && beta.least == 1 &&
           beta.most == 1;
  }

  /// The least r for the bounds and the monotone shapes; minus infinity if they ask for nothing.
  template <class V, class T>
  RS_INLINE static V least_r(const Interval<V>& v, const Knot<V>& k0, const Knot<V>& k1,
                             const Rules<T>& rules) {
    const auto& [alpha, beta, margin] = v.settings;
    const Shapes<T>& shapes = rules.shapes;
    V r(-infinity<T>);
    if (shapes.monotone && !is_pchip(rules)) {
      const V steep = mul_add(alpha, abs(v.h * v.d0), beta * abs(v.h * v.d1));
      r = safe_ratio<T>(steep, abs(v.f1 - v.f0)) - min(alpha, beta);
    }
    for (int k = 0; k < shapes.bound_count; ++k) {
      const Approach<V> at = approach(shapes.bounds[k], v, k0, k1);
      r = max(r, max(alpha * (at.start - V(1)), beta * (at.end - V(1))));
    }
    return r;
  }

  template <class V>
  RS_INLINE static V tension(const Interval<V>& v, const V& r) {
    const auto& [alpha, beta, margin] = v.settings;
    return max(r - (alpha + alpha) * beta + margin, V(0));
  }
};

}  // namespace ratspline::math
