#include "axis/targets.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <random>
#include <ratspline/errors.hpp>

namespace ratspline::axis {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::ThrowsMessage;
using Doubles = std::vector<double>;
using Ticks = std::vector<std::int64_t>;

TargetOptions stepping(Exact step, Type type = Type::f64) {
  return {.names = {"step", "points", "start", "end"},
          .x_type = type,
          .step = TargetStep(step, type, "step")};
}

TargetOptions totals(Exact step, Spacing spacing) {
  TargetOptions options = stepping(step);
  options.values = Values::totals;
  options.spacing = spacing;
  return options;
}

/// The stamps, and what is evaluated.
template <class X = double>
std::pair<std::vector<X>, std::vector<X>> targets_for(const View& x, const TargetOptions& options) {
  const Samples samples{x};
  const SampleRange range = range_of(samples, options);
  const TargetGrid grid(options, range);
  Targets targets = grid.make();
  snap(targets.evaluated, samples, range, options);
  EXPECT_EQ(std::ssize(std::get<std::vector<X>>(targets.x)), grid.size());
  return {std::get<std::vector<X>>(targets.x), std::get<std::vector<X>>(targets.evaluated)};
}

TEST(Targets, ADecimalStepGivesTheDecimalsThatAFileHolds) {
  EXPECT_THAT(targets_for(Doubles{0.05, 0.7}, stepping(0.1)).first,
              ElementsAre(0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7));
}

TEST(Targets, MoveOntoSamplesThatTheyMissByRounding) {
  const auto [x, evaluated] = targets_for(std::vector{0.1F, 0.3F, 0.7F}, stepping(0.1, Type::f32));
  EXPECT_THAT(x, ElementsAre(0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7));
  EXPECT_THAT(evaluated, ElementsAre(0.1F, 0.2, 0.3F, 0.4, 0.5, 0.6, 0.7F));
}

TEST(Targets, StayApartWhereTheyAreFinerThanTheRounding) {
  const std::vector x{1e6F, 1e6F + 1};
  const TargetOptions options{.x_type = Type::f32};
  EXPECT_FALSE(snapped(Doubles{1e6, 1e6 + 0.01, 1e6 + 0.02}, {x}, range_of_x(x), options));
  EXPECT_EQ(snapped(Doubles{1e6 + 1.01, NAN, 1e6 + 0.01}, {x}, range_of_x(x), options).value()[2],
            1e6);
}

TEST(Targets, FindTheirSamplesInAnyOrderOnAnUnevenAxis) {
  std::mt19937_64 random(1);
  std::vector<float> x;
  Doubles points;
  for (int i = 0; i < 300; ++i) points.push_back(0.1 * i * i * i + 0.1);
  for (const double point : points) x.push_back(static_cast<float>(point));
  std::ranges::shuffle(x, random);
  for (const bool shuffled : {false, true}) {
    if (shuffled) std::ranges::shuffle(points, random);
    const Doubles moved = snapped(points, {x}, range_of_x(x), {.x_type = Type::f32}).value();
    for (std::size_t i = 0; i < points.size(); ++i) {
      ASSERT_EQ(moved[i], static_cast<float>(points[i])) << i;
    }
  }
}

TEST(Targets, ADurationCountsFrom1970) {
  TargetOptions options = stepping(1);
  const Attoseconds hour = 3600 * one_second;
  options.step.emplace(6 * hour, TimeScale{one_day, 1000 * one_day + 3 * hour}, Type::f64, "step");
  EXPECT_THAT(targets_for(Doubles{0, 0.7}, options).first, ElementsAre(0.125, 0.375, 0.625));
}

TEST(Targets, WholeDaysFollowAWallClockAndOtherStepsKeepTheirLength) {
  // In hours. The clock is 1 ahead until the hour 30, and 2 from then on.
  const TimeZone zone{[](std::int64_t utc) { return utc + (utc < 30 ? 1 : 2); },
                      [](Ticks walls) {
                        for (auto& wall : walls) wall -= wall < 31 ? 1 : 2;
                        return walls;
                      }};
  const TimeScale scale{3600 * one_second, 0, &zone};
  TargetOptions options = stepping(1, Type::i64);
  options.step.emplace(one_day, scale, Type::i64, "step");
  EXPECT_THAT(targets_for<Index>(Ticks{0, 72}, options).first, ElementsAre(23, 46, 70));
  options.step.emplace(one_day / 2, scale, Type::i64, "step");
  EXPECT_THAT(targets_for<Index>(Ticks{0, 48}, options).first, ElementsAre(11, 23, 35, 47));
}

TEST(Targets, TicksMaySpanMoreThanASignedInteger) {
  constexpr std::int64_t far = 9'000'000'000'000'000'000;
  TargetOptions options = stepping(far, Type::i64);
  EXPECT_THAT(targets_for<Index>(Ticks{-far - 1, far + 1}, options).first,
              ElementsAre(-far, 0, far));
  options.step.reset();
  options.points = 3;
  EXPECT_THAT(targets_for<Index>(Ticks{-far - 1, far + 1}, options).first,
              ElementsAre(-far - 1, 0, far + 1));
}

TEST(Targets, CrossTheSeamOfAPeriodAndStopShortOfTheFirstSample) {
  TargetOptions options = stepping(0.1);
  options.spacing.period = 0.3;
  EXPECT_THAT(targets_for(Doubles{0.1, 0.2}, options).first, ElementsAre(0.1, 0.2, 0.3));
}

TEST(Targets, TileTheSamplesIntervals) {
  const Doubles x{3, 6, 9};
  const auto [ends, edges] = targets_for(x, totals(3, {Stamp::end}));
  EXPECT_THAT(ends, ElementsAre(3, 6, 9));
  EXPECT_THAT(edges, ElementsAre(0, 3, 6, 9));
  EXPECT_THAT(targets_for(x, totals(3, {Stamp::middle})).second, ElementsAre(1.5, 4.5, 7.5, 10.5));
  EXPECT_THAT(targets_for(x, totals(4, {Stamp::middle})).first, ElementsAre(6));
  EXPECT_THAT(targets_for(x, totals(4, {.stamp = Stamp::start, .period = 12})).second,
              ElementsAre(4, 8, 12, 16));
  TargetOptions limited = totals(1, {Stamp::end});
  limited.from = 3;
  limited.to = 5.5;
  EXPECT_THAT(targets_for(x, limited).first, ElementsAre(3, 4, 5));
  EXPECT_THAT(targets_for(Doubles{3}, totals(1, {})).first, IsEmpty());
}

TEST(Targets, DoNotReachIntoAGapBeforeTheFirstSample) {
  const Doubles x{3, 15, 18};
  EXPECT_EQ(targets_for(x, totals(3, {})).second.front(), -9);
  EXPECT_EQ(targets_for(x, totals(3, {.max_gap = 3})).second.front(), 0);
}

TEST(Targets, ASeriesThatFailsDoesNotWidenTheOthersRange) {
  const Doubles x{0, 100, 2, 3};
  const SampleRange range = range_of_intervals({{x.data(), Layout::rows(2, 2)}}, {.max_gap = 1});
  EXPECT_EQ(range.low, 1);
  EXPECT_EQ(range.high, 3);
}

TEST(Targets, ListedStampsHaveBoundsInTheirOwnDirection) {
  EXPECT_EQ(bounds_around(Doubles{6, 5, 3}, Stamp::end), Positions(Doubles{6, 5, 5, 3, 3, 1}));
}

TEST(Targets, AreCountedOrRefusedBeforeAnyIsMade) {
  const auto grid = [](Exact step, const Doubles& x) {
    return TargetGrid(stepping(step), range_of_x(x));
  };
  EXPECT_EQ(grid(1, {0, 0x1p31}).size(), (Index{1} << 31) + 1);
  EXPECT_THAT(
      [&] {
        (void)grid(1e-12, {0, 2});
      },
      ThrowsMessage<InvalidArgument>(HasSubstr("step would give 2e+12 points")));
  EXPECT_THAT(
      [&] {
        (void)grid(1, {1e17, 1e17 + 64});
      },
      ThrowsMessage<InvalidArgument>(HasSubstr("too small")));
  EXPECT_THAT([] { (void)stepping(1.5, Type::i64); },
              ThrowsMessage<InvalidArgument>(HasSubstr("not a whole number")));
}

}  // namespace
}  // namespace ratspline::axis
