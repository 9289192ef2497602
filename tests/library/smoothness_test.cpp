// Each scheme's continuity and order of convergence, as docs/schemes.md states them.
#include <algorithm>
#include <cmath>

#include "tests/library/random_jobs.hpp"

namespace ratspline::testing {
namespace {

/// Moves a knot to 0, so that a target can lie nearer before it than any tension resolves.
Numbers centred(Numbers x, std::size_t knot) {
  const double origin = x[knot];
  for (double& value : x) value -= origin;
  return x;
}

const Numbers both_sides{-1e-300, 0};

class Continuity : public OnEngine {
 protected:
  struct Jumps {
    Index knots = 0;  ///< The inner knots where the derivative jumps by more than rounding.
    Index reported = 0;
  };

  static Jumps jumps(const Numbers& y, const FitOptions& options, int derivative) {
    const Numbers x{0, 1, 1.5, 3, 3.75, 5, 7, 7.5, 9, 10};
    Job job{{}, {}, options};
    for (std::size_t knot = 1; knot + 1 < x.size(); ++knot) {
      job.x.add(centred(x, knot));
      job.y.add(y);
    }
    const auto [values, report] = resample(job, {both_sides}, {derivative}, execution());
    EXPECT_TRUE(report.ok()) << report.problems[0].message();
    Jumps found{0, report.less_smooth_knots / job.y.count()};
    for (Index knot = 0; knot < values.count(); ++knot) {
      const Numbers sides = values[knot];
      if (!(std::abs(sides[1] - sides[0]) <= 1e-10 * (1 + std::abs(sides[0])))) ++found.knots;
    }
    return found;
  }

