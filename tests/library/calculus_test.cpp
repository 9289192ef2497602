// integrate and solve, against closed forms and the reference.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "tests/library/random_jobs.hpp"

namespace ratspline::testing {
namespace {

constexpr double f64_eps = std::numeric_limits<double>::epsilon();
const Execution reference{Backend::reference};

/// The largest term of any piece that meets [a, b], as promise 5 measures it.
double size_of(const SeriesFit& fit, double a, double b) {
  double size = 0;
  for (std::size_t i = 0; i + 1 < fit.x.size(); ++i) {
    const double x0 = std::get<double>(fit.x[i]);
    const double x1 = std::get<double>(fit.x[i + 1]);
    for (std::size_t k = i; k <= i + 1 && x0 <= b && x1 >= a; ++k) {
      const double second = fit.second_derivatives.empty() ? 0 : fit.second_derivatives[k];
      size = std::max({size, std::abs(fit.y[k]), std::abs((x1 - x0) * fit.slopes[k]),
                       std::abs((x1 - x0) * second * (x1 - x0))});
    }
  }
  return size;
}

void expect_integral(const Spline& spline, double a, double b, Type precision = Type::f64) {
  EXPECT_NEAR(spline.integrate(a, b)[0], spline.integrate(a, b, reference)[0],
              8 * eps_of(precision) * size_of(spline.series(0), a, b) * (b - a))
      << "from " << a << " to " << b;
}

/// The job's series with five to nine samples.
Job short_series(const RandomJob& job, Type precision) {
  return {{job.x[5]}, {job.y[5]}, job.options, precision};
}

TEST(Integrate, ClosedForms) {
  const Spline square = fit_one({0, 1, 3, 4}, {0, 1, 9, 16}, {.constraints = {Shape::none}});
  EXPECT_NEAR(square.integrate(0.5, 3.5)[0], 14.25, 32 * f64_eps);
  EXPECT_NEAR(square.integrate(3.5, 0.5)[0], -14.25, 32 * f64_eps);
  EXPECT_NEAR(square.integrate(0.5, 3.5, reference)[0], 14.25, 32 * f64_eps);
  EXPECT_EQ(square.integrate(2.0, 2.0)[0], 0);

  // With these slopes and weights the piece is 1 / (1 + x).
  const Job job{{{0, 1}}, {{1, 0.5}}, {"quadratic-linear"}, Type::f64, {{-1, -0.25}}};
  EXPECT_NEAR(fit(job).integrate(0.0, 1.0)[0], std::numbers::ln2, 2 * f64_eps);
}

TEST(Integrate, IsMissingWhereTheCurveIs) {
  const Job job{{{0, 1, 5, 6}}, {{2, 2, 4, 4}, Numbers(4, nan)}, {.max_gap = 2}};
  const Spline spline = fit(job);
  for (const Execution& execution : {Execution{}, reference}) {
    EXPECT_TRUE(same_bits(spline.integrate(0.0, 1.0, execution), {2, nan}));
    EXPECT_TRUE(same_bits(spline.integrate(5.0, 5.5, execution), {2, nan}));
    for (const double end : {-1.0, 1.5, 6.0, 7.0, nan}) {
      EXPECT_TRUE(same_bits(spline.integrate(0.0, end, execution), {nan, nan})) << end;
    }
  }
}

TEST(Integrate, AgreesWithTheReferenceOnRandomData) {
  for_random_jobs(100, [](const RandomJob& job) {
    const Spline spline = fit(short_series(job, job.precision));
    if (!spline.report().ok()) return;
    const Numbers q = job.targets[5];
    expect_integral(spline, q.front(), q.back(), job.precision);
    for (std::size_t j = 0; j + 5 < q.size(); j += 3) {
      expect_integral(spline, q[j], q[j + 1 + j % 5], job.precision);
    }
  });
}

TEST(Integrate, IsAccurateAtHighTension) {
  const Constraints none{Shape::none};
  std::vector<FitOptions> all{{.constraints = {Shape::positive}, .parameters = {{"margin", 1e6}}}};
  for (const double weight : {1e-6, 1e-3, 1e3, 1e6}) {
    for (const double other : {weight, 1 / weight}) {
      const std::map<std::string, Parameter> both{{"alpha", weight}, {"beta", other}};
      all.push_back({.constraints = none, .parameters = both});
      all.push_back({.scheme = "quartic", .constraints = none, .parameters = both});
      all.push_back({"quintic", none, {}, 2, {{"v", weight * 1e6}, {"w", other}}});
    }
    all.push_back({.scheme = "quartic-linear", .parameters = {{"e", weight}}});
    all.push_back({.scheme = "quadratic-linear", .parameters = {{"mu", weight}}});
  }
  for (const FitOptions& options : all) {
    SCOPED_TRACE(options.scheme + ", number " + std::to_string(&options - all.data()));
    const Spline spline = fit_one({0, 1, 3}, {0.5, 1, 9}, options);
    ASSERT_TRUE(spline.report().ok());
    for (const double near : {1e-13, 1e-7, 1e-3, 0.6, 1.0}) {
      expect_integral(spline, 0, near);
      expect_integral(spline, 1 - near, 1 + near);
    }
  }
}

TEST(Integrate, DoesNotDriftOverManyPieces) {
  const Spline spline = fit_one(counting(100'001), Numbers(100'001, 0.1));
  EXPECT_DOUBLE_EQ(spline.integrate(0.0, 1e5)[0], 1e4);
}

TEST(Calculus, TicksKeepTheirDigitsAndHaveAUnit) {
  constexpr Index start = 1'797'811'200'000'000'001;
  const std::vector<Index> x{start, start + 1000};
  const std::vector<float> y{0, 10};
  const Spline spline = ratspline::fit({x, y}, {.x_unit = 1e-9});
  EXPECT_DOUBLE_EQ(spline.integrate(start + 100, start + 300)[0], 2 * 200e-9);
  EXPECT_EQ(std::get<Index>(spline.solve(2.5)[0].at(0).from), start + 250);
}

/// Each crossing's start and end.
Numbers crossings(const Spline& spline, double level) {
  const std::vector<Crossing> found = spline.solve(level).at(0);
  Numbers ends;
  for (const Crossing& c : found) {
    ends.insert(ends.end(), {std::get<double>(c.from), std::get<double>(c.to)});
  }
  return ends;
}

TEST(Solve, FindsEveryRootOfOnePiece) {
  // (x - 1)(x - 2)(x - 6)
  const Spline spline =
      fit({{{0, 8}}, {{-12, 84}}, {.constraints = {Shape::none}}, Type::f64, {{20, 68}}});
  const Numbers found = crossings(spline, 0);
  const Numbers roots{1, 1, 2, 2, 6, 6};
  ASSERT_EQ(found.size(), roots.size());
  for (std::size_t k = 0; k < roots.size(); ++k) EXPECT_NEAR(found[k], roots[k], 64 * f64_eps);
}

TEST(Solve, ReportsATouchOnce) {
  const FitOptions none{.constraints = {Shape::none}};
  for (const auto& [slopes, place] :
       {std::pair(Numbers{-6.75, 0}, 1 / 3.0), {{0, 6.75}, 2 / 3.0}, {{-4, 4}, 0.5}}) {
    const Numbers found = crossings(fit({{{0, 1}}, {{1, 1}}, none, Type::f64, {slopes}}), 0);
    ASSERT_EQ(found.size(), 2) << place;
    EXPECT_NEAR(found[0], place, 1e-7);
  }
}

TEST(Solve, ReportsAFlatRunOnce) {
  for (const char* scheme : {"cubic", "quartic", "quartic-linear", "quintic"}) {
    const Spline spline = fit_one(counting(9), {0, 3, 0, 0, 0, 0, 2, 0, 0}, {scheme});
    EXPECT_TRUE(same_bits(crossings(spline, 0), {0, 0, 2, 5, 7, 8})) << scheme;
    EXPECT_TRUE(crossings(spline, -1).empty()) << scheme;
  }
  const Spline bowl = fit_one(counting(5), {4, 1, 1, 1, 3}, {"quadratic-linear", {Shape::convex}});
  EXPECT_TRUE(same_bits(crossings(bowl, 1), {1, 3}));
  const Spline broken = fit_one({0, 1, 5, 9, 10}, Numbers(5, 7), {.max_gap = 2});
  EXPECT_TRUE(same_bits(crossings(broken, 7), {0, 1, 5, 5, 9, 10}));
}

/// The reference is at the level at each crossing, and changes side nowhere else.
void expect_crossings(const Spline& spline, const Numbers& q, double level) {
  SCOPED_TRACE(::testing::Message() << "level " << level);
  const SeriesFit fit = spline.series(0);
  const auto exact = [&](const Numbers& at) {
    return evaluate(spline, Type::f64, {at}, {}, reference).values.values;
  };
  const Numbers found = crossings(spline, level);
  ASSERT_TRUE(std::is_sorted(found.begin(), found.end()));
  for (const double x : found) {
    // x itself is rounded.
    const double step = 4 * f64_eps * std::max(std::abs(q.front()), std::abs(q.back()));
    const Numbers near = exact({std::max(x - step, q.front()), x, std::min(x + step, q.back())});
    const auto [low, high] = std::minmax_element(near.begin(), near.end());
    const double noise = 64 * f64_eps * size_of(fit, x, x);
    ASSERT_TRUE(*low - noise <= level && level <= *high + noise) << near[1] << " at " << x;
  }
  const Numbers values = exact(q);
  for (std::size_t j = 0, before = q.size(); j < q.size(); ++j) {
    if (std::abs(values[j] - level) <= 64 * f64_eps * size_of(fit, q[j], q[j])) continue;
    if (before < j && (values[before] < level) != (values[j] < level)) {
      const auto next = std::lower_bound(found.begin(), found.end(), q[before]);
      ASSERT_TRUE(next != found.end() && *next <= q[j]) << "from " << q[before] << " to " << q[j];
    }
    before = j;
  }
}

TEST(Solve, AgreesWithTheReferenceOnRandomData) {
  for (int seed = 0; seed < seed_count(200) && !HasFailure(); ++seed) {
    const RandomJob job = random_job(seed);
    SCOPED_TRACE(job.description);
    const Spline spline = fit(short_series(job, Type::f64));
    if (!spline.report().ok()) continue;
    const Numbers y = job.y[5];
    for (const double level : {y[1], y[3], (y[1] + y[2]) / 2, y[2] * (1 + 1e-9), 0.0, 50.0}) {
      expect_crossings(spline, job.targets[5], level);
    }
  }
}

}  // namespace
}  // namespace ratspline::testing
