// The schemes linear, previous and nearest.
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "tests/library/random_jobs.hpp"

namespace ratspline::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::ThrowsMessage;

class StraightSchemes : public OnEngine {
 protected:
  /// The results for one series. They must be the same in both precisions, in one pass and in two,
  /// and with the targets the other way round.
  static Numbers at(const FitOptions& options, const Numbers& x, const Numbers& y,
                    const Numbers& targets, const EvaluateOptions& how = {}) {
    Numbers results = resample({{x}, {y}, options}, {targets}, how, execution()).values[0];
    for (const Type precision : {Type::f64, Type::f32}) {
      const Job job{{x}, {y}, options, precision};
      EXPECT_TRUE(same_bits(resample(job, {targets}, how, execution()).values[0], results));
      const Numbers backward(targets.rbegin(), targets.rend());
      EXPECT_TRUE(same_bits(evaluate(fit(job), precision, {backward}, how, execution()).values[0],
                            {results.rbegin(), results.rend()}));
    }
    return results;
  }

  /// Each violation, as its shape and x. Without any, the curve must be proved.
  static std::vector<std::pair<std::string_view, double>> faults(const Spline& spline,
                                                                 const Constraints& constraints) {
    const Verification found = spline.check(constraints, execution());
    EXPECT_EQ(found.ok(), found.violations.empty());
    std::vector<std::pair<std::string_view, double>> all;
    for (const Violation& v : found.violations) {
      all.emplace_back(v.shape, std::get<double>(v.x));
      EXPECT_EQ(v.value, values_at(spline, {all.back().second})[0]);
    }
    return all;
  }

  const Numbers x_{0, 1, 3, 7};
  const Numbers y_{4, 8, 2, 4};
};

TEST_P(StraightSchemes, GiveTheirValues) {
  const Numbers q{-1, 0, 0.25, 0.5, 0.75, 1, 2, 2.5, 3, 6, 7, 9, nan};
  EXPECT_TRUE(
      same_bits(at({"linear"}, x_, y_, q), {nan, 4, 5, 6, 7, 8, 5, 3.5, 2, 3.5, 4, nan, nan}));
  EXPECT_TRUE(
      same_bits(at({"previous"}, x_, y_, q), {nan, 4, 4, 4, 4, 8, 8, 8, 2, 2, 4, nan, nan}));
  EXPECT_TRUE(same_bits(at({"nearest"}, x_, y_, q), {nan, 4, 4, 4, 8, 8, 8, 2, 2, 4, 4, nan, nan}));
  EXPECT_TRUE(same_bits(at({"previous"}, {2, 6}, {10, 18}, {5, 6}), {10, 18}));
  EXPECT_TRUE(same_bits(at({"nearest"}, {6, 2}, {18, 10}, {4, 5}), {10, 18}));
  EXPECT_TRUE(same_bits(at({"nearest"}, {2}, {10}, {1, 2}), {nan, 10}));
}

TEST_P(StraightSchemes, HaveTheSlopeOfThePieceToTheRight) {
  const Numbers q{-1, 0, 0.5, 1, 3, 7, 9};
  const EvaluateOptions slope{1, Outside::linear};
  EXPECT_TRUE(same_bits(at({"linear"}, x_, y_, q, slope), {4, 4, 4, -3, 0.5, 0.5, 0.5}));
  EXPECT_TRUE(same_bits(at({"linear"}, x_, y_, q, {2, Outside::linear}), Numbers(7, 0)));
  EXPECT_TRUE(same_bits(at({"linear"}, x_, y_, {-1, 9}, {0, Outside::linear}), {0, 5}));
  EXPECT_THAT(fit_one(x_, y_, {"linear"}).series(0).slopes, ElementsAre(4, -3, 0.5, 0.5));
  for (const char* scheme : {"previous", "nearest"}) {
    EXPECT_TRUE(same_bits(at({scheme}, x_, y_, q, slope), Numbers(7, 0)));
    EXPECT_TRUE(same_bits(at({scheme}, x_, y_, {-1, 9}, {0, Outside::linear}), {4, 4}));
  }
}

TEST_P(StraightSchemes, PassOverHolesButNotOverGaps) {
  const Numbers x = counting(9);
  const Numbers y{1, nan, 3, nan, nan, nan, 7, nan, 9};
  const auto filled = [&](const char* scheme) {
    Numbers out(y.size());
    fill({x, y}, out, {.scheme = scheme, .max_gap = 2}, Outside::missing, execution());
    return out;
  };
  EXPECT_TRUE(same_bits(filled("linear"), {1, 2, 3, nan, nan, nan, 7, 8, 9}));
  EXPECT_TRUE(same_bits(filled("previous"), {1, 1, 3, nan, nan, nan, 7, 7, 9}));
  EXPECT_TRUE(same_bits(at({.scheme = "nearest", .max_gap = 2}, x, y, {1, 1.5, 2, 2.1, 5.9, 6}),
                        {1, 3, 3, nan, nan, 7}));
}

