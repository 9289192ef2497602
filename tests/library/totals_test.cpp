// Totals and means on every back end: they conserve, keep their bounds and are curves.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

#include "tests/library/support.hpp"

namespace ratspline::testing {
namespace {

constexpr Slopes rules[] = {Slopes::arithmetic, Slopes::geometric, Slopes::harmonic, Slopes::pchip,
                            Slopes::spline};

class Totals : public OnEngine {
 protected:
  /// One series; the targets are stamps.
  static Numbers convert(const Numbers& x, const Numbers& y, const Numbers& targets,
                         const FitOptions& options = {.values = Values::totals}) {
    return resample({{x}, {y}, options}, {targets}, {}, execution()).values.values;
  }

  static int rounds() { return is_cuda() ? 10 : 60; }
};

double sum(const Numbers& values, std::size_t begin, std::size_t count) {
  long double total = 0;
  for (std::size_t i = begin; i < begin + count; ++i) total += values.at(i);
  return static_cast<double>(total);
}

void expect_near(const Numbers& got, const Numbers& wanted, double tolerance = 1e-14) {
  ASSERT_EQ(got.size(), wanted.size());
  for (std::size_t i = 0; i < got.size(); ++i) {
    if (std::isnan(wanted[i])) {
      EXPECT_TRUE(std::isnan(got[i])) << "at " << i << ": " << got[i];
    } else {
      EXPECT_NEAR(got[i], wanted[i], tolerance) << "at " << i;
    }
  }
}

/// Uneven intervals, each of which the targets cut in three uneven parts. Stamped at their ends.
struct Uneven {
  Uneven(std::mt19937& random, int count) {
    for (double end = 0; std::ssize(x) < count; x.push_back(end)) {
      // The first interval is as long as the second, and so is the first part.
      for (int part = 0; part < 3; ++part) {
        lengths.push_back(x.size() < 2 ? 1 : static_cast<double>(1 + random() % 64) / 8);
        targets.push_back(end += lengths.back());
      }
    }
  }

