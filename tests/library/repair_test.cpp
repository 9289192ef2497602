#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "tests/library/support.hpp"

namespace ratspline::testing {
namespace {

using ::testing::AllOf;
using ::testing::DoubleNear;
using ::testing::HasSubstr;
using ::testing::Pointwise;
using ::testing::ThrowsMessage;

FitOptions repairing(const Constraints& constraints) {
  return {.constraints = constraints, .repair = true};
}

Numbers repaired(const Numbers& y, const Constraints& constraints) {
  return fit_one(counting(y.size()), y, repairing(constraints)).series(0).y;
}

Numbers noise(std::size_t count, std::mt19937& random) {
  Numbers y(count);
  for (double& value : y) value = static_cast<double>(random() % 161) / 16 - 5;
  return y;
}

/// Dykstra's alternating projections, on x = 0, 1, 2, ...: slow, and unlike the library's method.
Numbers nearest(Numbers y, const Constraints& c) {
  const double sign = c.shape == Shape::increasing ? 1 : -1;
  Numbers pushed(y.size());
  Numbers clipped(y.size());
  for (int round = 0; round < 2000; ++round) {
    for (std::size_t i = 0; i < y.size(); ++i) {
      const auto x = static_cast<double>(i);
      const double low = c.above ? c.above->slope * x + c.above->intercept : *c.min;
      const double free = y[i] + clipped[i];
      y[i] = std::clamp(free, low, *c.max);
      clipped[i] = free - y[i];
      if (i == 0) continue;
      const double push = std::max(sign * (y[i - 1] - y[i]) / 2, -pushed[i]);
      pushed[i] += push;
      y[i - 1] -= sign * push;
      y[i] += sign * push;
    }
  }
  return y;
}

class Repair : public OnEngine {};
RS_ON_EVERY_ENGINE(Repair);

TEST_P(Repair, PoolsACounterThatDips) {
  const Rows x{counting(4)};
  const Job job{x, {{5, 5.2, 5.1, 5.3}, {1, 2, 2, 3}}, repairing({Shape::increasing})};
  const auto [values, report] = resample(job, x, {}, execution());
  EXPECT_THAT(values[0], Pointwise(DoubleNear(1e-15), {5.0, 5.15, 5.15, 5.3}));
  EXPECT_EQ(values[1], job.y[1]);
  EXPECT_EQ(report.repaired, 2);
  EXPECT_NEAR(report.largest_repair, 0.05, 1e-14);
}

TEST_P(Repair, ClipsToTheBoundsInThePrecisionOfY) {
  const Rows x{counting(4)};
  const Job job{x, {{-2, 0.0625, 0.5, 0}}, repairing({Shape::positive, {}, 0.1}), Type::f32};
  const auto [values, report] = resample(job, x, {}, execution());
  EXPECT_TRUE(same_bits(values[0], {0, 0.0625, 0.1F, 0}));
  EXPECT_EQ(report.repaired, 2);
  EXPECT_EQ(report.largest_repair, 2);
}

TEST_P(Repair, FillKeepsTheSamplesAndFillsFromTheRepairedCurve) {
  const Numbers x = counting(5);
  const Numbers y{1, 4, nan, 2, 5};
  Numbers out(5);
  const Report report = fill({x, y}, out, repairing({Shape::increasing}), {}, execution());
  EXPECT_EQ(out, (Numbers{1, 4, 3, 2, 5}));
  EXPECT_EQ(report.repaired, 2);
}

TEST(Repairing, FindsTheNearestValues) {
  std::mt19937 random(1);
  for (int round = 0; round < 20; ++round) {
    const Numbers y = noise(9, random);
    for (const Shape shape : {Shape::increasing, Shape::decreasing}) {
      const Constraints levels{shape, -1, 2};
      EXPECT_THAT(repaired(y, levels), Pointwise(DoubleNear(1e-9), nearest(y, levels)));
      // A sample that cannot follow the line stays off it by 1e-4 of the line's rise.
      const Constraints line{shape, {}, 3, Line{0.5, -2}};
      EXPECT_THAT(repaired(y, line), Pointwise(DoubleNear(0.51e-4), nearest(y, line)));
    }
  }
}

TEST(Repairing, GivesAProvedCurveBesideSlopedLines) {
  std::mt19937 random(2);
  const Constraints bounds[] = {{.above = Line{0.1, -2}},
                                {.below = Line{-0.3, 4}},
                                {.min = 0, .above = Line{0.25, -2}},
                                {.above = Line{-0.1, -1}, .below = Line{0.2, 1}}};
  for (Constraints c : bounds) {
    for (const Shape shape : {Shape::none, Shape::monotone, Shape::increasing, Shape::decreasing}) {
      for (const Type precision : {Type::f64, Type::f32}) {
        c.shape = shape;
        Job job{{counting(30)}, {}, repairing(c), precision};
        while (job.y.count() < 20) job.y.add(noise(30, random));
        const Spline spline = fit(job);
        ASSERT_TRUE(spline.report().ok()) << spline.report().problems[0].message();
        EXPECT_TRUE(spline.verify().ok());
        job.y = evaluate(spline, precision, job.x).values;
        EXPECT_EQ(fit(job).report().repaired, 0);
      }
    }
  }
}

TEST(Repairing, LeavesSamplesThatHaveTheShape) {
  EXPECT_EQ(repaired({3, 1, 4, 1}, {Shape::monotone}), (Numbers{3, 1, 4, 1}));
  const Numbers on_line{0.1, 0.3, 0.5, 0.7, 0.9};
  EXPECT_EQ(repaired(on_line, {.shape = Shape::increasing, .above = Line{0.2, 0.1}}), on_line);
}

TEST(Repairing, WorksOnSortedSamplesAndNotAcrossAGap) {
  FitOptions options = repairing({Shape::increasing});
  options.max_gap = 2;
  const Spline spline = fit_one({11, 10, 2, 1, 0}, {0, 2, 9, nan, 8}, options);
  EXPECT_EQ(spline.series(0).y, (Numbers{8, 9, 1, 1}));
}

TEST(Repairing, PoolsALongSeriesInOnePass) {
  const Numbers y = repaired(counting(200'001), {Shape::decreasing});
  EXPECT_EQ(std::count(y.begin(), y.end(), 100'000), 200'001);
}

TEST(Repairing, NamesTheSampleThatNoValueSuits) {
  const Constraints c{.shape = Shape::decreasing, .max = 2.5, .above = Line{1, 0}};
  const Report report = fit_one(counting(4), {2, 2, 2, 2}, repairing(c)).report();
  ASSERT_EQ(report.problems.size(), 1U);
  EXPECT_EQ(report.status[0], Status::infeasible);
  EXPECT_EQ(report.problems[0].sample, 3);
  EXPECT_EQ(report.repaired, 0);
}

TEST(Repairing, DoesNotClipAnInfiniteSample) {
  const Report report = fit_one(counting(3), {-1, infinity, 1}, repairing({{}, 0, 5})).report();
  EXPECT_EQ(report.problems.at(0).cause, "the sample is infinite");
}

TEST(Repairing, IsRefusedWithCurvature) {
  EXPECT_THAT(
      [] {
        repaired({1, 0, 1}, {Shape::convex});
      },
      ThrowsMessage<InvalidArgument>(
          AllOf(HasSubstr("repair"), HasSubstr("convex"), HasSubstr("corners"))));
  const FitOptions smooth{.constraints = {Shape::concave}, .smooth = Smoothing{}};
  EXPECT_THAT(
      [&] {
        fit_one({0, 1}, {0, 1}, smooth);
      },
      ThrowsMessage<InvalidArgument>(AllOf(HasSubstr("smooth,"), HasSubstr("concave"))));
}

}  // namespace
}  // namespace ratspline::testing
