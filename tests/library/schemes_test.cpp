// Slope rules, given slopes, parameters, and very long series.
#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "tests/library/support.hpp"

namespace ratspline::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::Pointwise;

auto near(const Numbers& expected, double tolerance = 1e-13) {
  return Pointwise(DoubleNear(tolerance), expected);
}

const Constraints none{Shape::none};

TEST(SlopeRules, FollowTheirFormulas) {
  // The secants are 1, 4 and -2; over the first two intervals 3, and over the last two 2.
  const auto slopes = [](Slopes rule, const Constraints& constraints = none) {
    return fit_one({0, 1, 3, 4}, {0, 1, 9, 7}, {"cubic", constraints, rule}).series(0).slopes;
  };
  EXPECT_THAT(slopes(Slopes::arithmetic), near({0, 2, 0, -4}));
  EXPECT_THAT(slopes(Slopes::geometric), near({1 / std::sqrt(3), std::cbrt(4), 0, 0}));
  EXPECT_THAT(slopes(Slopes::harmonic), near({0.75, 4.0 / 3, 0, 0}));
  EXPECT_THAT(slopes(Slopes::pchip), near({0, 1.5, 0, -4}));
  // Those of the one cubic through the four samples.
  EXPECT_THAT(slopes(Slopes::spline), near({-2.25, 3.5, 1.5, -6.25}));
  EXPECT_THAT(slopes(Slopes::spline, {Shape::monotone}), near({0, 3.5, 0, -6.25}));
}

class Schemes : public OnEngine {
 protected:
  static Numbers at(const Job& job, const Numbers& targets, int derivative = 0) {
    const Results results = resample(job, {targets}, {derivative}, execution());
    for (const Problem& problem : results.report.problems) ADD_FAILURE() << problem.message();
    return results.values.values;
  }
};

/// The expected values are those of PchipInterpolator and CubicSpline in SciPy 1.17.1.
TEST_P(Schemes, PchipAndSplineSlopesGiveSciPysCurves) {
  Job job{{{0, 0.4, 1.5, 1.6, 4, 7, 7.5, 9, 12}},
          {{0, 1, -9, -8.5, 3, 3, 10, 10.5, 30}},
          {.slopes = Slopes::pchip}};
  const Numbers q{0.1, 0.9, 1.55, 2, 3.7, 5, 7.2, 8.1, 9.5, 11.9};
  // clang-format off
  const Numbers pchip[] = {
      {0.4707386363636364, -3.320060105184072, -8.81157195888064, -6.279882395245045,
       2.6674857670616783, 3.0, 5.426838709677423, 10.260230732559988, 11.407684881104421,
       28.946752204585536},
      {3.8607954545454546, -13.5236664162284, 6.268560822387201, 6.045454184910209,
       2.143986918189608, 0.0, 19.912258064516138, 0.20266327665660266, 3.00403667214012,
       10.451830870279146},
      {-16.193181818181817, -4.507888805409472, 49.25756710451162, 1.8289152230471521,
       -6.418876713306686, 0.0, 34.21935483870956, -0.4054452036654492, 4.553274949826674,
       1.6532202152891795}};
  const Numbers spline =
      {1.0130811153833916, -4.642534443049075, -8.78304440685546, -5.973090722912902,
       2.822561299989867, -0.11689404046453022, 5.828531690695149, 13.69354514510319,
       7.011461128794884, 26.387538649025814};
  // clang-format on
  EXPECT_THAT(at(job, q), near(pchip[0], 2e-14));
  EXPECT_THAT(at(job, q, 1), near(pchip[1], 1e-13));
  EXPECT_THAT(at(job, q, 2), near(pchip[2], 1e-12));
  EXPECT_NEAR(fit(job).integrate(0.1, 11.9)[0], 68.65751874054659, 1e-13);
  EXPECT_TRUE(fit(job).verify(execution()).ok());
  EXPECT_THAT(at({{counting(3)}, {{0, 1, -9}}, job.options}, {0.5}), near({0.875}, 2e-15));
  EXPECT_THAT(at({{counting(5)}, {{0, 1e200, 3e200, 4e200, 8e200}}, job.options}, {1.5}),
              near({2e200}, 1e185));
  job.options = {"cubic", none, Slopes::spline};
  EXPECT_THAT(at(job, q), near(spline));
}

TEST_P(Schemes, StraightLinesAreReproduced) {
  for (const std::string_view scheme : smooth_schemes()) {
    for (const Slopes rule : {Slopes::arithmetic, Slopes::geometric, Slopes::spline}) {
      const Job job{{{0, 1, 3, 3.5, 8}}, {{1, 3, 7, 8, 17}}, {std::string(scheme), {}, rule}};
      EXPECT_THAT(at(job, {0.25, 2.5, 3.1, 7}), near({1.5, 6, 7.2, 15})) << scheme;
    }
  }
}