  Numbers x, targets, lengths;
};

TEST_P(Totals, AShowerBetweenDryIntervalsIsAParabola) {
  const Numbers hours = convert({3, 6, 9}, {0, 6, 0}, evenly(1, 9, 9));
  expect_near(hours, {0, 0, 0, 14.0 / 9, 26.0 / 9, 14.0 / 9, 0, 0, 0});
  for (const int dry : {0, 1, 2, 6, 7, 8}) EXPECT_TRUE(same_bits({hours[dry]}, {0}));
  FitOptions options{.values = Values::totals, .stamp = Stamp::start};
  EXPECT_TRUE(same_bits(convert({0, 3, 6}, {0, 6, 0}, counting(9), options), hours));
  options.stamp = Stamp::middle;
  EXPECT_TRUE(same_bits(convert({0, 3, 6}, {0, 6, 0}, evenly(-1, 7, 9), options), hours));
}

TEST_P(Totals, RainOfAnySizeAddsUpAndKeepsItsSign) {
  std::mt19937 random(1);
  for (int round = 0; round < rounds(); ++round) {
    const Uneven axis(random, 40);
    const Type precision = round % 3 == 2 ? Type::f32 : Type::f64;
    Numbers y;
    while (y.size() < axis.x.size()) {
      const double size = std::pow(10.0, static_cast<double>(random() % 2000) / 100 - 14);
      const double sign = round % 2 == 1 && random() % 3 == 0 ? -1 : 1;
      y.push_back(random() % 3 == 0 ? 0 : round_to(precision, sign * size));
    }
    const Job job{{axis.x}, {y}, {.slopes = rules[round % 5], .values = Values::totals}, precision};
    const Rows results = resample(job, {axis.targets}, {}, execution()).values;
    for (std::size_t i = 0; i < y.size(); ++i) {
      const double tolerance = precision == Type::f64 ? 1e-12 : eps_of(precision);
      ASSERT_NEAR(sum(results.values, 3 * i, 3), y[i], tolerance * std::abs(y[i])) << round;
      for (std::size_t j = 3 * i; j < 3 * i + 3; ++j) {
        ASSERT_TRUE(y[i] < 0 ? results.values[j] <= 0 : !std::signbit(results.values[j])) << round;
      }
    }
    const Spline spline = fit(job, execution());
    EXPECT_TRUE(spline.verify(execution()).ok()) << round;
    EXPECT_TRUE(
        same_bits(evaluate(spline, precision, {axis.targets}, {}, execution()).values.values,
                  results.values));
    const Validation validation = validate(spline, precision, {axis.targets}, results);
    EXPECT_TRUE(validation.ok()) << round << ": " << validation.largest;
    Rows wrong = results;
    *std::max_element(wrong.values.begin(), wrong.values.end()) *= 2;
    if (precision == Type::f64) {
      EXPECT_FALSE(validate(spline, precision, {axis.targets}, wrong).ok());
    }
  }
}

TEST_P(Totals, MeansAverageAndStayWithinBothBounds) {
  std::mt19937 random(2);
  for (int round = 0; round < rounds(); ++round) {
    const Uneven axis(random, 40);
    Numbers y;
    while (y.size() < axis.x.size()) {
      const double choices[] = {20, 100, 100 - 1e-9,
                                20 + static_cast<double>(random() % 8000) / 100};
      y.push_back(choices[std::min<std::size_t>(random() % 6, 3)]);
    }
    const Job job{{axis.x},
                  {y},
                  {.constraints = {.min = 20, .max = 100},
                   .slopes = rules[round % 5],
                   .values = Values::means}};
    const Rows results = resample(job, {axis.targets}, {}, execution()).values;
    Numbers weighted;
    for (const double mean : results.values) {
      ASSERT_TRUE(mean >= 20 && mean <= 100) << mean;
      weighted.push_back(mean * axis.lengths[weighted.size()]);
    }
    for (std::size_t i = 0; i < y.size(); ++i) {
      ASSERT_NEAR(sum(weighted, 3 * i, 3) / sum(axis.lengths, 3 * i, 3), y[i], 1e-12 * y[i]);
    }
    const Spline spline = fit(job, execution());
    EXPECT_TRUE(spline.verify(execution()).ok()) << round;
    EXPECT_TRUE(validate(spline, Type::f64, {axis.targets}, results).ok()) << round;
    expect_near(convert(axis.targets, results.values, axis.x, job.options), y, 1e-10);
  }
}

TEST_P(Totals, AStraightRateIsRebuiltOnIntervalsThatDoNotNest) {
  for (const Slopes rule : {Slopes::arithmetic, Slopes::spline}) {
    // The mean of x - 6.5 is its value in the middle. It crosses 0 inside an interval.
    Numbers y;
    for (int end = 3; end <= 15; end += 3) y.push_back(end - 1.5 - 6.5);
    expect_near(
        convert(evenly(3, 15, 5), y, evenly(2, 16, 8), {.slopes = rule, .values = Values::means}),
        {-5.5, -3.5, -1.5, 0.5, 2.5, 4.5, 6.5, nan});
  }
}

TEST_P(Totals, TheRateIsContinuous) {
  for (const Slopes rule : rules) {
    const SeriesFit rain =
        fit_one(counting(7), {0, 1, 40, 0.01, 3, 3, 0}, {.slopes = rule, .values = Values::totals})
            .series(0);
    const Numbers& ends = rain.parameters.at("end_slope");
    EXPECT_TRUE(
        same_bits({ends.begin(), ends.end() - 1}, {rain.slopes.begin() + 1, rain.slopes.end()}));
    const Numbers near = convert(counting(7), rain.y, {2 - 1e-9, 2, 2 + 1e-9},
                                 {.slopes = rule, .values = Values::means});
    expect_near(near, Numbers(3, ends[2]), 1e-3);
  }
}

TEST_P(Totals, TheRateCrossesFromNearOneBoundToNearTheOther) {
  const FitOptions options{.constraints = {.min = 0, .max = 100}, .values = Values::means};
  const Spline spline = fit_one(counting(4), {1, 99, 100, 0}, options);
  const SeriesFit cloud = spline.series(0);
  EXPECT_EQ(cloud.parameters.at("end_slope")[0], 50);
  EXPECT_TRUE(same_bits(cloud.slopes, {0, 50, 100, 0}));
  EXPECT_TRUE(spline.verify(execution()).ok());
  EXPECT_EQ(fit_one(counting(2), {1, 99}, {.values = Values::totals}).series(0).slopes[1], 2.9);
}

TEST_P(Totals, AMissingIntervalSpoilsOnlyWhatOverlapsIt) {
  // Tenths are not exact, so the edges of the targets miss those of the samples by rounding.
  Numbers x, targets;
  for (int i = 1; i <= 30; ++i) x.push_back(0.3 * i);
  for (int j = 1; j <= 90; ++j) targets.push_back(0.1 * j);
  Numbers y(30, 3), wanted(90, 1);
  for (const int hole : {2, 7, 8, 10, 22}) {
    y[hole] = nan;
    std::fill_n(wanted.begin() + 3 * hole, 3, nan);
  }
  expect_near(convert(x, y, targets), wanted, 1e-13);
  expect_near(convert({1, 2, 3, 4, 5, 6}, {1, 2, nan, 4, 5, 6}, {0, 2, 4, 6, 8}),
              {nan, 3, nan, 11, nan});
}

TEST_P(Totals, AnAbsentRowStretchesItsNeighbourUnlessItIsAGap) {
  const Numbers x{1, 2, 6, 7, 11};
  const Numbers y{1, 1, 4, 1, 4};
  expect_near(convert(x, y, evenly(1, 11, 11)), Numbers(11, 1));
  expect_near(convert(x, y, evenly(1, 11, 11), {.max_gap = 1, .values = Values::totals}),
              {1, 1, nan, nan, nan, 4, 1, nan, nan, nan, 4});
}

TEST_P(Totals, MonthlyMeansJoinAcrossTheNewYear) {
  Numbers months;
  const double turn = std::numbers::pi / 6;
  const auto mean = [&](double a, double b) {
    return (std::sin(turn * b + 1) - std::sin(turn * a + 1)) / (turn * (b - a));
  };
  for (int m = 0; m < 12; ++m) months.push_back(mean(m, m + 1));
  const FitOptions options{.constraints = {Shape::none},
                           .slopes = Slopes::spline,
                           .values = Values::means,
                           .stamp = Stamp::start,
                           .period = 12};
  const Numbers starts = evenly(-12, 23.75, 144);
  const Numbers weeks = convert(counting(12), months, starts, options);
  for (std::size_t j = 0; j < weeks.size(); ++j) {
    EXPECT_NEAR(weeks[j], mean(starts[j], starts[j] + 0.25), 2e-3);
    EXPECT_NEAR(weeks[j], weeks[j % 48], 1e-14);
  }
  for (std::size_t m = 0; m < 36; ++m) EXPECT_NEAR(sum(weeks, 4 * m, 4) / 4, months[m % 12], 1e-14);
  expect_near(convert(counting(12), months, {0.3, 24.3}, options), {0, 0});
}

TEST_P(Totals, ACubeHasTheBitsOfItsSeriesAlone) {
  const Index times = 700;
  const Index count = is_cuda() ? 3 : 37;
  std::mt19937 random(3);
  Numbers cube(times * count);
  for (double& value : cube)
    value = random() % 50 == 0  ? nan
            : random() % 2 == 0 ? 0
                                : static_cast<double>(random() % 999) / 7;
  cube[5 * count + 1] = -1;
  const Numbers x = counting(times);
  const Numbers targets = evenly(0, times - 1, 1500);
  const FitOptions options{
      .constraints = {Shape::positive}, .slopes = Slopes::spline, .values = Values::totals};
  Numbers out(targets.size() * count);
  const Index in_shape[] = {times, count};
  const Index out_shape[] = {std::ssize(targets), count};
  const Report report =
      ratspline::resample({x, {cube.data(), Layout::along(in_shape, 0)}}, targets,
                          {out.data(), Layout::along(out_shape, 0)}, options, {}, execution());
  EXPECT_EQ(report.backend, execution().backend);
  ASSERT_EQ(report.problems.size(), 1U);
  EXPECT_EQ(report.problems[0].message(), "series 1 at x = 5, value -1: the sample is negative");
  for (Index series = 0; series < count; ++series) {
    Numbers y, results;
    for (Index i = 0; i < times; ++i) y.push_back(cube[i * count + series]);
    for (Index j = 0; j < out_shape[0]; ++j) results.push_back(out[j * count + series]);
    EXPECT_TRUE(same_bits(resample({{x}, {y}, options}, {targets}, {}, execution(1)).values.values,
                          results));
  }
}

TEST_P(Totals, CheckFindsARateBelowZero) {
  const Spline free =
      fit_one({3, 6, 9}, {0, 6, 0}, {.constraints = {Shape::none}, .values = Values::totals});
  const Verification found = free.check({Shape::positive}, execution());
  EXPECT_EQ(found.verdicts[0], Verdict::violated);
  ASSERT_EQ(found.violations.size(), 2U);
  const Violation& last = found.violations[1];
  const double x = std::get<double>(last.x);
  EXPECT_EQ(last.interval, 2);
  EXPECT_EQ(last.shape, "positive");
  EXPECT_NEAR(last.value, 1 - 2 * (x - 6) / 3, 1e-12);
  EXPECT_LT(last.value, 0);
}

RS_ON_EVERY_ENGINE(Totals);

TEST(LongTotals, DrizzleAfterFloodsAddsUpOnAnyThreads) {
  const std::size_t count = 300000;
  Numbers y(count);
  for (std::size_t i = 0; i < count; ++i)
    y[i] = (i < count / 2 ? 1e6 : 1e-9) * static_cast<double>(i * 7919 % 13) / 3;
  const Job job{{evenly(3, 3 * count, count)}, {y}, {.values = Values::totals}};
  const Rows hours{evenly(1, 3 * count, 3 * count)};
  const Numbers results = resample(job, hours).values.values;
  for (std::size_t i = 0; i < count; ++i)
    ASSERT_NEAR(sum(results, 3 * i, 3), y[i], 1e-12 * y[i]) << i;
  EXPECT_TRUE(same_bits(resample(job, hours, {}, {.threads = 1}).values.values, results));
  const Numbers halves = resample(job, {{1.5 * count, 3 * count}}).values.values;
  EXPECT_NEAR(halves[0] / sum(y, 0, count / 2), 1, 1e-14);
  EXPECT_NEAR(halves[1] / sum(y, count / 2, count / 2), 1, 1e-14);
}

}  // namespace
}  // namespace ratspline::testing
