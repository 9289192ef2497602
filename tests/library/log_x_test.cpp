// Curves in the logarithm of x.
#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "math/logarithm.hpp"
#include "tests/library/support.hpp"

namespace ratspline::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::HasSubstr;
using ::testing::Pointwise;
using ::testing::ThrowsMessage;

const Numbers pressures{1000, 925, 850, 700, 500, 250, 100, 10};
const Numbers readings{288, 284, 285, 271, 252, 221, 216, 229};

Numbers logs_of(Numbers numbers) {
  for (double& number : numbers) number = math::logarithm(number);
  return numbers;
}

class LogX : public OnEngine {};
RS_ON_EVERY_ENGINE(LogX);

TEST(Logarithm, IsWithinAnUlpAndNeverFalls) {
  std::mt19937_64 random(1);
  for (int k = 0; k < 200'000; ++k) {
    const int power =
        k % 2 == 0 ? static_cast<int>(random() % 2090) - 1070 : static_cast<int>(random() % 3) - 1;
    const double x = std::ldexp(std::uniform_real_distribution<>(1, 2)(random), power);
    const double log = math::logarithm(x);
    ASSERT_LE(std::abs(log - std::log(static_cast<long double>(x))),
              std::nextafter(std::abs(log), infinity) - std::abs(log))
        << x;
    ASSERT_GE(math::logarithm(std::nextafter(x, infinity)), log) << x;
  }
  EXPECT_TRUE(
      same_bits(logs_of({1, 0, -2, infinity, nan}), {0, -infinity, -infinity, infinity, nan}));
}

TEST_P(LogX, IsTheFitOfTheLogarithms) {
  const Numbers targets{1000, 990, 600, 10, 33, 1001, 5, 0, -4, nan};
  for (const std::string_view scheme : schemes()) {
    for (const Type precision : {Type::f64, Type::f32}) {
      FitOptions options{.scheme = std::string(scheme)};
      const EvaluateOptions hold{.outside = Outside::hold};
      const Job plain{
          {logs_of(pressures), logs_of(pressures)}, {readings, readings}, options, precision};
      const Numbers expected = resample(plain, {logs_of(targets)}, hold, execution()).values.values;
      options.log_x = true;
      for (const Rows& x : {Rows{pressures}, Rows{pressures, pressures}}) {
        const Job job{x, plain.y, options, precision};
        const Results results = resample(job, {targets}, hold, execution());
        EXPECT_TRUE(same_bits(results.values.values, expected)) << scheme;
        EXPECT_TRUE(validate(fit(job), precision, {targets}, results.values, hold).ok()) << scheme;
        EXPECT_TRUE(fit(job).verify(execution()).ok()) << scheme;
      }
    }
  }
}

TEST_P(LogX, DerivativesAndSlopesAreInX) {
  // A cubic in log x, which the curve with its slopes reproduces. x counts halves of its unit.
  const Numbers x{1, 3, 8}, targets{1.5, 3, 7};
  Job job{{x}, {}, {.constraints = {Shape::none}, .x_unit = 0.5, .log_x = true}};
  Numbers y, slopes;
  for (const double at : x) {
    y.push_back(std::pow(std::log(at), 3));
    slopes.push_back(3 * std::pow(std::log(at), 2) / (at / 2));
  }
  job.y = {y};
  job.slopes = {slopes};
  EXPECT_THAT(fit(job).series(0).slopes, Pointwise(DoubleNear(1e-14), slopes));
  for (int order = 1; order <= 3; ++order) {
    Numbers expected;
    for (const double q : targets) {
      const double s = std::log(q);
      const double top[] = {3 * s * s, 6 * s - 3 * s * s, 6 - 18 * s + 6 * s * s};
      expected.push_back(top[order - 1] / std::pow(q / 2, order));
    }
    const Results results = resample(job, {targets}, {order}, execution());
    EXPECT_THAT(results.values[0], Pointwise(DoubleNear(1e-12), expected)) << order;
    EXPECT_TRUE(validate(fit(job), Type::f64, {targets}, results.values, {order}).ok()) << order;
  }
}

TEST_P(LogX, MaxGapIsInX) {
  // The steps are 75, 75, 150, 200, 250, 150 and 90; the last is the longest in the logarithm.
  const Job job{{pressures}, {readings}, {.max_gap = 150, .log_x = true}};
  const Numbers results =
      resample(job, {{950, 800, 600, 300, 200, 50, 500}}, {}, execution()).values[0];
  std::vector<bool> missing;
  for (const double result : results) missing.push_back(std::isnan(result));
  EXPECT_THAT(missing, ::testing::ElementsAre(false, false, true, true, false, false, false));
}

TEST_P(LogX, ProblemsNameXItself) {
  const Rows x{{5, -2, 1}, {1, 2, 4}, {1, 2, 40}, {1, 7, 7}};
  const Job job{x, {{1, 2, 3}, {1, 2, 3}, {1, 2, 3}, {1, 2, 3}}, {.log_x = true}};
  const EvaluateOptions strict{.outside = Outside::error};
  for (const Results& results : {resample(job, {{1, 4.1}}, strict, execution()),
                                 evaluate(fit(job), Type::f64, {{1, 4.1}}, strict, execution())}) {
    const std::vector<Problem>& problems = results.report.problems;
    ASSERT_EQ(problems.size(), 3);
    EXPECT_EQ(problems[0].message(),
              "series 0 at x = -2, value 2: x is not above 0, so it has no logarithm");
    EXPECT_EQ(problems[1].message(), "series 1 at x = 4.1: the target lies outside the samples");
    EXPECT_EQ(problems[2].message(),
              "series 3 at x = 7, value 3: x repeats with a different value");
    EXPECT_TRUE(same_bits(results.values[1], {nan, nan}));
    EXPECT_EQ(results.values[2][0], 1);
  }
}

TEST_P(LogX, ComposesWithDirections) {
  const Job job{{{1000, 10}}, {{350, 30}}, {.circular = 360, .log_x = true}};
  EXPECT_THAT(resample(job, {{1000, 100, 10}}, {}, execution()).values[0],
              Pointwise(DoubleNear(1e-12), Numbers{350, 10, 30}));
}

TEST(LogXSpline, GivesPlacesInX) {
  const Spline spline = fit_one({1000, 10, 0.1}, {0, 2, 4}, {.log_x = true});
  EXPECT_EQ(spline.series(0).x, (std::vector<Coordinate>{0.1, 10.0, 1000.0}));
  EXPECT_EQ(spline.solve(2)[0].at(0).from, Coordinate(10.0));
  EXPECT_NEAR(std::get<double>(spline.solve(1)[0].at(0).from), 100, 1e-11);
  const Violation violation = spline.check({.max = 3}).violations.at(0);
  EXPECT_NEAR(values_at(spline, {std::get<double>(violation.x)})[0], violation.value, 1e-12);
  EXPECT_THAT([&] { return spline.integrate(1.0, 2.0); },
              ThrowsMessage<InvalidArgument>(HasSubstr("log_x cannot go with integrate")));
  EXPECT_THAT([&] { return spline.check({Shape::convex}); },
              ThrowsMessage<InvalidArgument>(HasSubstr("log_x cannot go with the shape convex")));
}

}  // namespace
}  // namespace ratspline::testing
