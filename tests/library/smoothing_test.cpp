#include <gmock/gmock.h>

#include <cmath>
#include <numbers>
#include <random>

#include "tests/library/random_jobs.hpp"

namespace ratspline::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::HasSubstr;
using ::testing::Pointwise;
using ::testing::ThrowsMessage;

const Numbers noisy = {0.3, 0.2, 1.1, 0.8, 1.4, 0.7, 0.6, -0.3, -0.2, -1, -0.7, -1.2, -0.4, -0.3};
const Numbers uneven = {-3, -2.5, -1, 0, 0.1, 0.5, 2, 3, 3.25, 9, 10, 10.5, 12, 15};

// From make_smoothing_spline of SciPy 1.17, with lam = (8 / 2 pi)^4 and the weights that
// bench/smoothing.py computes, which are 1 on even x.
const Numbers on_even = {0.283936894555,  0.556799897401, 0.813147666729,  0.964147137184,
                         0.960693839155,  0.758095246484, 0.409003381628,  -0.00869457658571,
                         -0.390819505134, -0.68287380736, -0.820539933803, -0.800199981316,
                         -0.633124320868, -0.409571938068};
const Numbers on_uneven = {0.351701277943,  0.498797720708, 0.857995093224,  0.89441544271,
                           0.885974326883,  0.829811433984, 0.38361374612,   -0.0192406528394,
                           -0.114684977556, -0.98041048788, -0.904841925694, -0.846542995382,
                           -0.591956386319, -0.273721993294};
// With samples 3 and 4 of `uneven` merged at 0, into their mean with the sum of their weights.
const Numbers on_merged = {0.355085969463,  0.502666466872,  0.861251691967,  0.892518023881,
                           0.892518023881,  0.824548770949,  0.377995430746,  -0.0222473990128,
                           -0.117083992106, -0.980096563449, -0.904759343095, -0.846530847413,
                           -0.591999984561, -0.273735048331};
// On even x, with lam left to SciPy's generalised cross-validation.
const Numbers cross_validated = {0.2685,   0.5487,  0.817,  0.9773,  0.9795,  0.773,   0.4152,
                                 -0.01285, -0.4016, -0.699, -0.8364, -0.8105, -0.6291, -0.3898};

FitOptions with_span(std::optional<double> span) { return {.smooth = Smoothing{span}}; }

Numbers smoothed(const Numbers& x, const Numbers& y, std::optional<double> span) {
  return fit_one(x, y, with_span(span)).series(0).y;
}

Numbers wave(const Numbers& x, double length, double noise = 0, int seed = 1) {
  std::mt19937 random(seed);
  Numbers y;
  for (const double at : x) {
    const double error = std::generate_canonical<double, 53>(random) * 2 - 1;
    y.push_back(std::sin(2 * std::numbers::pi * at / length) + noise * error);
  }
  return y;
}

/// How much of a wave is left between two places.
double gain(const Numbers& x, double length, double span, double from, double to) {
  const Numbers before = wave(x, length);
  const Numbers after = smoothed(x, before, span);
  double both = 0;
  double own = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (x[i] < from || x[i] > to) continue;
    both += before[i] * after[i];
    own += before[i] * before[i];
  }
  return both / own;
}

class Smooth : public OnEngine {};
RS_ON_EVERY_ENGINE(Smooth);

TEST_P(Smooth, AgreesWithSciPy) {
  const Rows x{counting(14), uneven};
  for (const auto& [precision, within] : {std::pair(Type::f64, 1e-11), {Type::f32, 3e-7}}) {
    const Results r = resample({x, {noisy, noisy}, with_span(8), precision}, x, {}, execution());
    EXPECT_THAT(r.values[0], Pointwise(DoubleNear(within), on_even));
    EXPECT_THAT(r.values[1], Pointwise(DoubleNear(within), on_uneven));
    EXPECT_TRUE(r.report.smoothing_spans.empty());
  }
}

TEST_P(Smooth, ChoosesAsSciPyAndReportsASpanThatGivesTheSame) {
  const Rows x{counting(14)};
  const Job job{x, {Numbers(14, nan), noisy, Numbers(14, 7)}, with_span({})};
  const Results r = resample(job, x, {}, execution());
  EXPECT_THAT(r.values[1], Pointwise(DoubleNear(0.005), cross_validated));
  const Numbers& spans = r.report.smoothing_spans;
  ASSERT_EQ(spans.size(), 3U);
  EXPECT_TRUE(std::isnan(spans[0]) && std::isnan(spans[2]));
  EXPECT_EQ(r.values[1], smoothed(x[0], noisy, spans[1]));
  EXPECT_EQ(r.values[2], Numbers(14, 7));
}

