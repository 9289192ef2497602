// The stages' formulas, with a SIMD lane for each series, give the bits of each series alone.
#include <gtest/gtest.h>
#include <hwy/highway.h>

#include <array>
#include <cmath>
#include <cstring>
#include <map>
#include <random>
#include <ratspline/ratspline.hpp>
#include <vector>

HWY_BEFORE_NAMESPACE();
#include "math/period.hpp"
#include "math/totals.hpp"
#include "math/unwrap.hpp"

#include "cpu/simd/pack.hpp"

namespace ratspline::testing {
namespace {

using Lanes = cpu::RS_TARGET_NAME::Pack<double>;
constexpr Index length = 2000;

template <class V>
std::vector<V> unwrap_and_wrap(const std::vector<V>& y) {
  const V turn(7);
  math::Unwrapper<V> sweep(turn);
  std::vector<V> results;
  for (const V& value : y) {
    const V direction = math::wrapped(value, turn);
    const V unwrapped = sweep.next(direction);
    results.insert(results.end(),
                   {unwrapped, math::rewrapped(unwrapped + value, unwrapped, direction, turn)});
  }
  return results;
}

template <class V>
std::vector<V> fold(const std::vector<V>& x) {
  std::vector<V> results;
  for (std::size_t i = 1; i < x.size(); ++i)
    results.push_back(math::folded(x[i], x[i - 1], V(0.3)));
  return results;
}

template <class V>
std::vector<V> fit_rates(const std::vector<V>& means) {
  using math::select;
  math::Rules<double> rising;
  rising.shapes.monotone = true;
  std::vector<math::Rate<V>> rates(means.size());
  std::vector<V> results;
  for (Index c = 2; c + 1 < length; ++c) {
    const auto side = [&](Index k) {
      const auto known = means[c + k] > V(-100);
      return math::Side<V>{select(known, V(1 + (c + k) % 3), V(0)),
                           select(known, means[c + k], V(0))};
    };
    math::begin_rate(rates[c], means[c],
                     math::rate_bounds({true, -10, 10}, means[c - 1], means[c], means[c + 1]));
    math::Rate<V>& before = rates[c - 1];
    math::join_rates(before, rates[c], math::free_rate(Slopes::pchip, side, V(rising.largest)));
    math::choose_tension(before, rising);
    if (c > 3) results.insert(results.end(), {before.start, before.end, before.gamma});
  }
  return results;
}

/// Runs both forms of a sweep on values from -10 to 10, many of them near a bound or 0, with holes.
void compare(std::vector<Lanes> (*together)(const std::vector<Lanes>&),
             std::vector<double> (*alone)(const std::vector<double>&)) {
  std::mt19937 random(3);
  std::vector<Lanes> rows(length);
  for (Lanes& row : rows) {
    double values[Lanes::lanes];
    for (double& value : values) {
      const double any = std::uniform_real_distribution<>(-10, 10)(random);
      value = std::array{
          any, any, any / 1e3, 10 - std::abs(any) / 1e3, 0.0, std::nan("")}[random() % 6];
    }
    row = Lanes::load(values);
  }
  const std::vector<Lanes> results = together(rows);
  for (Index lane = 0; lane < Lanes::lanes; ++lane) {
    std::vector<double> series;
    series.reserve(length);
    for (const Lanes& row : rows) series.push_back(row[lane]);
    const std::vector<double> expected = alone(series);
    for (std::size_t k = 0; k < expected.size(); ++k) {
      const double result = results[k][lane];
      ASSERT_TRUE(result == expected[k] || (std::isnan(result) && std::isnan(expected[k])))
          << "lane " << lane << ", result " << k << ": " << result << " against " << expected[k];
    }
  }
}

void compare_directions() { compare(unwrap_and_wrap<Lanes>, unwrap_and_wrap<double>); }
void compare_periods() { compare(fold<Lanes>, fold<double>); }
void compare_totals() { compare(fit_rates<Lanes>, fit_rates<double>); }

}  // namespace
}  // namespace ratspline::testing
HWY_AFTER_NAMESPACE();

namespace ratspline::testing {
namespace {

class LanePerSeries : public ::testing::Test {
  void SetUp() override {
    if ((hwy::SupportedTargets() & HWY_STATIC_TARGET) == 0) GTEST_SKIP() << "needs AVX2";
  }
};

TEST_F(LanePerSeries, Directions) { compare_directions(); }
TEST_F(LanePerSeries, Periods) { compare_periods(); }
TEST_F(LanePerSeries, Totals) { compare_totals(); }

}  // namespace
}  // namespace ratspline::testing