  /// Derivatives up to `continuity` jump nowhere, and the next one does.
  static void expect_class(int continuity, const Numbers& y, const FitOptions& options) {
    SCOPED_TRACE(options.scheme + ", C" + std::to_string(continuity));
    for (int derivative = 1; derivative <= std::min(continuity + 1, 3); ++derivative) {
      const Jumps found = jumps(y, options, derivative);
      EXPECT_EQ(found.knots > 0, derivative > continuity) << "derivative " << derivative;
      EXPECT_EQ(found.reported, 0);
    }
  }
};

TEST_P(Continuity, IsWhatEachSchemeClaims) {
  const Numbers rough{3, 0.2, 9, 0.1, 0.3, 7, 8, 0.5, 0.05, 4};
  const Numbers rising{0, 0.1, 5, 5.2, 5.3, 9, 20, 20.5, 21, 30};
  const Numbers convex{9, 4, 2, 0.5, 0.25, 0.5, 3, 6, 20, 50};
  const std::map<std::string, Parameter> weights{{"alpha", 0.3}, {"beta", 4.0}};
  expect_class(1, rough, {});
  expect_class(1, rough, {"cubic", {Shape::positive}, {}, {}, weights});
  expect_class(1, convex, {"cubic", {Shape::convex}});
  expect_class(2, rough, {"cubic", {Shape::none}, Slopes::spline});
  expect_class(1, rough, {"quartic", {}, {}, {}, weights});
  expect_class(1, rising, {"quartic-linear"});
  expect_class(2, rising, {"quartic-linear", {}, {}, 2});
  expect_class(2, rising, {"quartic-linear", {}, {}, 2, {{"e", 3.0}, {"region", "wang-tan"}}});
  expect_class(2, rough, {"quartic-linear", {Shape::none}, {}, 2});
  expect_class(1, rough, {"quadratic-linear", {Shape::positive}});
  expect_class(1, rising, {"quadratic-linear", {Shape::increasing}});
  expect_class(1, convex, {"quadratic-linear", {Shape::convex}});
  expect_class(1, rough, {"quadratic-linear", {}, {}, {}, {{"mu", 2.0}}});
  expect_class(2, rough, {"quintic", {}, {}, 2});
  expect_class(3, rough, {"quintic"});
  expect_class(3, rough, {"quintic", {.min = 0, .max = 9.01}, {}, {}, {{"v", 1.5}, {"w", 8.0}}});
}

TEST_P(Continuity, EveryKnotThatFallsShortIsReported) {
  const Numbers showers{1, 2, 0, 0, 0, 3, 5, 0, 4, 6};
  const FitOptions c2{"quartic-linear", {}, {}, 2};
  EXPECT_EQ(jumps(showers, c2, 1).knots, 0);
  EXPECT_EQ(jumps(showers, c2, 2).knots, 5);
  EXPECT_EQ(jumps(showers, c2, 2).reported, 5);
  EXPECT_EQ(jumps(showers, {"quintic"}, 2).knots, 0);
  EXPECT_EQ(jumps(showers, {"quintic"}, 3).knots, 3);
  EXPECT_EQ(jumps(showers, {"quintic"}, 3).reported, 3);
}

TEST_P(Continuity, QuarticLinearIsC2ThroughGivenSlopes) {
  const Job job{{{-1, 0, 2}}, {{0, 1, 5}}, {"quartic-linear", {}, {}, 2}, Type::f64, {{1, 1.2, 2}}};
  EXPECT_NEAR(resample(job, {both_sides}, {1}, execution()).values[0][1], 1.2, 1e-14);
  const Numbers second = resample(job, {both_sides}, {2}, execution()).values[0];
  EXPECT_NEAR(second[0], second[1], 1e-13);
}

/// The first derivative on both sides of a knot is the stored slope, up to the pieces' rounding.
TEST_P(Continuity, SlopesMeetOnAwkwardData) {
  for (int seed = 0; seed < seed_count(is_cuda() ? 20 : 200) && !HasFailure(); ++seed) {
    const RandomJob random = random_job(seed);
    SCOPED_TRACE(random.description);
    const Numbers x = random.x[6];
    const Numbers y = random.y[6];
    Job job{{}, {}, random.options, random.precision};
    job.options.constraints.above = job.options.constraints.below = {};
    for (std::size_t knot = 1; knot + 1 < x.size(); ++knot) {
      job.x.add(centred(x, knot));
      job.y.add(y);
    }
    const Spline spline = fit(job);
    const Rows sides = evaluate(spline, job.precision, {both_sides}, {1}, execution()).values;
    for (Index i = 1; i <= spline.size(); ++i) {
      const SeriesFit f = spline.series(i - 1);
      if (f.y.empty()) continue;
      double size = 0;
      for (const Index k : {i - 1, i + 1}) {
        const double h = std::abs(x[k] - x[i]);
        const double second = f.second_derivatives.empty() ? 0 : f.second_derivatives[k];
        size +=
            (std::abs(y[k]) + std::abs(y[i])) / h + std::abs(f.slopes[k]) + h * std::abs(second);
      }
      // A convex shape takes secants as equal that differ by their rounding, the next one's too.
      for (const Index k : {i - 2, i + 1}) {
        if (!random.is(Shape::convex | Shape::concave) || k < 0 || k + 1 >= std::ssize(x)) continue;
        size += (std::abs(y[k]) + std::abs(y[k + 1])) / (x[k + 1] - x[k]);
      }
      const double tolerance = 64 * eps_of(job.precision) * (size + std::abs(f.slopes[i]));
      EXPECT_NEAR(sides[i - 1][0], f.slopes[i], tolerance) << "before knot " << i;
      EXPECT_NEAR(sides[i - 1][1], f.slopes[i], tolerance) << "after knot " << i;
    }
  }
}

RS_ON_EVERY_ENGINE(Continuity);

/// The largest error of function(x + shift) on [0, 2], with spacings that repeat as 10, 16 and 7.
double error_of(double (*function)(double), double shift, const FitOptions& options, int repeats) {
  Numbers x{0};
  for (int k = 0; k < repeats; ++k) {
    for (const int part : {10, 26, 33}) x.push_back(2.0 * (33 * k + part) / (33 * repeats));
  }
  Numbers y;
  for (const double knot : x) y.push_back(function(knot + shift));
  const Numbers q = evenly(0, 2, 50 * repeats + 1);
  const Numbers values = values_at(fit_one(x, y, options), q);
  double error = 0;
  for (std::size_t j = 0; j < q.size(); ++j) {
    const double off = std::abs(values[j] - function(q[j] + shift));
    if (!(off <= error)) error = std::isnan(off) ? infinity : off;
  }
  return error;
}

double rising(double x) { return std::exp(x); }
double peaked(double x) { return 2 + std::sin(2 * x); }

void expect_order(double order, const FitOptions& options, double (*function)(double) = rising) {
  // The error depends on where in its interval a peak falls, so the function takes several places.
  double coarse = 0;
  double fine = 0;
  for (int place = 0; place < 8; ++place) {
    coarse = std::max(coarse, error_of(function, place / 32.0, options, 8));
    fine = std::max(fine, error_of(function, place / 1024.0, options, 256));
  }
  const double measured = std::log2(coarse / fine) / 5;
  std::printf("%s: order %.2f\n", options.scheme.c_str(), measured);
  EXPECT_NEAR(measured, order, 0.25) << options.scheme;
}

TEST(Convergence, Cubic) {
  for (const Slopes rule : {Slopes::arithmetic, Slopes::geometric, Slopes::harmonic}) {
    expect_order(3, {.slopes = rule});
  }
  expect_order(2, {.slopes = Slopes::pchip});
  expect_order(4, {.slopes = Slopes::spline});
  expect_order(3, {"cubic", {Shape::convex}});
  expect_order(3, {"cubic", {Shape::positive}}, peaked);
  expect_order(2, {}, peaked);
  expect_order(2, {.parameters = {{"alpha", 2.0}}});
  expect_order(2, {.parameters = {{"alpha", 2.0}, {"beta", 2.0}}});
}

TEST(Convergence, Quartics) {
  expect_order(2, {"quartic"});
  expect_order(2, {"quartic-linear"});
  expect_order(2, {"quartic-linear", {}, {}, 2});
  expect_order(1, {"quartic-linear", {}, {}, {}, {{"e", 2.0}}});
}

TEST(Convergence, QuadraticLinear) {
  expect_order(3, {"quadratic-linear"});
  expect_order(3, {"quadratic-linear", {Shape::convex}});
  expect_order(3, {"quadratic-linear"}, peaked);
  expect_order(3, {"quadratic-linear", {}, {}, {}, {{"mu", 1.0}}});
}

TEST(Convergence, Quintic) {
  for (const int continuity : {2, 3}) {
    expect_order(3, {"quintic", {}, {}, continuity});
    expect_order(4, {"quintic", {}, Slopes::spline, continuity});
  }
}

}  // namespace
}  // namespace ratspline::testing
