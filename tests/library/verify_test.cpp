// The verifier, on curves that were not fitted to pass it.
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "tests/library/random_jobs.hpp"

namespace ratspline::testing {
namespace {

using ::testing::ElementsAre;

Numbers exact(const Spline& spline, const Numbers& targets, int derivative = 0) {
  return evaluate(spline, Type::f64, {targets}, {derivative}, {Backend::reference}).values.values;
}

/// The least of sign * (curve - slope * x), on ever finer grids of the reference.
double least_of(const Spline& spline, double from, double to, double sign, double slope) {
  double least = infinity;
  for (int round = 0; round < 7; ++round) {
    const Numbers q = evenly(from, to, 101);
    Numbers gaps = exact(spline, q);
    for (std::size_t j = 0; j < q.size(); ++j) gaps[j] = sign * (gaps[j] - slope * q[j]);
    const Index best = std::min_element(gaps.begin(), gaps.end()) - gaps.begin();
    least = gaps[best];
    from = q.at(best - 1);
    to = q.at(best + 1);
    if (to - from < 1e-5) break;
  }
  return least;
}

/// A cubic Hermite piece on [0, 1].
Spline hermite(const Numbers& y, const Numbers& slopes, Type precision = Type::f64) {
  return fit({{{0, 1}}, {y}, {.constraints = {Shape::none}}, precision, {slopes}});
}

class Verifier : public OnEngine {
 protected:
  static Verdict verdict(const Spline& spline, const Constraints& constraints) {
    return spline.check(constraints, execution()).verdicts.at(0);
  }
};

TEST_P(Verifier, TellsABoundJustAboveAMinimumFromOneJustBelow) {
  for (const std::string_view scheme : smooth_schemes()) {
    const Spline spline = fit_one({0, 1, 2.5, 3, 4.2, 5, 7}, {3, 1, 0.9, 2, 6, 6.1, 4},
                                  {std::string(scheme), {Shape::none}});
    for (const double sign : {1, -1}) {
      for (const double slope : {0.0, 0.1}) {
        SCOPED_TRACE(::testing::Message() << scheme << ", side " << sign << ", slope " << slope);
        const double touching = sign * least_of(spline, 0, 7, sign, slope);
        const auto bound = [&](double inward) {
          Constraints c;
          const double level = touching + sign * inward;
          if (slope == 0) (sign > 0 ? c.min : c.max) = level;
          if (slope != 0) (sign > 0 ? c.above : c.below) = Line{slope, level};
          return c;
        };
        EXPECT_EQ(verdict(spline, bound(-1e-9)), Verdict::proved);
        const Verification found = spline.check(bound(1e-9), execution());
        EXPECT_THAT(found.verdicts, ElementsAre(Verdict::violated));
        ASSERT_EQ(found.violations.size(), 1);
        const Violation& at = found.violations[0];
        const double x = std::get<double>(at.x);
        EXPECT_LT(sign * (at.value - slope * x - touching), 1e-9);
        EXPECT_NEAR(at.value, exact(spline, {x})[0], 1e-13);
      }
    }
  }
}

TEST_P(Verifier, ATangencyIsUndecided) {
  // (4 t - 1)^2 touches 0 where no subdivision falls.
  for (const Type precision : {Type::f64, Type::f32}) {
    const Spline spline = hermite({1, 9}, {-8, 24}, precision);
    const double clear = 100 * eps_of(precision);
    EXPECT_EQ(verdict(spline, {Shape::positive}), Verdict::undecided);
    EXPECT_EQ(verdict(spline, {.min = -clear}), Verdict::proved);
    EXPECT_EQ(verdict(spline, {.min = clear}), Verdict::violated);
  }
}

TEST_P(Verifier, KnowsTheEdgeOfTheMonotoneAndConvexCubics) {
  // Slopes of (3, 3) and (4, 1) secants lie on the edge of Fritsch and Carlson's region.
  for (const auto& [d0, d1] : {std::pair(3.0, 3.0), std::pair(4.0, 1.0)}) {
    EXPECT_EQ(verdict(hermite({0, 1}, {d0 - 1e-9, d1}), {Shape::increasing}), Verdict::proved);
    EXPECT_EQ(verdict(hermite({0, 1}, {d0 + 1e-9, d1}), {Shape::increasing}), Verdict::violated);
  }
  // t^3 is only just convex.
  EXPECT_EQ(verdict(hermite({0, 1}, {0, 3 - 1e-9}), {Shape::convex}), Verdict::proved);
  EXPECT_EQ(verdict(hermite({0, 1}, {0, 3 + 1e-9}), {Shape::convex}), Verdict::violated);
  EXPECT_EQ(verdict(hermite({0, -1}, {0, -3 + 1e-9}), {Shape::concave}), Verdict::proved);
}

TEST_P(Verifier, TrustsThreeSecantsOnlyWhereTheyKeepAPieceMonotone) {
  const auto rising = [&](const FitOptions& options, double d0, double d1) {
    return verdict(fit({{{0, 2}}, {{1, 3}}, options, Type::f64, {{d0, d1}}}), {Shape::increasing});
  };
  const double inside = 3 * (1 - 16 * eps_of(Type::f64));
  for (const double e : {1e-3, 1.0, 7.0}) {
    const FitOptions options{
        .scheme = "quartic-linear", .constraints = {Shape::none}, .parameters = {{"e", e}}};
    EXPECT_EQ(rising(options, inside, inside), Verdict::proved);
    EXPECT_EQ(rising(options, inside, 0), Verdict::proved);
    EXPECT_EQ(rising(options, 3 + 1e-9, 3 + 1e-9), Verdict::violated);
    EXPECT_EQ(rising(options, -1e-9, 1), Verdict::violated);
  }
  // Other end weights make the cubic turn back.
  const FitOptions weighted{.constraints = {Shape::none},
                            .parameters = {{"alpha", 0.1}, {"beta", 0.1}}};
  EXPECT_EQ(rising(weighted, inside, inside), Verdict::violated);
}

TEST_P(Verifier, FindsWhereAnUnconstrainedCurveGoesNegativeOrTurnsBack) {
  const Job job{{counting(6)},
                {{1, 2, 3, 4, 5, 6}, {9, 4, 0, 0, 6, 9}, Numbers(6, nan), {0, 5, 9, 9.1, 14, 20}},
                {.constraints = {Shape::none}}};
  const Verification found = fit(job).check({Shape::positive | Shape::monotone}, execution());
  EXPECT_THAT(found.verdicts,
              ElementsAre(Verdict::proved, Verdict::violated, Verdict::proved, Verdict::violated));
  EXPECT_FALSE(found.ok());
  EXPECT_EQ(found.backend, GetParam().backend);
  std::vector<std::string> places;
  for (const Violation& v : found.violations) {
    places.push_back(std::to_string(v.series) + " " + std::to_string(v.interval) + " " +
                     std::string(v.shape));
    const double x = std::get<double>(v.x);
    EXPECT_TRUE(x >= 2 && x <= 3) << x;
    const Spline alone = fit_one(job.x[0], job.y[v.series], job.options);
    EXPECT_LT(exact(alone, {x}, v.shape == "positive" ? 0 : 1)[0], 0);
  }
  EXPECT_THAT(places, ElementsAre("1 2 positive", "1 2 monotone", "3 2 monotone"));
}

TEST_P(Verifier, AFailedSeriesIsUndecidedAndAGapIsNotTested) {
  const Job job{{{0, 1, 5, 6}},
                {{1, 2, 0, 3}, {1, 0, 1, 2}},
                {.constraints = {Shape::increasing}, .max_gap = 2}};
  const Verification found = fit(job).verify(execution());
  EXPECT_THAT(found.verdicts, ElementsAre(Verdict::proved, Verdict::undecided));
  EXPECT_TRUE(found.violations.empty());
}

/// Sampling can refute a proof, though it cannot give one.
TEST_P(Verifier, NoSampleOfTheReferenceContradictsAProof) {
  const Constraints tests[] = {{Shape::increasing}, {Shape::convex}, {.min = 0}};
  int refuted = 0;
  for (int seed = 0; seed < seed_count(is_cuda() ? 10 : 60) && !HasFailure(); ++seed) {
    const RandomJob random = random_job(seed);
    const Index last = random.y.count() - 1;
    Job job{{random.x[last]}, {random.y[last]}, random.options};
    job.options.constraints = {Shape::none};
    const Spline spline = fit(job);
    const SeriesFit fitted = spline.series(0);
    if (!spline.report().ok()) continue;
    for (const Constraints& test : tests) {
      const int order = test.min ? 0 : test.shape == Shape::increasing ? 1 : 2;
      SCOPED_TRACE(random.description + ", derivative " + std::to_string(order));
      std::vector<bool> violated(fitted.y.size());
      for (const Violation& v : spline.check(test, execution()).violations) {
        violated[v.interval] = true;
      }
      const Numbers x = job.x[0];
      const Numbers q = random.targets[last];
      const Numbers values = exact(spline, q, order);
      for (std::size_t j = 0, i = 0; j < q.size(); ++j) {
        while (i + 2 < x.size() && q[j] >= x[i + 1]) ++i;
        const double h = x[i + 1] - x[i];
        const double size = std::abs(fitted.y[i + 1] - fitted.y[i]) +
                            h * (std::abs(fitted.slopes[i]) + std::abs(fitted.slopes[i + 1]));
        if (values[j] * std::pow(h, order) >= -1e-6 * size) continue;
        ASSERT_TRUE(violated[i]) << "interval " << i << " has " << values[j] << " at " << q[j];
        ++refuted;
      }
    }
  }
  EXPECT_GT(refuted, 100);
}

RS_ON_EVERY_ENGINE(Verifier);

TEST(Validate, FindsAResultThatIsOff) {
  const Spline spline = fit_one(counting(4), {1, 2, 4, 8});
  const Numbers q{0.5, 1.5, 2.5, 7};
  Numbers results = values_at(spline, q);
  EXPECT_TRUE(spline.validate(q, results).ok());
  results[1] += 1e-12;
  const Validation off = spline.validate(q, results);
  EXPECT_FALSE(off.ok());
  EXPECT_EQ(off.target, 1);
  EXPECT_NEAR(off.difference, 1e-12, 1e-14);
  results[3] = 8;
  EXPECT_EQ(spline.validate(q, results).largest, infinity);
}

}  // namespace
}  // namespace ratspline::testing
