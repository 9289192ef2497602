// A scheme states its piece more than once: the verifier reads the numerator and the curvature, and
// evaluation reads the bend. A proof is worth nothing unless they are one curve.
#include <gtest/gtest.h>

#include <random>

#include "math/conditions.hpp"
#include "math/schemes.hpp"

namespace ratspline::math {
namespace {

template <class Scheme>
void expect_one_curve(const Interval<double>& v) {
  SCOPED_TRACE(Scheme::about.name);
  const auto weights = Scheme::weights(v);
  const Ends<double> e = ends_of(v);
  const double rise = v.f1 - v.f0;
  const Departure<double> departure{e.m0 - rise, rise - e.m1, rise, e.k0, e.k1};
  const auto p = Scheme::numerator(e, weights);
  const auto q = Scheme::denominator(weights);

  const auto from_bend = Polynomial<double, 2>{{0, 1, 0}} * Scheme::bend(departure, weights);
  const auto chord = Polynomial<double, 1>{{v.f0, v.f1}} * q;
  const auto slope = derived(p) * q - p * derived(q);
  double factor = 0;
  for (const double t : {0.0, 0.1, 0.25, 0.4, 0.55, 0.8, 1.0}) {
    const auto at = [t](const auto& polynomial) { return value_at(polynomial, t, 1 - t); };
    EXPECT_NEAR(at(p), at(chord) + at(from_bend), 1e-11) << "t = " << t;
    if constexpr (HasCurvature<Scheme>) {
      const double second = at(derived(slope) * q) - 2 * at(slope * derived(q));
      const double stated = at(Scheme::curvature(departure, weights));
      if (t == 0) factor = second / stated;
      EXPECT_GT(factor, 0);
      EXPECT_NEAR(second, factor * stated, 1e-7) << "t = " << t;
    }
  }
}

/// These state their piece once, as the line between two samples.
template <IsStraight Scheme>
void expect_one_curve(const Interval<double>& /*v*/) {}

TEST(Formulas, NumeratorBendAndCurvatureAreOneCurve) {
  std::mt19937 random(1);
  const auto weight = [&] { return 0.2 + static_cast<double>(random() % 3000) / 1000; };
  const auto any = [&] { return weight() - 1.7; };
  for (int round = 0; round < 50 && !HasFailure(); ++round) {
    Interval<double> v{weight(),
                       any(),
                       any(),
                       any(),
                       any(),
                       any(),
                       any(),
                       {weight(), weight()},
                       {weight(), weight(), weight()}};
    std::apply([&](auto... each) { (expect_one_curve<decltype(each)>(v), ...); }, Schemes{});
    // The piece that its right slope defines.
    v.fitted[1] = -v.fitted[1];
    expect_one_curve<QuadraticLinear>(v);
  }
}

}  // namespace
}  // namespace ratspline::math
