// Values that wrap, and an axis that repeats.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>
#include <ratspline/cuda.hpp>

#include "tests/library/support.hpp"

namespace ratspline::testing {
namespace {

const FitOptions degrees{.circular = 360};

class Cyclic : public OnEngine {
 protected:
  static Numbers at(const Job& job, const Numbers& targets, int derivative = 0) {
    return resample(job, {targets}, {.derivative = derivative}, execution()).values.values;
  }
};

TEST_P(Cyclic, DirectionsTakeTheShortWay) {
  EXPECT_TRUE(
      same_bits(at({{{0, 1}}, {{340, 20}}, degrees}, {0.25, 0.5, 0.75, 2}), {350, 0, 10, nan}));
  EXPECT_TRUE(same_bits(at({{{0, 1}}, {{-170, 530}}, degrees}, {0, 0.5, 1}), {190, 180, 170}));
  EXPECT_TRUE(same_bits(at({{{0, 1}}, {{340, 20}}, degrees}, {0.5}, 1), {40}));
  // The nearest f32 to this result is 360.
  EXPECT_TRUE(same_bits(at({{{0, 1}}, {{359, 1}}, degrees, Type::f32}, {0.5 - 1e-9}), {0}));
}

TEST_P(Cyclic, ADirectionIsAPlainCurveWithItsTurnsRemoved) {
  std::mt19937 random(4);
  for (const char* scheme : {"cubic", "quartic", "quartic-linear", "quintic"}) {
    for (const Type precision : {Type::f64, Type::f32}) {
      Numbers y, unwrapped;
      for (double turns = 0, value = 0; y.size() < 200; y.push_back(value)) {
        const double next =
            value + (random() % 5 == 0 ? 0 : static_cast<double>(random() % 2500) / 10 - 80);
        turns += std::floor(next / 360);
        value = round_to(precision, next - 360 * std::floor(next / 360));
        unwrapped.push_back(value + 360 * turns);
      }
      const Job job{{counting(200)}, {y}, {.scheme = scheme, .circular = 360}, precision};
      const bool monotone =
          scheme == std::string("cubic") || scheme == std::string("quartic-linear");
      const Job plain{job.x, {unwrapped}, {scheme, {monotone ? Shape::monotone : Shape::none}}};
      Numbers targets = counting(797);
      for (double& target : targets) target /= 4;
      const Numbers results = at(job, targets);
      const Numbers wanted = at(plain, targets);
      for (std::size_t j = 0; j < targets.size(); ++j) {
        ASSERT_TRUE(results[j] >= 0 && results[j] < 360) << results[j];
        ASSERT_NEAR(std::remainder(results[j] - wanted[j], 360), 0,
                    360 * eps_of(precision) + 1e-11);
        if (j + 4 < targets.size() && monotone && y[j / 4] == y[j / 4 + 1]) {
          ASSERT_EQ(results[j], y[j / 4]);
        }
      }
      EXPECT_TRUE(same_bits(at(job, counting(200)), y)) << scheme;
      const Spline spline = fit(job);
      EXPECT_TRUE(same_bits(spline.series(0).y, y));
      EXPECT_TRUE(spline.verify(execution()).ok());
      EXPECT_TRUE(validate(spline, precision, {targets}, {results}).ok());
      EXPECT_FALSE(validate(spline, precision, {targets}, {Numbers(797, 1)}).ok());
    }
  }
}

/// Where the samples start must not matter, so the seam is a knot like any other.
TEST_P(Cyclic, APeriodHasNoSeam) {
  const std::pair<FitOptions, int> fits[] = {
      {{}, 1},
      {{.constraints = {.min = 0, .max = 10}}, 1},
      {{.constraints = {Shape::none}, .slopes = Slopes::spline}, 2},
      {{.scheme = "quartic"}, 1},
      {{.scheme = "quartic-linear", .continuity = 2}, 2},
      {{.scheme = "quintic", .continuity = 2}, 2},
      {{.scheme = "quintic"}, 3},
      {{.circular = 10}, 1}};
  std::mt19937 random(5);
  for (auto [options, smoothness] : fits) {
    for (int round = 0; round < (is_cuda() ? 1 : 12); ++round) {
      Numbers x, y;
      double period = 0;
      while (std::ssize(x) < 12 - round) {
        x.push_back(period);
        y.push_back(std::max(static_cast<double>(random() % 1200) / 100 - 2, 0.0));
        period += static_cast<double>(1 + random() % 16) / 4;
      }
      options.period = period;
      const Job job{{x}, {y}, options};
      Job later = job;
      for (std::size_t i = 0; i < x.size() / 2; ++i) later.x.values[i] += period;
      const Numbers targets = evenly(-period + 1.0 / 1024, 3 * period + 1.0 / 1024, 129);
      for (int derivative = 0; derivative <= smoothness; ++derivative) {
        const Numbers results = at(job, targets, derivative);
        const Numbers moved = at(later, targets, derivative);
        for (std::size_t j = 0; j < targets.size(); ++j) {
          ASSERT_NEAR(results[j], moved[j], 1e-9 * (1 + std::abs(moved[j])))
              << options.scheme << round;
          ASSERT_NEAR(results[j], results[j % 32], 1e-9 * (1 + std::abs(moved[j])));
        }
      }
      EXPECT_TRUE(same_bits(at(job, x), y));
      const Spline spline = fit(job);
      EXPECT_TRUE(spline.verify(execution()).ok()) << options.scheme << round;
      EXPECT_TRUE(validate(spline, Type::f64, {targets}, {at(job, targets)}).ok());
      EXPECT_EQ(spline.series(0).x.size(), x.size() + 1);
    }
  }
}

TEST_P(Cyclic, DerivativesMeetAcrossTheSeam) {
  const Job job{{{0, 1, 2.5, 4, 5}}, {{3, 5, 9, 4, 2}}, {.scheme = "quintic", .period = 7}};
  for (int derivative = 0; derivative <= 3; ++derivative) {
    const Numbers sides = at(job, {-1e-10, 1e-10}, derivative);
    EXPECT_NEAR(sides[0], sides[1], 1e-7) << derivative;
  }
}

TEST_P(Cyclic, ABatchHasTheBitsOfItsSeriesAlone) {
  std::mt19937 random(6);
  for (const int holes : {0, 10}) {
    Job job{{counting(24)}, {}, {.circular = 360, .period = 24}, Type::f32};
    for (int series = 0; series < (is_cuda() ? 4 : 900); ++series) {
      Numbers y(24);
      for (double& value : y)
        value = std::cmp_less(random() % 100, holes) ? nan : static_cast<double>(random() % 360);
      job.y.add(y);
    }
    const Numbers targets = evenly(-5, 30, 70);
    const Results all = resample(job, {targets}, {}, execution());
    EXPECT_EQ(all.report.backend, execution().backend);
    const Spline spline = fit(job);
    EXPECT_TRUE(spline.verify(execution()).ok());
    EXPECT_TRUE(same_bits(evaluate(spline, Type::f32, {targets}, {}, execution(1)).values.values,
                          all.values.values));
    for (Index series = job.y.count() - 1; series >= 0; series -= 29) {
      EXPECT_TRUE(same_bits(at({job.x, {job.y[series]}, job.options, Type::f32}, targets),
                            all.values[series]));
    }
  }
}

TEST_P(Cyclic, StaysOutOfDeviceMemory) {
  const Spline spline = fit_one({0, 1}, {340, 20}, degrees);
  if (system_info().gpus.empty()) {
    EXPECT_THROW(device::Spline{spline}, CudaError);
    EXPECT_THROW(evaluate(spline, Type::f64, {{0.5}}, {}, {Backend::cuda}), CudaError);
  } else {
    EXPECT_THROW(device::Spline{spline}, InvalidArgument);
  }
}

RS_ON_EVERY_ENGINE(Cyclic);

TEST(Directions, RepeatsMergeAcrossTheWrap) {
  EXPECT_TRUE(same_bits(fit_one({0, 0, 1}, {360, 0, 5}, degrees).series(0).y, {0, 5}));
  const FitOptions mean{.duplicates = Duplicates::mean, .circular = 360};
  EXPECT_TRUE(same_bits(fit_one({1, 0, 0}, {5, 10, 330}, mean).series(0).y, {350, 5}));
  const Problem problem = fit_one({1, 7, 0, 0}, {5, nan, 10, -30}, degrees).report().problems.at(0);
  EXPECT_EQ(problem.message(), "series 0 at x = 0, value -30: x repeats with a different value");
  EXPECT_EQ(problem.sample, 3);
  EXPECT_EQ(problem.other_sample, 2);
}

TEST(Directions, FillLeavesTheSamples) {
  const Numbers x = counting(4), y{-20, nan, 20, nan};
  Numbers out(4);
  fill({x, y}, out, degrees);
  EXPECT_TRUE(same_bits(out, {-20, 0, 20, nan}));
  EXPECT_FALSE(fill({x, y}, out, degrees, Outside::error).ok());
  EXPECT_TRUE(same_bits(out, y));
}

TEST(Directions, SmoothingWorksAcrossTheWrap) {
  Numbers y;
  while (y.size() < 99) y.push_back(y.size() % 2 == 0 ? 350 : 14);
  const Spline spline = fit_one(counting(99), y, {.smooth = Smoothing{20}, .circular = 360});
  EXPECT_NEAR(values_at(spline, {49})[0], 2, 0.01);
}

TEST(Directions, SolveFindsEveryTurn) {
  const auto found = fit_one(counting(7), {300, 60, 180, 300, 60, 180, 300}, degrees).solve(0)[0];
  ASSERT_EQ(found.size(), 2U);
  EXPECT_NEAR(std::get<double>(found[0].from), 0.5, 1e-12);
  EXPECT_NEAR(std::get<double>(found[1].from), 3.5, 1e-12);
}

TEST(Periods, TheClosingSampleMayBeGiven) {
  const double turn = 2 * std::numbers::pi;
  const Numbers x = evenly(0.1, 0.1 + 2 * turn, 25);
  Numbers y;
  for (const double each : x) y.push_back(std::sin(each));
  EXPECT_EQ(fit_one(x, y, {.period = turn}).series(0).x.size(), 13U);
  const Problem problem = fit_one({0, 1, 2}, {1, 2, 3}, {.period = 2}).report().problems.at(0);
  EXPECT_EQ(problem.message(), "series 0 at x = 2, value 3: x repeats with a different value");
}

TEST(Periods, ProblemsAndCountsAreThoseOfOnePeriod) {
  const Numbers x{0, 1, 7, 3}, y{4, 0, -1, 2};
  FitOptions options{.scheme = "quintic", .period = 5};
  const Problem problem = fit_one(x, y, options).report().problems.at(0);
  EXPECT_EQ(problem.message(), "series 0 at x = 7, value -1: the sample is negative");
  EXPECT_EQ(problem.sample, 2);
  options.repair = true;
  const Spline repaired = fit_one(x, y, options);
  EXPECT_EQ(repaired.report().repaired, 1);
  EXPECT_EQ(repaired.report().less_smooth_knots, 2);
  EXPECT_EQ(repaired.series(0).less_smooth_knots, 2);
  const Verification found =
      fit_one({0, 1, 2}, {1, 2, 5}, {.period = 3}).check({Shape::increasing});
  ASSERT_EQ(found.violations.size(), 1U);
  EXPECT_EQ(found.violations[0].interval, 2);
}

TEST(Periods, SmoothingHalvesItsSpanAllRound) {
  const Numbers x = counting(240);
  Numbers y;
  for (const double each : x) y.push_back(std::sin(each * std::numbers::pi / 30 + 1));
  const Numbers smoothed = values_at(fit_one(x, y, {.smooth = Smoothing{60}, .period = 240}), x);
  for (std::size_t i = 0; i < x.size(); ++i) EXPECT_NEAR(smoothed[i], y[i] / 2, 1e-3) << i;
  EXPECT_EQ(fit_one(x, y, {.smooth = Smoothing{}, .period = 240}).report().smoothing_spans.size(),
            1U);
}

TEST(Periods, AGapAtTheSeamStaysOpen) {
  const Spline spline = fit_one({0, 1, 2}, {1, 2, 3}, {.max_gap = 1, .period = 9});
  EXPECT_TRUE(same_bits(values_at(spline, {9.5, 5, -1, infinity, nan}), {1.5, nan, nan, nan, nan}));
}

TEST(Periods, IntegralsAndCrossingsGoRound) {
  const Spline spline = fit_one({0, 1}, {0, 2}, {.period = 2});
  EXPECT_NEAR(spline.integrate(-3.0, 8.0)[0], 11, 1e-13);
  EXPECT_NEAR(spline.integrate(2.5, 1.5)[0], -2 * spline.integrate(0.0, 0.5)[0], 1e-13);
  EXPECT_EQ(spline.solve(1)[0].size(), 2U);
  EXPECT_EQ(spline.solve(0)[0].size(), 1U);
}

TEST(Periods, TicksFoldExactly) {
  const std::int64_t year = 31'556'952'000'000'000, now = 1'800'000'000'000'000'001;
  const std::vector<std::int64_t> x{now, now + 1, now + year / 2};
  const std::vector<std::int64_t> targets{now - 50 * year, now + 1 + 90 * year, missing_tick};
  const Numbers y{1, 2, 7};
  Numbers out(3);
  ratspline::resample({x, y}, targets, out, {.x_unit = 1e-9, .period = 31'556'952});
  EXPECT_TRUE(same_bits(out, {1, 2, nan}));
  EXPECT_THROW(ratspline::resample({x, y}, targets, out, {.period = 2.5}), InvalidArgument);
}

TEST(Overshoot, ACurveMeetsALevelOnEveryTurn) {
  // These slopes carry the curve past 180 three times, and back.
  const Spline spline = fit({{{0, 1}},
                             {{0, 0}},
                             {.constraints = {Shape::none}, .circular = 360},
                             Type::f64,
                             {{4000, -4000}}});
  EXPECT_EQ(spline.solve(180)[0].size(), 6);
}

TEST(Steps, ATargetSomePeriodsFromASampleGivesThatSample) {
  const Numbers x{0.1, 0.3, 0.7}, y{1, 2, 3}, targets{2.3, 4.1, -6.3, 1000.7, 2.29, 4.09};
  EXPECT_EQ(values_at(fit_one(x, y, {.scheme = "previous", .period = 1}), targets),
            (Numbers{2, 1, 3, 3, 1, 3}));
  EXPECT_TRUE(same_bits(values_at(fit_one(x, y, {.max_gap = 0.1, .period = 1}), targets),
                        {2, 1, 3, 3, nan, nan}));
}

TEST(Steps, GiveDirectionsAsTheyAre) {
  const Spline spline =
      fit_one({0, 1, 2}, {350.1, 10.3, 200.7}, {.scheme = "nearest", .circular = 360});
  EXPECT_TRUE(same_bits(values_at(spline, {0.25, 0.75, 1.25, 1.75}), {350.1, 10.3, 10.3, 200.7}));
}

}  // namespace
}  // namespace ratspline::testing