TEST_P(Schemes, GivenSlopesAreKeptAndFollowTheirSamples) {
  for (const std::string_view scheme : smooth_schemes()) {
    SCOPED_TRACE(scheme);
    // Out of order, and with a hole.
    const Job job{{{3, 0, 2, 1, 4}},
                  {{10, 1, nan, 2, 17}},
                  {std::string(scheme)},
                  Type::f64,
                  {{5.5, 0.25, nan, 1.5, 9}}};
    EXPECT_THAT(at(job, {0, 1, 3, 4}, 1), near({0.25, 1.5, 5.5, 9}));
    EXPECT_TRUE(fit(job).verify(execution()).ok());
  }
}

TEST_P(Schemes, AGivenSlopeYieldsToTheShape) {
  Job job{{counting(4)}, {{0, 1, 1, 2}}, {}, Type::f64, {{-1, 5, 0, 7}}};
  EXPECT_THAT(at(job, counting(4), 1), near({0, 0, 0, 7}));
  job.options.scheme = "quartic-linear";
  EXPECT_THAT(at(job, counting(4), 1), near({0, 0, 0, 3}));
  job.options = {.constraints = {.min = 0, .max = 2}};
  EXPECT_THAT(at(job, counting(4), 1), near({0, 5, 0, 7}));
}

/// With given slopes a local scheme's pieces do not depend on each other.
TEST_P(Schemes, EachIntervalTakesItsOwnParameter) {
  const std::pair<const char*, const char*> parameters[] = {
      {"cubic", "alpha"},    {"cubic", "beta"},       {"cubic", "margin"}, {"quartic", "alpha"},
      {"quartic", "margin"}, {"quartic-linear", "e"}, {"quintic", "v"},    {"quintic", "w"}};
  // The third interval is a gap, and has its place in the list.
  const Numbers list{0.5, 2, 1, 4, 7};
  const Numbers q{0.3, 1.3, 5, 10.3, 11.3};
  for (const auto& [scheme, name] : parameters) {
    SCOPED_TRACE(std::string(scheme) + ", " + name);
    Job job{{{0, 1, 2, 10, 11, 12}},
            {{1, 2, 3, 4, 5, 6}},
            {.scheme = scheme, .parameters = {{name, list}}, .max_gap = 2},
            Type::f64,
            {{0.5, 2.5, 1, 0.25, 2.25, 0.5}}};
    if (job.options.scheme == "quintic") job.options.continuity = 2;
    const Numbers together = at(job, q);
    EXPECT_TRUE(same_bits(evaluate(fit(job), Type::f64, {q}, {}, execution()).values[0], together));
    for (const std::size_t i : {0, 1, 3, 4}) {
      job.options.parameters[name] = list[i];
      const Numbers uniform = at(job, q);
      EXPECT_EQ(together[i], uniform[i]) << "interval " << i;
      EXPECT_NE(together[4 - i], uniform[4 - i]) << "interval " << 4 - i;
    }
  }
}

RS_ON_EVERY_ENGINE(Schemes);

/// Some intervals are so short that their secants are mostly rounding.
TEST(Cubic, FitsASmoothConvexFunctionAtRandomXInF32) {
  std::mt19937 random(1);
  for (int round = 0; round < 10; ++round) {
    Numbers x{0};
    Numbers y{1};
    while (x.back() < 1) {
      x.push_back(x.back() - std::log((static_cast<double>(random()) + 0.5) * 0x1p-32) / 1000);
      y.push_back(std::exp(x.back()));
    }
    const Spline spline = fit({{x}, {y}, {"cubic", {Shape::convex}}, Type::f32});
    ASSERT_TRUE(spline.report().ok()) << spline.report().problems[0].message();
    EXPECT_TRUE(spline.verify().ok());
  }
}

TEST(QuarticLinear, WangAndTansRegionIsTheSmaller) {
  Job job{{{0, 1}}, {{0, 1}}, {"quartic-linear"}, Type::f64, {{2.5, 2.5}}};
  EXPECT_THAT(fit(job).series(0).slopes, ElementsAre(2.5, 2.5));
  job.options.parameters["region"] = "wang-tan";
  EXPECT_THAT(fit(job).series(0).slopes, ElementsAre(2, 2));
}