/// In each case t rounds to 1 or to 1/2, in one precision or both.
TEST_P(StraightSchemes, StepsAreDecidedFromXItself) {
  const double least = std::numeric_limits<double>::denorm_min();
  EXPECT_TRUE(same_bits(at({"previous"}, {-4, 0}, {1, 2}, {-1e-60, -least, 0}), {1, 1, 2}));
  EXPECT_TRUE(same_bits(at({"nearest"}, {-4, 4}, {1, 2}, {-least, 0, least}), {1, 1, 2}));
  // This sum rounds up, and is a tie all the same.
  const double tie = (0.1 + 0.2) / 2;
  EXPECT_TRUE(
      same_bits(at({"nearest"}, {0.1, 0.2}, {1, 2}, {tie, std::nextafter(tie, 1)}), {1, 2}));
  // So does this midpoint, onto the second sample.
  const Numbers near{std::nextafter(1.0, 0), 1};
  EXPECT_TRUE(same_bits(at({"nearest"}, near, {1, 2}, near), {1, 2}));

  constexpr Index far = Index{1} << 61;
  const std::vector<Index> x{-far, far, far + 3};
  const std::vector<Index> q{-1, 0, 1, far - 1, far, far + 1, far + 2, far + 3};
  const std::vector<float> y{1, 2, 3};
  std::vector<float> out(q.size());
  ratspline::resample({x, y}, q, out, {"previous"}, {}, execution());
  EXPECT_THAT(out, ElementsAre(1, 1, 1, 1, 2, 2, 2, 3));
  ratspline::resample({x, y}, q, out, {"nearest"}, {}, execution());
  EXPECT_THAT(out, ElementsAre(1, 1, 2, 2, 2, 2, 3, 3));
}

TEST_P(StraightSchemes, StepsReturnTheBitsOfASample) {
  for (int seed = 0; seed < seed_count(20) && !HasFailure(); ++seed) {
    const RandomJob job = random_job(seed, {"previous", "nearest"});
    const Rows results = resample(job, job.targets, {}, execution()).values;
    for (Index s = 0; s < job.y.count(); ++s) {
      const Numbers x = job.x[s];
      Numbers expected;
      for (const double q : job.targets[s]) {
        Index i = std::upper_bound(x.begin(), x.end(), q) - x.begin() - 1;
        if (job.options.scheme == "nearest" && q > x[i] && q > (x[i] + x[i + 1]) / 2) ++i;
        expected.push_back(job.y[s][i]);
      }
      EXPECT_TRUE(same_bits(results[s], expected)) << job.description << ", series " << s;
    }
  }
}

TEST_P(StraightSchemes, Integrate) {
  const auto integral = [&](const char* scheme, double a, double b) {
    return fit_one(x_, y_, {scheme}).integrate(a, b, execution())[0];
  };
  EXPECT_DOUBLE_EQ(integral("linear", 0.5, 7), 3.5 + 10 + 12);
  EXPECT_DOUBLE_EQ(integral("previous", 0.5, 7), 2 + 16 + 8);
  EXPECT_DOUBLE_EQ(integral("nearest", 0.25, 6), 1 + 12 + 6 + 4);
  EXPECT_DOUBLE_EQ(integral("nearest", 2.25, 2.5), 0.5);
}

TEST_P(StraightSchemes, LinearIsConvexOnlyIfItsCornersAre) {
  const Spline spline = fit_one(x_, y_, {"linear"});
  EXPECT_THAT(faults(spline, {Shape::convex}), ElementsAre(std::pair("convex", 1)));
  EXPECT_THAT(faults(spline, {Shape::concave}), ElementsAre(std::pair("concave", 3)));
  EXPECT_THAT(faults(fit_one(x_, y_, {.scheme = "linear", .max_gap = 3}), {Shape::concave}),
              IsEmpty());
  EXPECT_EQ(fit_one(x_, y_, {"linear", {Shape::convex}}).report().status[0], Status::invalid);
  // No smooth convex curve passes through two straight runs that meet at an angle.
  const Spline corner = fit_one(counting(5), {2, 1, 0, 1, 2}, {"linear", {Shape::convex}});
  EXPECT_TRUE(corner.verify(execution()).ok());
  EXPECT_THAT(corner.series(0).slopes, ElementsAre(-1, -1, 1, 1, 1));
}

