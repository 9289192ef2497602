#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "tests/library/random_jobs.hpp"

namespace ratspline::testing {
namespace {

const FitOptions choosing{.constraints = {Shape::none}, .slopes = Slopes::automatic};

Numbers wave(int count) {
  Numbers y = counting(count);
  for (double& value : y) value = std::sin(value / 2);
  return y;
}

Numbers walk(int count, int seed) {
  std::mt19937 random(seed);
  Numbers y{0};
  while (std::ssize(y) < count) y.push_back(y.back() + static_cast<double>(random() % 201) - 100);
  return y;
}

/// Every rule but PCHIP's rings beside a jump.
Numbers terraces(int count) {
  Numbers y = counting(count);
  for (double& value : y) value = std::floor(value / 7);
  return y;
}

/// The integral of the squared distance between the chords and the Hermite spline.
double distance_from_chords(const Numbers& x, const Numbers& y, const Numbers& slopes) {
  const Numbers at = evenly(x.front(), x.back(), 4001);
  const Numbers curve = values_at(fit({{x}, {y}, choosing, Type::f64, {slopes}}), at);
  double sum = 0;
  for (std::size_t j = 0, i = 0; j < at.size(); ++j) {
    while (at[j] > x[i + 1]) ++i;
    sum += std::pow(curve[j] - std::lerp(y[i], y[i + 1], (at[j] - x[i]) / (x[i + 1] - x[i])), 2);
  }
  return sum;
}

class AutoSlopes : public OnEngine {};
RS_ON_EVERY_ENGINE(AutoSlopes);

TEST_P(AutoSlopes, GivesEachSeriesTheCurveOfItsBestRule) {
  Job job{{counting(300)}, {wave(300), terraces(300), walk(300, 1)}, choosing};
  const Rows targets{evenly(0, 299, 411)};
  const Spline spline = fit(job, execution());
  EXPECT_EQ(spline.series(0).slope_rule, "spline");
  EXPECT_EQ(spline.series(1).slope_rule, "pchip");
  EXPECT_EQ(spline.series(2).slope_rule, "chord");

  const Rows chosen = resample(job, targets, {}, execution()).values;
  EXPECT_EQ(chosen.values, evaluate(spline, Type::f64, targets, {}, execution()).values.values);
  job.options.slopes = Slopes::spline;
  EXPECT_EQ(chosen[0], resample(job, targets, {}, execution()).values[0]);
  job.options.slopes = Slopes::pchip;
  EXPECT_EQ(chosen[1], resample(job, targets, {}, execution()).values[1]);
  job.options.slopes = Slopes::chord;
  EXPECT_EQ(chosen[2], resample(job, targets, {}, execution()).values[2]);
}

TEST(SlopeChoice, ShortSeriesTakeTheDefault) {
  const SeriesFit chosen = fit_one(counting(23), wave(23), choosing).series(0);
  const SeriesFit plain = fit_one(counting(23), wave(23), {.constraints = {Shape::none}}).series(0);
  EXPECT_EQ(chosen.slope_rule, "arithmetic");
  EXPECT_EQ(chosen.slopes, plain.slopes);
  EXPECT_EQ(plain.slope_rule, "");
  EXPECT_EQ(fit_one(counting(24), wave(24), choosing).series(0).slope_rule, "spline");
}

TEST(SlopeChoice, NoOtherSlopesLieNearerToTheChords) {
  Numbers x = counting(100);
  for (double& at : x) at += 0.3 * std::sin(at * at);
  const Numbers y = walk(100, 2);
  const SeriesFit chosen = fit_one(x, y, choosing).series(0);
  ASSERT_EQ(chosen.slope_rule, "chord");
  const double least = distance_from_chords(x, y, chosen.slopes);
  for (const int knot : {0, 1, 40, 99}) {
    for (const double change : {-1, 1}) {
      Numbers slopes = chosen.slopes;
      slopes[knot] += change;
      EXPECT_GT(distance_from_chords(x, y, slopes), least) << knot;
    }
  }
}

TEST(SlopeChoice, HoldingOutOpensNoGapAndClosesNone) {
  Numbers y = wave(80);
  for (int i = 40; i < 80; ++i) y[i] += 1e6;
  y[39] = nan;
  FitOptions options = choosing;
  options.max_gap = 1;
  const Spline spline = fit_one(counting(80), y, options);
  EXPECT_EQ(spline.series(0).slope_rule, "spline");
  EXPECT_TRUE(std::isnan(values_at(spline, {39})[0]));
}

TEST(SlopeChoice, IgnoresScaleThreadsAndOtherSeries) {
  Job job{{counting(60)}, {}, choosing};
  for (int k = 0; k < 400; ++k) job.y.add(k % 2 == 0 ? walk(60, k) : wave(60));
  const Rows targets{evenly(0, 59, 77)};
  const Rows all = resample(job, targets, {}, {Backend::cpu}).values;
  EXPECT_EQ(all.values, resample(job, targets, {}, {Backend::cpu, 1}).values.values);
  for (const int exponent : {-660, 0, 660}) {
    for (const Index k : {300, 301}) {
      Numbers y = job.y[k];
      for (double& value : y) value = std::ldexp(value, exponent);
      Numbers alone = values_at(fit_one(job.x[0], y, choosing), targets[0]);
      for (double& value : alone) value = std::ldexp(value, -exponent);
      EXPECT_EQ(alone, all[k]);
    }
  }
}

TEST(SlopeChoice, KeepsEveryShapeInEveryScheme) {
  int chosen = 0;
  for (int seed = 0; seed < seed_count(200); ++seed) {
    RandomJob job = random_job(seed);
    SCOPED_TRACE(job.description);
    job.options.slopes = Slopes::automatic;
    std::erase_if(job.options.parameters,
                  [](const auto& entry) { return std::holds_alternative<Numbers>(entry.second); });
    const Spline spline = fit(job);
    const Verification verification = spline.verify();
    EXPECT_TRUE(verification.violations.empty());
    EXPECT_TRUE(spline.report().ok() || job.may_be_infeasible());
    for (Index k = 0; k < spline.size(); ++k) {
      const std::string_view rule = spline.series(k).slope_rule;
      if (rule.empty() || rule == "arithmetic" || job.options.scheme == "quadratic-linear")
        continue;
      EXPECT_EQ(verification.verdicts[k], Verdict::proved) << rule;
      ++chosen;
    }
  }
  EXPECT_GT(chosen, 50);
}

TEST(SlopeChoice, NamesASampleThatBreaksTheShape) {
  Numbers y = counting(50);
  y[30] = -1;
  const FitOptions options{.constraints = {Shape::positive}, .slopes = Slopes::automatic};
  EXPECT_EQ(fit_one(counting(50), y, options).report().problems.at(0).sample, 30);
}

TEST(SlopeChoice, RefusesAValueForEachInterval) {
  FitOptions options = choosing;
  options.parameters["alpha"] = Numbers{1, 2};
  EXPECT_THAT(
      [&] {
        fit_one({0, 1, 2}, {0, 1, 0}, options);
      },
      ::testing::ThrowsMessage<InvalidArgument>(::testing::HasSubstr("slopes auto")));
}

}  // namespace
}  // namespace ratspline::testing
