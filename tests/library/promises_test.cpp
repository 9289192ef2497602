// The eight numerical promises of docs/numerics.md, on random awkward data.
#include <algorithm>
#include <cmath>
#include <functional>

#include "tests/library/random_jobs.hpp"

namespace ratspline::testing {
namespace {

class Promises : public OnEngine {
 protected:
  static void for_jobs(const std::function<void(const RandomJob&)>& test) {
    for_random_jobs(200, test);
  }

  /// Calls test(x, y, targets, results) for each series that has a curve.
  template <class Test>
  static void for_curves(const RandomJob& job, const Test& test) {
    const Results results = resample(job, job.targets, {}, execution());
    for (Index s = 0; s < job.y.count(); ++s) {
      if (results.report.status[s] != Status::ok) continue;
      SCOPED_TRACE("series " + std::to_string(s));
      test(job.x[s], job.y[s], job.targets[s], results.values[s]);
    }
  }
};

TEST_P(Promises, SamplesComeBackBitForBit) {
  for_jobs([](RandomJob job) {
    const Rows expected = job.y;
    for (double& value : job.y.values) value = value == 0 ? -0.0 : value;
    const Results results = resample(job, job.x, {}, execution());
    for (Index s = 0; s < job.y.count(); ++s) {
      if (results.report.status[s] != Status::ok) continue;
      ASSERT_TRUE(same_bits(results.values[s], expected[s])) << "series " << s;
    }
  });
}

TEST_P(Promises, ResultsKeepConstantBounds) {
  for_jobs([](const RandomJob& job) {
    const Constraints& c = job.options.constraints;
    const double low = job.is(Shape::positive) ? 0 : c.min.value_or(-infinity);
    for_curves(job, [&](const Numbers&, const Numbers&, const Numbers&, const Numbers& results) {
      for (const double value : results) {
        ASSERT_TRUE(value >= low && value <= c.max.value_or(infinity)) << value;
        ASSERT_FALSE(low == 0 && std::signbit(value));
      }
    });
  });
}

/// The results on one interval, at rising targets.
void expect_monotone(double f0, double f1, const Numbers& results, double eps) {
  const double sign = f1 < f0 ? -1 : 1;
  double reached = sign * f0;
  for (const double value : results) {
    ASSERT_TRUE(value >= std::min(f0, f1) && value <= std::max(f0, f1)) << value;
    ASSERT_LE(reached - sign * value, 8 * eps * std::max(std::abs(f0), std::abs(f1)));
    reached = std::max(reached, sign * value);
  }
}

TEST_P(Promises, MonotoneResultsStayBetweenSamplesAndDoNotStepBack) {
  for_jobs([](const RandomJob& job) {
    if (!job.is(Shape::monotone | Shape::increasing | Shape::decreasing)) return;
    for_curves(
        job, [&](const Numbers& x, const Numbers& y, const Numbers& q, const Numbers& results) {
          for (std::size_t i = 0; i + 1 < x.size(); ++i) {
            const auto at = [&](double knot) {
              return results.begin() + (std::lower_bound(q.begin(), q.end(), knot) - q.begin());
            };
            expect_monotone(y[i], y[i + 1], {at(x[i]), at(x[i + 1])}, eps_of(job.precision));
          }
        });
  });
}

/// The worst case for rounding: the piece crosses 0 and is done long before its end, so large terms
/// cancel where the curve is flat.
TEST_P(Promises, ASteepPieceDoesNotStepBackBetweenNeighbouringNumbers) {
  for (const Type precision : {Type::f64, Type::f32}) {
    for (const double slope : {5.0, 70.0, 900.0, 9000.0}) {
      Numbers q;
      for (double start = 0.01; start < 1; start += 0.07) {
        for (int k = 0; k < 200; ++k) q.push_back(start * (1 + k * eps_of(precision)));
      }
      const double f = round_to(precision, 1.05);
      const Job job{{{0, 1}}, {{-f, f}}, {}, precision, {{slope, 0}}};
      expect_monotone(-f, f, resample(job, {q}, {}, execution()).values[0], eps_of(precision));
    }
  }
}

TEST_P(Promises, AFittedShapeIsProved) {
  int curves = 0;
  int infeasible = 0;
  for_jobs([&](const RandomJob& job) {
    const Spline spline = fit(job);
    const Verification verification = spline.verify(execution());
    for (const Problem& problem : spline.report().problems) {
      ASSERT_TRUE(problem.status == Status::infeasible && job.may_be_infeasible())
          << problem.message();
      ++infeasible;
    }
    for (Index s = 0; s < spline.size(); ++s) {
      if (spline.report().status[s] != Status::ok) continue;
      ++curves;
      const auto range = spline.series(s).first_slope;
      const bool pinched =
          range && range->max - range->min <= 64 * eps_of(job.precision) * std::abs(range->max);
      if (pinched && verification.verdicts[s] == Verdict::undecided) continue;
      ASSERT_EQ(verification.verdicts[s], Verdict::proved) << "series " << s;
    }
  });
  EXPECT_GT(curves, 5 * infeasible);
}

TEST_P(Promises, ResultsAndDerivativesAgreeWithTheReference) {
  for_jobs([](const RandomJob& job) {
    const Spline spline = fit(job);
    for (int derivative = 0; derivative <= 3; ++derivative) {
      const Rows results = resample(job, job.targets, {derivative}, execution()).values;
      const Validation v = validate(spline, job.precision, job.targets, results, {derivative});
      ASSERT_LE(v.largest, 64) << "derivative " << derivative << ", series " << v.series
                               << ", target " << v.target;
    }
  });
}

TEST_P(Promises, ASeriesHasTheSameBitsHoweverItIsRun) {
  for_jobs([](const RandomJob& job) {
    const Rows together = resample(job, job.targets, {}, execution()).values;
    const Rows stored = evaluate(fit(job), job.precision, job.targets, {}, execution(1)).values;
    ASSERT_TRUE(same_bits(stored.values, together.values));

    // Alone, and with its targets the other way round.
    const Index s = job.y.count() - 1;
    Numbers backward = job.targets[s];
    std::reverse(backward.begin(), backward.end());
    Job other{{job.x[s]}, {job.y[s]}, job.options, job.precision};
    Numbers alone = resample(other, {backward}, {}, execution()).values[0];
    std::reverse(alone.begin(), alone.end());
    ASSERT_TRUE(same_bits(alone, together[s]));

    // On a shared grid, beside a series with a hole and an empty one.
    Numbers holed = job.y[s];
    holed[3] = nan;
    other.y = {holed, job.y[s], Numbers(holed.size(), nan)};
    ASSERT_TRUE(
        same_bits(resample(other, {job.targets[s]}, {}, execution()).values[1], together[s]));
  });
}

void scale(RandomJob& job, int exponent) {
  Constraints& c = job.options.constraints;
  for (double& value : job.y.values) value = std::ldexp(value, exponent);
  for (auto* bound : {&c.min, &c.max}) {
    if (*bound) **bound = std::ldexp(**bound, exponent);
  }
  for (auto* line : {&c.above, &c.below}) {
    if (*line)
      **line = {std::ldexp((*line)->slope, exponent), std::ldexp((*line)->intercept, exponent)};
  }
}

TEST_P(Promises, ScalingByAPowerOfTwoIsExact) {
  for_jobs([](const RandomJob& job) {
    if (job.options.scheme == "quadratic-linear" || job.options.slopes == Slopes::geometric) return;
    const Numbers plain = resample(job, job.targets, {}, execution()).values.values;
    // The samples reach from 1e-40 to 100, so these take them past 1e-200 and to 1e200.
    for (const int exponent :
         job.precision == Type::f64 ? std::vector{-600, 658} : std::vector{12}) {
      RandomJob scaled = job;
      scale(scaled, exponent);
      Numbers results = resample(scaled, job.targets, {}, execution()).values.values;
      // A target that is next to a zero sample has a result that underflows.
      for (std::size_t j = 0; j < results.size(); ++j) {
        const bool underflows = std::abs(plain[j]) < (job.precision == Type::f64 ? 1e-100 : 1e-25);
        results[j] = underflows ? plain[j] : std::ldexp(results[j], -exponent);
      }
      ASSERT_TRUE(same_bits(results, plain)) << "times 2^" << exponent;
    }
  });
}

/// The same curve through x that starts at 0 and through x far away, where neither a float nor a
/// double could tell the knots apart.
template <class X, class T>
void expect_no_digit_lost(X origin, const RandomJob& job, const Execution& execution) {
  const Numbers values = job.y[job.y.count() - 1];
  const std::vector<T> y(values.begin(), values.end());
  FitOptions options = job.options;
  options.constraints = {job.is(Shape::monotone) ? Shape::monotone : Shape::none};
  Numbers results[2];
  for (const X start : {X{0}, origin}) {
    std::vector<X> x(y.size());
    std::vector<X> q;
    for (int i = 0; i < std::ssize(y); ++i) x[i] = start + static_cast<X>(4 * i + i % 3);
    for (X at = x.front(); at <= x.back(); ++at) q.push_back(at);
    std::vector<T> out(q.size());
    ratspline::resample({x, y}, q, out, options, {}, execution);
    results[start == 0 ? 0 : 1].assign(out.begin(), out.end());
  }
  ASSERT_TRUE(same_bits(results[0], results[1]));
}

TEST_P(Promises, XKeepsItsOwnPrecision) {
  for_jobs([](const RandomJob& job) {
    constexpr std::int64_t nanoseconds_in_2026 = 1'797'811'200'000'000'001;
    if (job.precision == Type::f64) {
      expect_no_digit_lost<std::int64_t, double>(nanoseconds_in_2026, job, execution());
    } else {
      expect_no_digit_lost<std::int64_t, float>(nanoseconds_in_2026, job, execution());
      expect_no_digit_lost<double, float>(1e15, job, execution());
    }
  });
}

RS_ON_EVERY_ENGINE(Promises);

}  // namespace
}  // namespace ratspline::testing