TEST_P(Smooth, NeverCrossesAGap) {
  Numbers x = counting(30);
  Numbers y = noisy;
  y.insert(y.end(), {nan, nan});
  y.resize(30, 1000);
  FitOptions options = with_span(8);
  options.max_gap = 2;
  const Numbers out = resample({{x}, {y}, options}, {x}, {}, execution()).values[0];
  EXPECT_THAT(Numbers(out.begin(), out.begin() + 14), Pointwise(DoubleNear(1e-11), on_even));
  EXPECT_TRUE(same_bits({out.begin() + 14, out.end()}, {y.begin() + 14, y.end()}));
}

TEST_P(Smooth, IsRepairedAndProved) {
  const Numbers x = counting(60);
  Numbers rain(60, 0);
  rain[20] = rain[41] = 9;
  FitOptions options = with_span(6);
  options.constraints.shape = Shape::positive;
  const Spline spline = fit({{x}, {rain}, options}, execution());
  EXPECT_GT(spline.report().repaired, 0);
  EXPECT_TRUE(spline.verify(execution()).ok());
  EXPECT_THAT(spline.series(0).y, ::testing::Each(::testing::Ge(0)));
  EXPECT_LT(spline.series(0).y[20], 4);
}

TEST_P(Smooth, GivesEachSeriesOfABatchWhatItGetsAlone) {
  const Numbers x = counting(300);
  Numbers spike(300, 0);
  spike[3] = 1;
  Rows y{Numbers(300, 0), Numbers(300, -0.0), Numbers(300, 1e-3)};
  for (const double size : {1e-310, 1e-200, 1.1e-50, 1e-20, 1.0, 1e20, 9e49, 1e200}) {
    for (Numbers row : {spike, wave(x, 40, 0.3)}) {
      for (double& value : row) value *= size;
      y.add(row);
    }
  }
  const Spline batch = fit({{x}, y, with_span(3)}, execution());
  for (Index k = 0; k < y.count(); ++k) {
    EXPECT_TRUE(same_bits(batch.series(k).y, smoothed(x, y[k], 3))) << k;
  }
}

TEST(Smoothing, KeepsEveryShapeInEveryScheme) {
  Index moved = 0;
  for (int seed = 0; seed < seed_count(200); ++seed) {
    RandomJob job = random_job(seed);
    if (job.is(Shape::convex) || job.is(Shape::concave)) continue;
    SCOPED_TRACE(job.description);
    const Numbers longest = job.x[job.x.count() - 1];
    job.options.smooth = Smoothing{};
    if (seed % 3 != 0) job.options.smooth->span = (longest.back() - longest.front()) / 4;
    const Spline spline = fit(job);
    const Verification verification = spline.verify();
    moved += spline.report().repaired;
    EXPECT_TRUE(verification.violations.empty());
    for (const Problem& problem : spline.report().problems) {
      EXPECT_TRUE(problem.status == Status::infeasible && job.may_be_infeasible())
          << problem.message();
    }
    if (!job.may_be_infeasible()) {
      EXPECT_TRUE(verification.ok());
    }
  }
  EXPECT_GT(moved, 100);
}

TEST(Smoothing, DampsTheSpanByHalfHoweverDenseTheSamples) {
  std::mt19937 random(1);
  Numbers x{0};
  const auto add = [&](double to, const auto& width) {
    while (x.back() < to) x.push_back(x.back() + width());
  };
  add(400, [] { return 0.2; });
  add(800, [] { return 3.0; });
  add(1200, [&] { return 0.01 + 2 * std::generate_canonical<double, 53>(random); });
  add(1600, [&] { return x.size() % 20 == 0 ? 2 : 1e-6; });
  x.push_back(1e7);
  for (const double from : {120, 520, 920, 1320}) {
    SCOPED_TRACE(from);
    EXPECT_NEAR(gain(x, 40, 40, from, from + 160), 0.5, 0.02);
    EXPECT_NEAR(gain(x, 80, 40, from, from + 160), 16.0 / 17, 0.01);
  }
  // At random x, a part of a short wave looks like a long one.
  for (const double from : {120, 520, 1320}) {
    EXPECT_NEAR(gain(x, 20, 40, from, from + 160), 1.0 / 17, 0.01) << from;
  }
}