TEST(QuadraticLinear, ReportsTheRangeOfFirstSlopes) {
  // The secants are 1, 2 and 4. d1 = 2 - d0 and d2 = 2 + d0 are at most 2 and 4, and d0 at most 1.
  const SeriesFit fit = fit_one(counting(4), {0, 1, 3, 7},
                                {"quadratic-linear", {Shape::convex}, {}, {}, {{"mu", 1.0}}})
                            .series(0);
  ASSERT_TRUE(fit.first_slope);
  EXPECT_THAT((Numbers{fit.first_slope->min, fit.first_slope->max}), near({0, 1}));
  // The weights are 1 / (1 + secant^2)^3, and the pieces are straight at d0 = 1, 0 and 2.
  const double best = (1 / 8.0 + 2 / 4913.0) / (1 / 8.0 + 1 / 125.0 + 1 / 4913.0);
  EXPECT_NEAR(fit.first_slope->free, best, 1e-14);
  EXPECT_THAT(fit.slopes, near({best, 2 - best, 2 + best, 6 - best}));
}

/// The zeros leave one first slope, and rounding leaves none.
TEST(QuadraticLinear, FindsARangeOfOnePoint) {
  const Job job{
      {{2.35504067, 3.66726335, 4.32088981, 5.2563721}},
      {{0, 1.30675173, 0, 70.5501633}},
      {"quadratic-linear", {Shape::positive}, {}, {}, {{"lambda", 6.67318058}, {"mu", 1.5}}},
      Type::f32};
  EXPECT_THAT(fit(job).series(0).slopes, near({53.88847, -10.893396, 0, 92.36782}, 2e-5));
}

/// The first slopes that keep it positive span a few units in the last place.
TEST(QuadraticLinear, ReturnsNoCurveThatRoundingTookPastItsBound) {
  const Spline spline =
      fit_one({-17.028481318270231, 2789.1177867859205, 2789.727085727628, 2789.949320220011},
              {1.6674807533188155e-11, 4.2640685401940317e-26, 1.8526475240680918e-36,
               1.8313945549974699e-39},
              {"quadratic-linear",
               {Shape::positive},
               {},
               {},
               {{"lambda", 6.3507132378708713}, {"mu", 1.5}}});
  EXPECT_TRUE(spline.report().status[0] == Status::infeasible || spline.verify().ok());
}

struct LongCase {
  const char* name;
  FitOptions options;
};

void PrintTo(const LongCase& test, std::ostream* out) { *out << test.name; }

class MillionKnots : public ::testing::TestWithParam<LongCase> {};

TEST_P(MillionKnots, AreFittedAndProved) {
  const FitOptions& options = GetParam().options;
  const Shape shape = options.constraints.shape;
  std::mt19937 random(1);
  const auto decades = [&] {
    return std::pow(10, static_cast<double>(random() % 3001) / 1000 - 2);
  };
  Numbers x(1'000'000);
  Numbers y(x.size(), 1);
  for (std::size_t i = 1; i < x.size(); ++i) {
    x[i] = x[i - 1] + decades();
    y[i] = shape == Shape::convex       ? 1 + x[i] * x[i]
           : shape == Shape::increasing ? y[i - 1] + decades()
                                        : decades();
    if (options.scheme != "quadratic-linear" && shape == Shape::unset && i % 7 < 2) y[i] = 0;
  }
  const Spline spline = fit_one(x, y, options);
  ASSERT_TRUE(spline.report().ok()) << spline.report().problems[0].message();
  EXPECT_EQ(spline.verify({Backend::cpu}).verdicts[0], Verdict::proved);
  EXPECT_THAT(values_at(spline, {x[654'321], x.back()}), ElementsAre(y[654'321], y.back()));
}

const LongCase long_cases[] = {
    {"cubic", {}},
    {"cubic_convex", {"cubic", {Shape::convex}}},
    {"quartic", {"quartic"}},
    {"quartic_linear", {"quartic-linear"}},
    {"quartic_linear_c2", {"quartic-linear", {Shape::increasing}, {}, 2}},
    {"quadratic_linear_convex", {"quadratic-linear", {Shape::convex}}},
    {"quadratic_linear_increasing", {"quadratic-linear", {Shape::increasing}}},
    {"quadratic_linear_positive", {"quadratic-linear", {Shape::positive}}},
    {"quadratic_linear_given", {"quadratic-linear", {Shape::positive}, {}, {}, {{"mu", 1e-6}}}},
    {"quintic", {"quintic"}},
    {"quintic_c2", {"quintic", {}, {}, 2}},
};

INSTANTIATE_TEST_SUITE_P(, MillionKnots, ::testing::ValuesIn(long_cases),
                         [](const auto& test) { return test.param.name; });

}  // namespace
}  // namespace ratspline::testing
