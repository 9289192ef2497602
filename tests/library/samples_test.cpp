// Holes, order, repeated x, gaps, filling, and targets beyond the samples.
#include <gmock/gmock.h>

#include "tests/library/support.hpp"

namespace ratspline::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

class RawSamples : public OnEngine {
 protected:
  /// The results for one series, which must be the same in one pass and in two.
  static Numbers at(const Numbers& x, const Numbers& y, const Numbers& targets,
                    const FitOptions& options = {}, const EvaluateOptions& how = {}) {
    const Job job{{x}, {y}, options};
    Numbers results = resample(job, {targets}, how, execution()).values[0];
    EXPECT_TRUE(
        same_bits(evaluate(fit(job), Type::f64, {targets}, how, execution()).values[0], results));
    return results;
  }

  static Numbers filled(const Numbers& x, const Numbers& y, const FitOptions& options = {},
                        Outside outside = Outside::missing) {
    Numbers out(y.size(), -1);
    fill({x, y}, out, options, outside, execution());
    return out;
  }
};

TEST_P(RawSamples, FewSamples) {
  for (const std::string_view scheme : smooth_schemes()) {
    SCOPED_TRACE(scheme);
    const FitOptions options{std::string(scheme)};
    EXPECT_TRUE(same_bits(at({}, {}, {3}, options), {nan}));
    EXPECT_TRUE(same_bits(at({2}, {10}, {1, 2, 3}, options), {nan, 10, nan}));
    EXPECT_TRUE(same_bits(at({2, 6}, {10, 18}, {3}, options), {12}));
    EXPECT_TRUE(same_bits(at({2, 6}, {10, 18}, {3}, options, {1}), {2}));
  }
  const FitOptions bent{.scheme = "quartic-linear", .parameters = {{"e", 5.0}}};
  EXPECT_TRUE(same_bits(at({2, 6}, {10, 18}, {3}, bent), {12}));
}

TEST_P(RawSamples, ZerosStayExact) {
  const FitOptions positive{.constraints = {Shape::positive}};
  EXPECT_TRUE(same_bits(at({0, 3, 6}, {0, 2.9, 0}, {6}, positive), {0}));
  EXPECT_TRUE(same_bits(at(counting(5), {9, 4, 0, 0, 6}, {2.5}, positive), {0}));
}

TEST_P(RawSamples, AMissingValueOrXIsAHole) {
  EXPECT_TRUE(same_bits(at(counting(3), {nan, 7, 9}, {0.5, 1, nan}), {nan, 7, nan}));
  EXPECT_TRUE(same_bits(at(counting(3), {280, nan, 284}, {0.5}), {281}));
  EXPECT_TRUE(same_bits(at({0, nan, 2}, {280, 999, 284}, {0.5}), {281}));

  const std::vector<Index> ticks{0, missing_tick, 4};
  const std::vector<Index> targets{1, missing_tick};
  const Numbers y{280, 999, 284};
  Numbers out(2);
  ratspline::resample({ticks, y}, targets, out, {}, {}, execution());
  EXPECT_TRUE(same_bits(out, {281, nan}));
}

TEST_P(RawSamples, AFailedOrEmptySeriesLeavesTheOthersAlone) {
  const Job job{{counting(3)},
                {{nan, nan, nan}, {1, -3, 5}, {1, 3, 5}, {1, infinity, 5}},
                {.constraints = {Shape::positive}}};
  const auto [values, report] = resample(job, {{0, 0.5}}, {}, execution());
  EXPECT_TRUE(same_bits(values.values, {nan, nan, nan, nan, 1, 2, nan, nan}));
  EXPECT_THAT(report.status,
              ElementsAre(Status::empty, Status::invalid, Status::ok, Status::invalid));
  ASSERT_EQ(report.problems.size(), 2);
  EXPECT_EQ(report.problems[0].message(), "series 1 at x = 1, value -3: the sample is negative");
  EXPECT_EQ(report.backend, GetParam().backend);
}

TEST_P(RawSamples, XInAnyOrder) {
  EXPECT_TRUE(same_bits(at({1000, 850, 850, 700}, {20, 10, 10, 0}, {925}), {15}));
  const FitOptions increasing{.constraints = {Shape::increasing}};
  EXPECT_TRUE(same_bits(at({4, 0, 2}, {8, 0, 4}, {1, 3}, increasing), {2, 6}));
  const Job own{{{0, 100, 200}, {100, 300, 500}}, {{10, 8, 6}, {9, 5, 1}}};
  EXPECT_TRUE(same_bits(resample(own, {{150}}, {}, execution()).values.values, {7, 8}));
}

TEST_P(RawSamples, RepeatedX) {
  const Numbers x{2, 1, 0, 1, 1, 1};
  const Numbers y{6, nan, 0, 1, 6, 5};
  EXPECT_TRUE(same_bits(at(x, y, {1}, {.duplicates = Duplicates::first}), {1}));
  EXPECT_TRUE(same_bits(at(x, y, {1}, {.duplicates = Duplicates::last}), {5}));
  EXPECT_TRUE(same_bits(at(x, y, {1}, {.duplicates = Duplicates::mean}), {4}));

  // On a shared grid, only the series whose values differ fails.
  const auto [values, report] = resample({{x}, {{6, 3, 0, 3, 3, 3}, y}}, {{1}}, {}, execution());
  EXPECT_TRUE(same_bits(values.values, {3, nan}));
  ASSERT_EQ(report.problems.size(), 1);
  EXPECT_THAT(report.problems[0].message(), HasSubstr("series 1 at x = 1, value 6: x repeats"));
  EXPECT_EQ(report.problems[0].sample, 4);
  EXPECT_EQ(report.problems[0].other_sample, 3);
}