TEST_P(StraightSchemes, LinearMayTurnOnASlopedLine) {
  const Constraints shapes{.shape = Shape::monotone, .below = Line{1, 7}};
  const Spline spline = fit_one(x_, y_, {"linear", shapes});
  EXPECT_TRUE(spline.verify(execution()).ok());
  EXPECT_THAT(faults(spline, {.above = Line{1, -2}}), ElementsAre(std::pair("above", 7)));
}

TEST_P(StraightSchemes, StepsAreVerifiedOnBothSidesOfAJump) {
  const Spline previous = fit_one({0, 2, 4}, {0, 2, 2}, {"previous"});
  const Spline nearest = fit_one({0, 2, 4}, {0, 2, 2}, {"nearest"});
  for (const auto& [spline, jump] : {std::pair(previous, 2.0), std::pair(nearest, 1.0)}) {
    EXPECT_THAT(faults(spline, {Shape::increasing, 0, 2}), IsEmpty());
    EXPECT_THAT(faults(spline, {Shape::decreasing}), ElementsAre(std::pair("decreasing", jump)));
    EXPECT_THAT(faults(spline, {Shape::concave}), ElementsAre(std::pair("concave", jump)));
    EXPECT_THAT(faults(spline, {.min = 1}), ElementsAre(std::pair("min", 0)));
  }
  // Every sample keeps these lines.
  EXPECT_THAT(faults(previous, {.above = Line{0.5, -0.75}}), ElementsAre(std::pair("above", 1.75)));
  EXPECT_THAT(faults(nearest, {.above = Line{0.5, -0.75}}), IsEmpty());
  EXPECT_THAT(faults(previous, {.below = Line{1, 0.5}}), IsEmpty());
  EXPECT_THAT(faults(nearest, {.below = Line{1, 0.5}}), ElementsAre(std::pair("below", 1.25)));
  EXPECT_THAT(nearest.check({.below = Line{1, 1}}, execution()).verdicts,
              ElementsAre(Verdict::undecided));
}

RS_ON_EVERY_ENGINE(StraightSchemes);

TEST(StraightSolve, FindsFlatPartsAndJumpsAcrossTheLevel) {
  const auto solve = [](const char* scheme, double level) {
    const auto found = fit_one({0, 1, 3, 7}, {4, 8, 2, 4}, {scheme}).solve(level);
    Numbers ends;
    for (const Crossing& c : found.at(0)) {
      ends.insert(ends.end(), {std::get<double>(c.from), std::get<double>(c.to)});
    }
    return ends;
  };
  EXPECT_THAT(solve("linear", 5),
              ::testing::Pointwise(::testing::DoubleEq(), {0.25, 0.25, 2.0, 2.0}));
  EXPECT_THAT(solve("previous", 4), ElementsAre(0, 1, 3, 3, 7, 7));
  EXPECT_THAT(solve("previous", 8), ElementsAre(1, 3));
  EXPECT_THAT(solve("nearest", 8), ElementsAre(0.5, 2));
  EXPECT_THAT(solve("nearest", 5), ElementsAre(0.5, 0.5, 2, 2));
  EXPECT_THAT(solve("nearest", 9), IsEmpty());
}

TEST(StraightRefusal, NamesWhatMeansNothingToTheScheme) {
  const auto expect_refused = [](const FitOptions& options, const char* what) {
    EXPECT_THAT(([&] {
                  fit({{{0, 1}}, {{1, 2}}, options});
                }),
                ThrowsMessage<InvalidArgument>(AllOf(HasSubstr(options.scheme), HasSubstr(what))));
  };
  for (const std::string_view name : straight_schemes()) {
    const std::string scheme(name);
    const Job bare{{{0, 1, 3}}, {{1, 2, 0}}, {scheme}};
    const Job sloped{bare.x, bare.y, {scheme}, Type::f64, {{9, nan, 9}}};
    EXPECT_EQ(resample(sloped, {{0.75, 2.5}}).values[0], resample(bare, {{0.75, 2.5}}).values[0]);
    expect_refused({scheme, {}, Slopes::pchip}, "slopes");
    expect_refused({scheme, {}, Slopes::automatic}, "slopes");
    expect_refused({.scheme = scheme, .continuity = 1}, "continuity 1");
    expect_refused({.scheme = scheme, .parameters = {{"alpha", 2.0}}}, "alpha");
    if (scheme == "linear") continue;
    expect_refused({.scheme = scheme, .continuity = 0}, "continuity 0");
    expect_refused({scheme, {Shape::convex}}, "convex");
    expect_refused({scheme, {.above = Line{1, 0}}}, "sloped line");
  }
}

}  // namespace
}  // namespace ratspline::testing