TEST(Smoothing, IsStableWhereSamplesNearlyCoincide) {
  for (const double apart : {1e-12, 1e-30, 1e-200}) {
    Numbers x = uneven;
    x[4] = apart;
    EXPECT_THAT(smoothed(x, noisy, 8), Pointwise(DoubleNear(1e-11), on_merged)) << apart;
  }
}

TEST(Smoothing, TendsToTheSamplesAndToTheirLine) {
  const Numbers x = counting(5);
  const Numbers y{1, 0, 5, 2, 2};
  for (const double span : {1e-7, 1e-300}) {
    EXPECT_THAT(smoothed(x, y, span), Pointwise(DoubleNear(1e-14), y));
  }
  for (const double span : {1e5, 1e300}) {
    EXPECT_THAT(smoothed(x, y, span), Pointwise(DoubleNear(1e-14), {1.2, 1.6, 2.0, 2.4, 2.8}));
  }
  EXPECT_THAT(smoothed(uneven, uneven, 8), Pointwise(DoubleNear(1e-14), uneven));
  EXPECT_EQ(smoothed({0, 1}, {3, 5}, 8), (Numbers{3, 5}));
  EXPECT_EQ(smoothed({0}, {3}, {}), Numbers{3});
}

TEST(Smoothing, AutoRemovesNoiseAndLeavesCleanSamples) {
  const Numbers x = counting(1000);
  const Numbers truth = wave(x, 100);
  const Numbers out = smoothed(x, wave(x, 100, 0.5), {});
  double squares = 0;
  for (std::size_t i = 0; i < x.size(); ++i) squares += std::pow(out[i] - truth[i], 2);
  EXPECT_LT(std::sqrt(squares / 1000), 0.5 / std::sqrt(3) / 3);
  EXPECT_EQ(smoothed(x, truth, {}), truth);
}

TEST(Smoothing, ScalesExactly) {
  for (const int exponent : {-660, 660}) {
    const auto scaled = [exponent](Numbers y) {
      for (double& value : y) value = std::ldexp(value, exponent);
      return y;
    };
    for (const auto span : {std::optional(8.0), {}}) {
      EXPECT_EQ(smoothed(uneven, scaled(noisy), span), scaled(smoothed(uneven, noisy, span)));
    }
  }
}

TEST(Smoothing, TakesTheSpanInTheUnitOfX) {
  std::vector<std::int64_t> ticks(14);
  for (int i = 0; i < 14; ++i) ticks[i] = 1'700'000'000'000'000'001 + i * 1'000'000'000LL;
  FitOptions options = with_span(8);
  options.x_unit = 1e-9;
  EXPECT_THAT(ratspline::fit({ticks, noisy}, options).series(0).y,
              Pointwise(DoubleNear(1e-11), on_even));
}

TEST(Smoothing, IgnoresThreadsAndOtherSeries) {
  const Rows x{counting(100)};
  Rows y;
  for (int k = 0; k < 400; ++k) {
    Numbers row = wave(x[0], 20 + k % 30, 0.3, k);
    if (k % 3 == 0) row[k % 100] = nan;
    y.add(row);
  }
  for (const auto span : {std::optional(8.0), {}}) {
    const Results all = resample({x, y, with_span(span)}, x, {}, {Backend::cpu});
    const Results serial = resample({x, y, with_span(span)}, x, {}, {Backend::cpu, 1});
    EXPECT_TRUE(same_bits(all.values.values, serial.values.values));
    EXPECT_TRUE(same_bits(all.report.smoothing_spans, serial.report.smoothing_spans));
    for (const Index k : {2, 201, 398}) {
      EXPECT_TRUE(same_bits(values_at(fit_one(x[0], y[k], with_span(span)), x[0]), all.values[k]));
    }
  }
}

TEST(Smoothing, NamesAnInfiniteSampleAndDoesNotSpreadIt) {
  const Report report = fit_one(counting(5), {1, 2, 3, infinity, 5}, with_span(3)).report();
  ASSERT_EQ(report.problems.size(), 1U);
  EXPECT_EQ(report.problems[0].sample, 3);
  EXPECT_EQ(report.problems[0].cause, "the sample is infinite");
  EXPECT_EQ(fit_one({0, 1, infinity}, {1, 2, 1}, with_span({})).report().problems.at(0).cause,
            "x is infinite");
}

TEST(Smoothing, RefusesABadSpan) {
  for (const double span : {0.0, -1.0, nan, infinity}) {
    EXPECT_THAT([&] { smoothed(uneven, noisy, span); },
                ThrowsMessage<InvalidArgument>(HasSubstr("smooth must be")));
  }
}

}  // namespace
}  // namespace ratspline::testing