TEST_P(RawSamples, EachSideOfAGapIsFittedAsIfAlone) {
  const Numbers x{0, 1, 3, 4, 10, 20, 21, 22, 24};
  const Numbers y{1, 2, 7, 8, 50, 3, 4, 8, 9};
  for (const std::string_view scheme : schemes()) {
    for (const int derivative : {0, 1}) {
      SCOPED_TRACE(std::string(scheme) + ", derivative " + std::to_string(derivative));
      const FitOptions options{.scheme = std::string(scheme), .max_gap = 2};
      const FitOptions whole{std::string(scheme)};
      const Numbers left = at({0, 1, 3, 4}, {1, 2, 7, 8}, {2, 3.5, 4}, whole, {derivative});
      const Numbers right = at({20, 21, 22, 24}, {3, 4, 8, 9}, {20, 20.5}, whole, {derivative});
      // A gap is not outside, so nothing is held across it.
      EXPECT_TRUE(same_bits(
          at(x, y, {2, 3.5, 4, 4.1, 10, 19.9, 20, 20.5}, options, {derivative, Outside::hold}),
          {left[0], left[1], left[2], nan, derivative == 0 ? 50 : nan, nan, right[0], right[1]}));
    }
  }
}

TEST_P(RawSamples, TheRoundingOfXOpensNoGap) {
  const Numbers results = at({0.1, 0.2, 0.1 + 0.2, 0.4}, {5, 5, 5, 5}, {0.25}, {.max_gap = 0.1});
  EXPECT_TRUE(same_bits(results, {5}));
}

TEST_P(RawSamples, FillChangesOnlyHoles) {
  EXPECT_TRUE(same_bits(filled(counting(7), {0, nan, 2, nan, nan, nan, 6}, {.max_gap = 2}),
                        {0, 1, 2, nan, nan, nan, 6}));
  const Numbers tail{6, 4, 2, nan, nan};
  EXPECT_TRUE(same_bits(filled(counting(5), tail), tail));
  EXPECT_TRUE(same_bits(filled(counting(5), tail, {}, Outside::hold), {6, 4, 2, 2, 2}));
  EXPECT_TRUE(same_bits(filled(counting(5), tail, {.constraints = {.min = -1}}, Outside::linear),
                        {6, 4, 2, 0, -1}));
  EXPECT_TRUE(same_bits(filled({2, nan, 0, 1}, {4, 77, -0.0, nan}), {4, 77, -0.0, 2}));
  EXPECT_TRUE(same_bits(filled({0, 0, 1, 2}, {1, 3, nan, 4}, {.duplicates = Duplicates::mean}),
                        {1, 3, 3, 4}));
  const Numbers failing{1, nan, -1};
  EXPECT_TRUE(same_bits(filled(counting(3), failing, {.constraints = {Shape::positive}}), failing));
}

TEST_P(RawSamples, BeyondTheSamples) {
  const Numbers x{0, 1, 2};
  const Numbers y{2, 4, 6};
  const Numbers q{-infinity, -4, -0.5, 1, 3, 9, nan};
  const auto run = [&](Outside outside, int derivative, const Constraints& constraints = {}) {
    return at(x, y, q, {.constraints = constraints}, {derivative, outside});
  };
  EXPECT_TRUE(same_bits(run(Outside::missing, 0), {nan, nan, nan, 4, nan, nan, nan}));
  EXPECT_TRUE(same_bits(run(Outside::hold, 0), {2, 2, 2, 4, 6, 6, nan}));
  EXPECT_TRUE(same_bits(run(Outside::hold, 1), {0, 0, 0, 2, 0, 0, nan}));
  EXPECT_TRUE(same_bits(run(Outside::linear, 0), {-infinity, -6, 1, 4, 8, 20, nan}));
  EXPECT_TRUE(same_bits(run(Outside::linear, 2), {0, 0, 0, 0, 0, 0, nan}));
  const Constraints bounds{.shape = Shape::positive, .below = Line{1, 6}};
  EXPECT_TRUE(same_bits(run(Outside::linear, 0, bounds), {0, 0, 1, 4, 8, 15, nan}));
  EXPECT_TRUE(same_bits(run(Outside::linear, 1, bounds), {0, 0, 2, 2, 2, 1, nan}));
}

TEST_P(RawSamples, ATargetOutsideCanBeAnError) {
  const Job job{{counting(3)}, {{2, 4, 6}, {2, 4, nan}}};
  const auto [values, report] =
      resample(job, {{0.5, nan, 2}}, {.outside = Outside::error}, execution());
  EXPECT_TRUE(same_bits(values.values, {3, nan, 6, nan, nan, nan}));
  ASSERT_EQ(report.problems.size(), 1);
  EXPECT_EQ(report.problems[0].message(), "series 1 at x = 2: the target lies outside the samples");
}

TEST_P(RawSamples, TicksHaveAUnit) {
  const std::vector<Index> x{0, 2000, 4000, 9000};
  const std::vector<Index> targets{1000, 5000, 10'000};
  const Numbers y{0, 6, 12, 0};
  Numbers out(3);
  ratspline::resample({x, y}, targets, out, {.x_unit = 1e-3, .max_gap = 2}, {1}, execution());
  EXPECT_TRUE(same_bits(out, {3, nan, nan}));
}

RS_ON_EVERY_ENGINE(RawSamples);

}  // namespace
}  // namespace ratspline::testing
