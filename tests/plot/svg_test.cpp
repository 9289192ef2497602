#include <gmock/gmock.h>

#include <cmath>
#include <limits>

#include "plot/figure.hpp"
#include "plot/markup.hpp"

namespace ratspline::plot {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

std::vector<std::string> labels(const std::vector<Tick>& ticks) {
  std::vector<std::string> result;
  result.reserve(ticks.size());
  for (const Tick& tick : ticks)
    result.push_back(tick.context.empty() ? tick.label : tick.label + " " + tick.context);
  return result;
}

TEST(Trace, KeepsEveryPeakOfAMillionPoints) {
  Trace trace({0, 1e6});
  for (int i = 0; i <= 1'000'000; ++i)
    trace.add(i, i == 123'457 ? 50 : i == 765'432 ? -70 : std::sin(i));
  const auto lines = trace.lines();
  ASSERT_EQ(lines.size(), 1);
  EXPECT_LE(lines[0].size(), 4 * Trace::columns);
  for (const auto& points : {lines[0], trace.extremes()}) {
    EXPECT_THAT(points, Contains(Point{123'457, 50}));
    EXPECT_THAT(points, Contains(Point{765'432, -70}));
  }
}

TEST(Trace, BreaksAtAMissingValueAndIgnoresWhatIsOutside) {
  Trace trace({0, 4});
  for (const Point& point :
       std::vector<Point>{{-1, 9}, {0, 1}, {1, 2}, {2, NAN}, {3, 4}, {4, 5}, {NAN, 9}})
    trace.add(point.x, point.y);
  EXPECT_THAT(trace.lines(), ElementsAre(ElementsAre(Point{0, 1}, Point{1, 2}),
                                         ElementsAre(Point{3, 4}, Point{4, 5})));
}

TEST(Ticks, AreRoundNumbers) {
  EXPECT_THAT(labels(number_ticks({-0.11, 0.3}, 5)),
              ElementsAre("-0.1", "0.0", "0.1", "0.2", "0.3"));
  EXPECT_THAT(labels(number_ticks({101'324, 101'327}, 3)),
              ElementsAre("101324", "101325", "101326", "101327"));
  EXPECT_THAT(labels(number_ticks({0, 1e200}, 2)), ElementsAre("0", "5e+199", "1e+200"));
}

TEST(Ticks, AreRoundTimes) {
  const Clock hours{.unit = 3600};
  EXPECT_THAT(labels(time_ticks({11, 31}, 4, hours)),
              ElementsAre("12:00 1970-01-01", "18:00", "00:00 1970-01-02", "06:00"));
  EXPECT_THAT(labels(time_ticks({-24 * 70, 24 * 40}, 4, hours)),
              ElementsAre("1969-11", "1969-12", "1970-01", "1970-02"));
  EXPECT_THAT(labels(time_ticks({1, 24 * 366 * 30}, 4, hours)),
              ElementsAre("1980", "1990", "2000"));
  EXPECT_THAT(labels(time_ticks({59.85, 60.15}, 3, {})),
              ElementsAre("00:00:59.9 1970-01-01", "00:01:00.0", "00:01:00.1"));
  EXPECT_THAT(labels(time_ticks({58, 60}, 2, {axis::Calendar::days_360, 0, 86400})),
              ElementsAre("1970-02-29", "1970-02-30", "1970-03-01"));
}

TEST(Markup, KeepsTextAsText) {
  EXPECT_EQ(escape("<b a=\"1\">&°C", 80), "&lt;b a=&quot;1&quot;&gt;&amp;°C");
  EXPECT_EQ(escape("a\x01\xB0\xC3", 80), "a\uFFFD\uFFFD\uFFFD");
  EXPECT_EQ(escape("\xED\xA0\x80", 80), "\uFFFD\uFFFD\uFFFD");
  EXPECT_EQ(escape("ééé", 2), "éé\u2026");
}

TEST(Figure, HasFiniteCoordinatesAtAnyScale) {
  constexpr double largest = std::numeric_limits<double>::max();
  for (const Span y : {Span{0, 0}, {5, 5}, {-largest, largest}, {0, 5e-324}, {1, 1 + 3e-16}}) {
    Panel panel{.x = {-largest, largest}, .bounds = {{0, 0}, {-largest, largest}}};
    panel.samples.add(-largest, y.low);
    panel.samples.add(largest, y.high);
    const std::string text = render({.clock = Clock{}, .panels = {panel}});
    EXPECT_THAT(text, Not(HasSubstr("nan"))) << y.high;
    EXPECT_THAT(text, Not(HasSubstr("inf"))) << y.high;
    EXPECT_THAT(text, HasSubstr("cx=\"800.0\""));
  }
}

}  // namespace
}  // namespace ratspline::plot
