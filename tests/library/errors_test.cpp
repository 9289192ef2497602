// A bad call throws and names its fault; a bad series gets a status that says where and why.
#include <gmock/gmock.h>

#include <functional>
#include <thread>

#include "tests/library/support.hpp"

namespace ratspline::testing {
namespace {

using ::testing::HasSubstr;

std::string refusal(const std::function<void()>& call) {
  try {
    call();
  } catch (const InvalidArgument& error) {
    return error.what();
  }
  return "nothing was refused";
}

void expect_refused(const FitOptions& options, const char* message) {
  const Job job{{counting(4)}, {{1, 2, 4, 8}}, options};
  EXPECT_THAT(refusal([&] { fit(job); }), HasSubstr(message));
  EXPECT_THAT(refusal([&] { resample(job, {{1}}); }), HasSubstr(message));
}

FitOptions with(const char* scheme, const char* name, const Parameter& value) {
  return {.scheme = scheme, .parameters = {{name, value}}};
}

TEST(Refusal, NamesTheSchemesThatHaveWhatThisOneLacks) {
  expect_refused({"akima"}, "cubic, quartic, quartic-linear, quadratic-linear, quintic");
  expect_refused({"quartic", {Shape::increasing}},
                 "no shape increasing; schemes that do: cubic, quartic-linear, quadratic-linear");
  expect_refused({"quintic", {Shape::positive | Shape::concave}},
                 "no shape concave; schemes that do: cubic, quadratic-linear");
  expect_refused({"quartic-linear", {Shape::positive}},
                 "no shape positive; schemes that do: cubic, quartic, quadratic-linear, quintic");
  expect_refused({"quartic-linear", {.below = Line{1, 9}}},
                 "no bounds (min, max, above, below); schemes that do: cubic, quartic, quadratic");
  expect_refused({.continuity = 2}, "no continuity 2; schemes that do: quartic-linear, quintic");
  expect_refused({.scheme = "quintic", .continuity = 1}, "no continuity 1; schemes that do: cubic");
  expect_refused({.continuity = 4}, "no continuity 4; nor has any other");
  expect_refused(with("quintic", "alpha", 1.0), "'alpha'; schemes that do: cubic, quartic");
  expect_refused(with("cubic", "region", "wang-tan"), "'region'; schemes that do: quartic-linear");
  expect_refused(with("cubic", "gamma", 1.0), "'gamma'; nor has any other");
}

TEST(Refusal, NamesAParameterOutOfRange) {
  const std::pair<const char*, const char*> weights[] = {
      {"cubic", "alpha"},         {"quartic", "beta"}, {"quartic-linear", "e"},
      {"quadratic-linear", "mu"}, {"quintic", "v"},    {"quadratic-linear", "lambda"}};
  for (const auto& [scheme, name] : weights) {
    const std::string named = std::string("parameter ") + name;
    for (const double value : {0.0, -1.0, 1e-7, 1e13, infinity, nan}) {
      expect_refused(with(scheme, name, value), (named + " must be from").c_str());
    }
    expect_refused(with(scheme, name, Numbers{2, 0, 2}), (named + " must be from").c_str());
    expect_refused(with(scheme, name, "large"), (named + " must be a number").c_str());
    expect_refused(with(scheme, name, Numbers{}), (named + " has no values").c_str());
    expect_refused(with(scheme, name, Numbers{2, 2}),
                   (named + " has 2 values, but series 0 has 3 intervals").c_str());
  }
  expect_refused(with("cubic", "margin", -0.1), "parameter margin must be from 0");
  expect_refused(with("quintic", "w", 1.0), "v and w must be above 1 for continuity 3");
  expect_refused(with("quartic-linear", "region", 1.0), "region must be improved or wang-tan");
}

TEST(Refusal, NamesOptionsThatContradictEachOther) {
  const auto refused = [](const Constraints& constraints, const char* message) {
    expect_refused({.constraints = constraints}, message);
    EXPECT_THAT(refusal([&] {
                  (void)fit_one({0, 1}, {0, 1}).check(constraints);
                }),
                HasSubstr(message));
  };
  refused({Shape::increasing | Shape::decreasing}, "increasing and decreasing contradict");
  refused({Shape::convex | Shape::concave}, "convex and concave contradict");
  refused({Shape::none | Shape::positive}, "none contradicts");
  refused({.min = 2, .max = 1}, "min and max contradict");
  refused({.shape = Shape::positive, .max = -1}, "positive and max contradict");
  refused({.above = Line{1, 1}, .below = Line{1, 0}}, "above and below contradict");
  refused({.min = nan}, "min is not a number");
  refused({.min = infinity}, "min is above every number");
  refused({.below = Line{nan, 0}}, "below must have a finite slope");
  expect_refused({.x_unit = 0}, "x_unit must be above 0");
  expect_refused({.max_gap = -1}, "max_gap must be above 0");
  const Job given{{{0, 1}}, {{0, 1}}, with("quadratic-linear", "mu", 1.0), Type::f64, {{1, 1}}};
  EXPECT_THAT(refusal([&] { fit(given); }), HasSubstr("slopes cannot be given"));
}

TEST(Refusal, NamesAViewThatDoesNotFit) {
  Numbers x = counting(4);
  Numbers two(2);
  Numbers other(2);
  std::vector<float> narrow(2);
  const std::vector<Index> ticks{0, 1};
  const auto run = [&](const Samples& samples, const View& targets, const MutableView& out) {
    return refusal([&] { ratspline::resample(samples, targets, out); });
  };
  EXPECT_THAT(run({x, two}, two, other), HasSubstr("4 elements in x, but 2 in y"));
  EXPECT_THAT(run({two, ticks}, two, other), HasSubstr("y must be f32 or f64"));
  EXPECT_THAT(run({x, x, two}, two, other), HasSubstr("2 elements in slopes, but 4 in y"));
  EXPECT_THAT(run({two, two, narrow}, two, other), HasSubstr("slopes are f32, but y is f64"));
  EXPECT_THAT(run({x, x}, ticks, other), HasSubstr("targets are i64, but x is f64"));
  EXPECT_THAT(run({x, x}, two, narrow), HasSubstr("out is f32, but y is f64"));
  EXPECT_THAT(run({x, x}, x, other), HasSubstr("4 elements in targets, but 2 in out"));
  EXPECT_THAT(run({two, {x.data(), Layout::rows(2, 2)}}, two, other),
              HasSubstr("out has 1 rows, but there are 2 series"));
  EXPECT_THAT(run({x, x}, two, two), HasSubstr("out overlaps an input"));
  EXPECT_THAT(run({x, x}, two, {other.data(), Layout::row(2, 0)}), HasSubstr("share their memory"));
  EXPECT_THAT(run({x, {nullptr, Type::f64, Layout::row(4)}}, two, other), HasSubstr("no data"));

  const Index shape[] = {2, 2};
  const Index offsets[] = {0, 3, 2};
  EXPECT_THAT(refusal([&] { Layout::along(shape, 2); }), HasSubstr("axis 2 is out of range"));
  EXPECT_THAT(refusal([&] { Layout::ragged(offsets); }), HasSubstr("fall from 3 to 2"));
  EXPECT_THAT(refusal([] { Layout::row(-1); }), HasSubstr("negative"));
  EXPECT_THAT(refusal([] { Layout::rows(Index{1} << 40, Index{1} << 40); }), HasSubstr("2^56"));

  const Spline spline = fit_one(x, x);
  EXPECT_THAT(refusal([&] { spline.evaluate(two, other, {4}); }), HasSubstr("from 0 to 3, not 4"));
  EXPECT_THAT(refusal([&] { (void)spline.verify({.threads = -1}); }), HasSubstr("threads"));
  EXPECT_THAT(refusal([&] { (void)spline.series(1); }), HasSubstr("no series 1"));
  EXPECT_THAT(refusal([&] { (void)spline.solve(nan); }), HasSubstr("level"));
}

class Problems : public OnEngine {
 protected:
  /// x is 0, 1, 2, ...
  static void expect_problem(Status status, const Numbers& y, const FitOptions& options,
                             const char* message, const Rows& slopes = {}) {
    const Job job{{counting(y.size())}, {y}, options, Type::f64, slopes};
    const auto [values, report] = resample(job, {{0, 0.5}}, {}, execution());
    EXPECT_TRUE(same_bits(values.values, {nan, nan})) << message;
    ASSERT_EQ(report.problems.size(), 1) << message;
    EXPECT_EQ(report.status[0], status) << message;
    EXPECT_THAT(report.problems[0].message(), ::testing::ContainsRegex(message));
    EXPECT_EQ(fit(job).report().problems.at(0).message(), report.problems[0].message());
  }
};

TEST_P(Problems, SamplesThatBreakTheShapeAreNamed) {
  const auto invalid = [](const Numbers& y, const Constraints& constraints, const char* message) {
    expect_problem(Status::invalid, y, {.constraints = constraints}, message);
  };
  invalid({5, 5.2, 5.1, 5.3}, {Shape::increasing}, "x = 2, value 5.1: the sample dips");
  invalid({5, 4, 6}, {Shape::decreasing}, "x = 2, value 6: the sample rises");
  invalid({0, 1, 3, 4}, {Shape::convex}, "x = 2, value 3: the samples bend down");
  invalid({0, 1, 3, 4}, {Shape::concave}, "x = 1, value 1: the samples bend up");
  invalid({3, 1, 3}, {.min = 2}, "x = 1, value 1: the sample is below the minimum");
  invalid({99, 100.5, 99}, {.max = 100}, "x = 1, value 100.5: the sample is above the maximum");
  invalid({1, 1, 1}, {.above = Line{1, 0}}, "x = 2, value 1: the sample is below the lower line");
  invalid({1, 1, 1}, {.below = Line{1, 0}}, "x = 0, value 1: the sample is above the upper line");
  invalid({1, -infinity, 1}, {}, "x = 1, value -inf: the sample is infinite");
  invalid({1, 1e303, 1}, {}, "x = 1.*too large for this precision");
  expect_problem(Status::invalid, {1, 2, 3}, {}, "x = 1.*slope is missing", {{1, nan, 1}});
}

TEST_P(Problems, AnInfeasibleSeriesSaysWhereAndWhatToTry) {
  const auto infeasible = [](const Numbers& y, const FitOptions& options, const char* message) {
    expect_problem(Status::infeasible, y, options, message);
  };
  infeasible({2, 1, 0, 1, 2}, {"cubic", {Shape::convex}},
             "x = 2.*two straight runs meet at an angle.*drop the convex");
  infeasible({3, 1, 1, 4}, {"cubic", {.shape = Shape::monotone, .above = Line{0.5, 0}}},
             "x = 2.*touches a line.*move the line or drop a shape");
  infeasible({2, 1, 0, 0, 3}, {"cubic", {Shape::convex | Shape::positive}}, "x = 2.*; drop");
  infeasible({0, 0, 5, 0, 0}, {"quadratic-linear", {Shape::positive}},
             "bends one way only.*try the cubic scheme");
  infeasible({0, 2, 1, 3}, {"quadratic-linear", {Shape::monotone}}, "x = 1.*try the cubic scheme");
  infeasible({0, 1, 11, 11.1, 11.2, 30},
             {.scheme = "quadratic-linear",
              .constraints = {Shape::increasing},
              .parameters = {{"lambda", 1.0}}},
             "x = 3.*with these lambda and mu; leave them to the fit");
  expect_problem(Status::infeasible, {0, 1, 2}, {.scheme = "quartic-linear", .continuity = 2},
                 "x = 1.*no e makes the curve C2.*ask for continuity 1", {{1, 2.5, 1}});
}

TEST_P(Problems, ACallThatIsToldToStopThrows) {
  const std::atomic<bool> stop = true;
  const Execution stopped{GetParam().backend, 0, 0, &stop};
  const Job job{{counting(4)}, {{1, 2, 4, 8}}};
  const Spline spline = fit(job);
  EXPECT_THROW(fit(job, stopped), Stopped);
  EXPECT_THROW(resample(job, {{1.5}}, {}, stopped), Stopped);
  EXPECT_THROW(evaluate(spline, Type::f64, {{1.5}}, {}, stopped), Stopped);
  EXPECT_THROW((void)spline.verify(stopped), Stopped);
  EXPECT_THROW((void)spline.integrate(0.0, 1.0, stopped), Stopped);
  EXPECT_THROW((void)spline.solve(3, stopped), Stopped);
  EXPECT_TRUE(same_bits(resample(job, {{1}}, {}, execution()).values[0], {2}));
}

/// Views that repeat one row describe hours of work in a few bytes. Only the flag ends it.
TEST(Stop, EndsACallThatIsUnderWay) {
  constexpr Index count = 1 << 20;
  const Numbers x = counting(1 << 20);
  const Index shape[] = {count, std::ssize(x)};
  const Index strides[] = {0, 1};
  const Numbers target{0.5};
  Numbers out(count);
  std::atomic<bool> stop = false;
  const std::jthread stopper([&] {
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
    stop = true;
  });
  EXPECT_THROW(ratspline::resample({x, {x.data(), Layout::along(shape, 1, strides)}}, target,
                                   {out.data(), Layout::rows(count, 1)}, {}, {},
                                   {Backend::cpu, 0, 0, &stop}),
               Stopped);
}

RS_ON_EVERY_ENGINE(Problems);

}  // namespace
}  // namespace ratspline::testing
