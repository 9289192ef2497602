// "Positivity preserving interpolation by using rational quartic spline",
// doi:10.3934/math.2020244. C1; keeps bounds. Weights alpha and beta are free.
#pragma once

#include "math/local_fit.hpp"
#include "math/polynomial.hpp"

namespace ratspline::math {

struct Quartic {
  static constexpr About about{
      .name = "quartic",
      .shapes = Shape::positive,
      .default_shape = Shape::positive,
      .parameters = {{"alpha", 1, 1e-6, 1e6}, {"beta", 1, 1e-6, 1e6}, {"margin", 0.1, 0, 1e6}},
      .fitted = {"gamma"},
      .shown = 2};
  static constexpr int bend_degree = 2;
  static constexpr int denominator_degree = 2;
  static constexpr bool has_second = false;

  template <class V>
  RS_INLINE static Weights<V, 3> weights(const Interval<V>& v) {
    return {{v.settings[0], abs(v.fitted[0]), v.settings[1]}};
  }

  template <class V>
  RS_INLINE static Polynomial<V, 2> denominator(const Weights<V, 3>& weights) {
    return {{weights.w[0], weights.w[1], weights.w[2]}};
  }

  /// The middle coefficient is the one choice in f0 and f1 alone that reproduces straight lines.
  template <class V>
  RS_INLINE static Polynomial<V, 4> numerator(const Ends<V>& e, const Weights<V, 3>& weights) {
    const auto& [alpha, gamma, beta] = weights.w;
    return {{alpha * e.f0, (alpha + alpha + gamma) * e.f0 + alpha * e.m0,
             (beta + gamma) * e.f0 + (alpha + gamma) * e.f1,
             (beta + beta + gamma) * e.f1 - beta * e.m1, beta * e.f1}};
  }

  template <class V>
  RS_INLINE static Polynomial<V, 2> bend(const Departure<V>& d, const Weights<V, 3>& weights) {
    return {{weights.w[0] * d.a, V(0), weights.w[2] * d.b}};
  }

  template <class T>
  static const char* prepare(Rules<T>& rules) {
    limit_tension(rules);
    return nullptr;
  }

  template <class V, class T>
  RS_INLINE static void choose(Interval<V>& v, const Knot<V>& k0, const Knot<V>& k1,
                               const Rules<T>& rules) {
    const auto& [alpha, beta, margin] = v.settings;
    V least(0);
    for (int k = 0; k < rules.shapes.bound_count; ++k) {
      const Approach<V> at = approach(rules.shapes.bounds[k], v, k0, k1);
      least = max(least, max(alpha * (at.start - V(2)), beta * (at.end - V(2))));
    }
    v.fitted[0] = margin + least;
  }
};

}  // namespace ratspline::math
