// Which intervals the samples and targets of totals and means stand for, and what is refused.
#include <algorithm>
#include <cmath>
#include <random>

#include "tests/library/support.hpp"

namespace ratspline::testing {
namespace {

const FitOptions totals{.values = Values::totals};
const FitOptions means{.values = Values::means};

Numbers between(const Samples& samples, const Numbers& edges, const FitOptions& options = totals) {
  Numbers out(edges.size() - 1);
  ratspline::resample(samples, edges, out, options);
  return out;
}

std::string problem_of(const Samples& samples, const FitOptions& options = totals) {
  const Report report = ratspline::fit(samples, options).report();
  return report.ok() ? "" : report.problems[0].message();
}

template <class Call>
void expect_refusal(const Call& call, const std::string& words) {
  try {
    call();
    ADD_FAILURE() << "not refused: " << words;
  } catch (const InvalidArgument& error) {
    EXPECT_NE(std::string(error.what()).find(words), std::string::npos) << error.what();
  }
}

TEST(Intervals, TargetsMayBeEdges) {
  const Numbers x{1, 2, 3, 4}, y{1, 2, 4, 8};
  EXPECT_TRUE(same_bits(between({x, y}, {0, 4}), {15}));
  EXPECT_TRUE(same_bits(between({x, y}, {0, 4}, means), {3.75}));
  EXPECT_TRUE(same_bits(between({x, y}, {5, 4, 1, 0}), {nan, 14, 1}));
  expect_refusal([&] { between({x, y}, {0, 2, 1, 4}); }, "edges 1 and 2");
  expect_refusal([&] { between({x, y}, {0, nan}); }, "edges 0 and 1");
  expect_refusal([&] { between({x, y}, {1, 2}, {}); }, "2 elements in targets");
  expect_refusal([&] { resample({{x}, {y}, totals}, {{4}}); }, "one target alone");
}

TEST(Intervals, SamplesAndTargetsComeInAnyOrder) {
  const Job job{{{3, 1, nan, 4, 2, 3, 1}}, {{4, 1, 9, 8, 2, 4, nan}}, totals};
  EXPECT_TRUE(
      same_bits(resample(job, {{4, nan, 2, 4, infinity}}).values.values, {12, nan, 3, 12, nan}));
  const Numbers x{1, 2, 2, 3}, y{1, 2, 6, 1};
  const Problem repeat = fit_one(x, y, totals).report().problems.at(0);
  EXPECT_EQ(repeat.message(), "series 0 at x = 2, value 6: x repeats with a different value");
  EXPECT_EQ(repeat.other_sample, 1);
  EXPECT_TRUE(same_bits(
      between({x, y}, {0, 3}, {.duplicates = Duplicates::mean, .values = Values::totals}), {6}));
}

TEST(Intervals, BoundsReplaceTheStamps) {
  const Numbers x{0.5, 2, 7}, y{1, 2, 5}, starts{0, 1, 9}, ends{1, 3, 4};
  EXPECT_TRUE(same_bits(between({x, y, {}, starts, ends}, {0, 2, 3, 4, 5, 9}), {2, 1, nan, 1, 4}));
  const Numbers one{3}, from{0};
  EXPECT_TRUE(same_bits(between({one, one, {}, from, one}, {0, 1, 3}), {1, 2}));
  EXPECT_EQ(problem_of({one, one}),
            "series 0 at x = 3, value 3: one sample alone does not tell how long its interval is");
  const Numbers late{1.5, 3, 4};
  EXPECT_EQ(problem_of({x, y, {}, starts, late}),
            "series 0 at x = 2, value 2: the sample's interval overlaps the one before it");
  EXPECT_NE(problem_of({x, y, {}, starts, starts}).find("missing, empty or infinite"),
            std::string::npos);
  EXPECT_NE(problem_of({x, y}, {.values = Values::means, .period = 6}).find("more than one period"),
            std::string::npos);
  expect_refusal([&] { problem_of({x, y, {}, starts}); }, "no ends");
  expect_refusal([&] { problem_of({x, y, {}, starts, ends}, {}); }, "values is instant");
}

/// Whatever the stamps, gaps and holes, a total is the sum of its parts and missing if one is.
TEST(Intervals, TotalsAreAdditiveOnAnyEdges) {
  std::mt19937 random(7);
  for (int round = 0; round < 24; ++round) {
    Numbers x{-40}, y, fine{-50}, coarse;
    while (x.size() < 900)
      x.push_back(x.back() +
                  (random() % 90 == 0 ? 3 : 0.1 * static_cast<double>(1 + random() % 4)));
    while (y.size() < x.size())
      y.push_back(random() % 90 == 0 ? nan : static_cast<double>(random() % 9) - 2);
    while (fine.back() < 250)
      fine.push_back(fine.back() + 0.01 * static_cast<double>(1 + random() % 5));
    std::vector<std::size_t> firsts;
    for (std::size_t j = 0; j < fine.size(); j += 1 + random() % 60) {
      firsts.push_back(j);
      coarse.push_back(fine[j]);
    }
    FitOptions options{.slopes = round < 12 ? Slopes::arithmetic : Slopes::spline,
                       .values = Values::totals,
                       .stamp = static_cast<Stamp>(round % 3)};
    if (round % 2 == 1) options.max_gap = 1;
    if (round % 4 >= 2) options.period = x.back() - x.front() + 0.3;
    const Numbers parts = between({x, y}, fine, options);
    const Numbers wholes = between({x, y}, coarse, options);
    int present = 0;
    for (std::size_t k = 0; k < wholes.size(); ++k) {
      double sum = 0;
      for (std::size_t j = firsts[k]; j < firsts[k + 1]; ++j) sum += parts[j];
      ASSERT_EQ(std::isnan(wholes[k]), std::isnan(sum)) << round << " " << k;
      if (std::isnan(sum)) continue;
      ASSERT_NEAR(wholes[k], sum, 1e-11) << round << " " << k;
      ++present;
    }
    EXPECT_GT(present, 200);
  }
}

TEST(Intervals, ACoarseXSwallowsNoFineTarget) {
  const std::vector<float> hours{1e6F, 1e6F + 24};
  const Numbers y{1536, 1536};
  EXPECT_TRUE(same_bits(between({hours, y}, evenly(1e6 - 1, 1e6 + 1, 129)), Numbers(128, 1)));
}

TEST(Intervals, NoSeriesAndNoTargetsAreNoError) {
  for (const FitOptions& options : {totals, FitOptions{.circular = 9}, FitOptions{.period = 9}}) {
    EXPECT_TRUE(fit({{}, {}, options}).verify().ok());
    EXPECT_TRUE(resample({{}, {}, options}, {{1, 2}}).report.status.empty());
    EXPECT_TRUE(resample({{{1, 2}}, {{1, 2}}, options}, {Numbers()}).report.ok());
    const Results none = resample({{Numbers()}, {Numbers(), Numbers()}, options}, {{1, 2}});
    EXPECT_EQ(none.report.status, std::vector(2, Status::empty));
    EXPECT_TRUE(same_bits(none.values.values, Numbers(4, nan)));
  }
}

TEST(Intervals, TicksKeepTheirNanoseconds) {
  const std::int64_t now = 1'800'000'000'000'000'001;
  const std::vector<std::int64_t> x{now, now + 3, now + 6};
  std::vector<std::int64_t> targets;
  for (int j = -1; j <= 7; ++j) targets.push_back(now + j);
  const std::vector<float> y{0, 27, 0};
  std::vector<float> out(9);
  const Spline spline =
      ratspline::fit({x, y}, {.x_unit = 1e-9, .values = Values::totals, .stamp = Stamp::middle});
  spline.evaluate(targets, out);
  EXPECT_EQ(out, (std::vector<float>{0, 0, 0, 7, 13, 7, 0, 0, 0}));
  EXPECT_NEAR(spline.integrate(now + 3, now)[0], -13.5, 1e-14);
}

TEST(Intervals, MeansIntegrateOverTheirLength) {
  const Spline spline = fit_one({2, 4, 6}, {1, 5, 2}, means);
  EXPECT_NEAR(spline.integrate(0.0, 6.0)[0], 16, 1e-14);
  EXPECT_TRUE(std::isnan(spline.integrate(0.0, 7.0)[0]));
}

TEST(Intervals, RepairClipsAndCounts) {
  const Job job{{{1, 2, 3}},
                {{-0.25, 2, -0.5}},
                {.constraints = {.min = 0}, .repair = true, .values = Values::totals}};
  const Results results = resample(job, {{1, 2, 3}});
  EXPECT_TRUE(same_bits(results.values.values, {0, 2, 0}));
  EXPECT_EQ(results.report.repaired, 2);
  EXPECT_EQ(results.report.largest_repair, 0.5);
}

TEST(Intervals, EachSeriesHasItsOwnStatus) {
  const Job job{{{1, 2}, {1, 2}, {}, {2, 3}, {1, 2}},
                {{1, 1}, {nan, nan}, {}, {1, 1}, {1, infinity}},
                totals};
  const Results results = resample(job, {{1, 2}}, {.outside = Outside::error});
  using enum Status;
  EXPECT_EQ(results.report.status, (std::vector{ok, empty, empty, invalid, invalid}));
  EXPECT_TRUE(same_bits(results.values.values, {1, 1, nan, nan, nan, nan, nan, nan, nan, nan}));
}

TEST(Intervals, ScalingByAPowerOfTwoIsExact) {
  const Numbers x{1, 2, 4, 5}, y{0.3, 7, 0.001, 2}, edges = evenly(0, 5, 14);
  for (const int power : {-660, 660}) {
    Numbers scaled = y, wanted = between({x, y}, edges);
    for (double& value : scaled) value = std::ldexp(value, power);
    for (double& value : wanted) value = std::ldexp(value, power);
    EXPECT_TRUE(same_bits(between({x, scaled}, edges), wanted));
  }
}

TEST(Refusals, NameBothOptions) {
  const Numbers x{1, 2, 3}, y{1, 2, 4};
  const std::pair<FitOptions, const char*> cases[] = {
      {{.values = Values::means, .circular = 360}, "means cannot go with circular"},
      {{.smooth = Smoothing{}, .values = Values::totals}, "totals cannot go with smooth"},
      {{.scheme = "quintic", .values = Values::totals}, "totals cannot go with the scheme quintic"},
      {{.slopes = Slopes::automatic, .values = Values::totals}, "with slopes auto"},
      {{.constraints = {.max = 9}, .values = Values::totals}, "with a max other than 0"},
      {{.constraints = {Shape::convex}, .values = Values::means}, "with the shape convex"},
      {{.constraints = {.above = Line{1, 0}}, .values = Values::means}, "with above"},
      {{.stamp = Stamp::start}, "stamp is for totals and means"},
      {{.constraints = {.max = 360}, .circular = 360}, "circular cannot go with max"},
      {{.constraints = {Shape::positive}, .circular = 360}, "with the shape positive"},
      {{.circular = 0}, "circular must be finite and above 0"},
      {{.period = nan}, "period must be finite and above 0"},
      {{.constraints = {Shape::increasing}, .period = 5},
       "period cannot go with the shape increasing"},
      {{.scheme = "quadratic-linear", .period = 5}, "with the scheme quadratic-linear"},
      {{.parameters = {{"alpha", Numbers{1, 2}}}, .period = 5}, "with a list for alpha"}};
  for (const auto& refused : cases) {
    expect_refusal([&] { fit_one(x, y, refused.first); }, refused.second);
    expect_refusal([&] { resample({{x}, {y}, refused.first}, {x}); }, refused.second);
  }
  const Spline rain = fit_one(x, y, totals);
  Numbers out(3);
  expect_refusal([&] { values_at(rain, x, {.derivative = 1}); },
                 "totals cannot go with a derivative");
  expect_refusal([&] { values_at(rain, x, {.outside = Outside::hold}); }, "with outside hold");
  expect_refusal([&] { return rain.solve(1); }, "with solve");
  expect_refusal([&] { fill({x, y}, out, totals); }, "with fill");
  expect_refusal([&] { return fit_one(x, y, {.circular = 360}).integrate(1.0, 2.0); },
                 "with integrate");
}

}  // namespace
}  // namespace ratspline::testing
