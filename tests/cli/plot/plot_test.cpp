#include <gmock/gmock.h>

#include <algorithm>
#include <sstream>

#include "tests/cli/run.hpp"

namespace ratspline::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

/// A path's points, in pixels from the panel's top left.
struct Path {
  std::vector<double> x;
  std::vector<double> y;
  std::ptrdiff_t pieces = 0;

  [[nodiscard]] double lowest() const { return *std::ranges::max_element(y); }
};

/// What follows each occurrence of `start`, up to `end`.
Words find_all(const std::string& text, const std::string& start, char end) {
  Words found;
  for (auto at = text.find(start); at != std::string::npos; at = text.find(start, at)) {
    at += start.size();
    found.push_back(text.substr(at, text.find(end, at) - at));
  }
  return found;
}

std::vector<Path> paths(const std::string& svg, const std::string& kind) {
  std::vector<Path> result;
  for (const std::string& element : find_all(svg, "<path class=\"" + kind + "\"", '>')) {
    const std::string steps = find_all(element, " d=\"", '"').at(0);
    Path& path = result.emplace_back();
    path.pieces = std::ranges::count(steps, 'M');
    std::istringstream stream(steps);
    char command = 0;
    for (double x = 0, y = 0; stream >> command >> x >> y;) {
      path.x.push_back(x);
      path.y.push_back(y);
    }
  }
  return result;
}

std::string plot(const std::string& options, const std::string& table, int status = 0) {
  const Result result = run(words("plot - " + options), table);
  EXPECT_EQ(result.status, status) << result.err;
  return result.out;
}

TEST(Plot, TheLegendCallsOnlyCurvedSchemesRational) {
  EXPECT_THAT(plot("--scheme cubic --scheme previous", "x,y\n0,1\n1,3\n2,2\n"),
              AllOf(HasSubstr(">rational cubic<"), HasSubstr(">previous<")));
}

TEST(Plot, ShowsTheOrdinarySplineBelowZeroAndOursNot) {
  const std::string svg =
      plot("--shape positive --unconstrained", read_file(source_file("examples/showers.csv")));
  const double zero = paths(svg, "bound").at(0).lowest();
  const auto curves = paths(svg, "curve");
  ASSERT_EQ(curves.size(), 2);
  EXPECT_GT(curves[0].lowest(), zero + 10);
  EXPECT_EQ(curves[1].lowest(), zero);
  EXPECT_GE(paths(svg, "violations").at(0).pieces, 3);
  EXPECT_THAT(svg, AllOf(HasSubstr(">2024-06-01<"), HasSubstr(">12:00<"),
                         HasSubstr(">ordinary cubic spline<")));
}

TEST(Plot, EachSchemeGoesThroughTheSamples) {
  const std::string svg =
      plot("--scheme cubic --scheme quartic --shape positive", "x,y\n0,1\n1,5\n3,0.5\n4,2\n");
  const auto curves = paths(svg, "curve");
  ASSERT_EQ(curves.size(), 2);
  EXPECT_NE(curves[0].y, curves[1].y);
  const Words circles = find_all(svg.substr(svg.find("class=\"panel\"")), "<circle", '>');
  ASSERT_EQ(circles.size(), 4);
  for (const Path& curve : curves) {
    for (const std::string& circle : circles) {
      const auto at = std::ranges::find(curve.x, std::stod(find_all(circle, "cx=\"", '"')[0]));
      ASSERT_NE(at, curve.x.end());
      EXPECT_EQ(curve.y[at - curve.x.begin()], std::stod(find_all(circle, "cy=\"", '"')[0]));
    }
  }
}

TEST(Plot, MarksWhatFailsAndSaysSoInItsStatus) {
  const std::string table = "x,y\n0,9\n1,0\n2,0\n3,9\n";
  EXPECT_EQ(paths(plot("--shape none --check positive", table, 1), "violations").at(0).pieces, 1);
  EXPECT_THAT(plot("--check positive", table), Not(HasSubstr("violation")));
  const std::string svg = plot("--min 1", table, 1);
  EXPECT_THAT(svg,
              AllOf(HasSubstr("below"), HasSubstr("\"violations\""), Not(HasSubstr("\"curve\""))));
}

TEST(Plot, LeavesGapsOpenAndZooms) {
  const std::string table = "x,y\n0,1\n1,2\n8,3\n9,5\n";
  EXPECT_EQ(paths(plot("--max-gap 2", table), "curve").at(0).pieces, 2);
  EXPECT_THAT(plot("--from 7.5 --to 8.5", table),
              AllOf(HasSubstr(">7.6<"), Not(HasSubstr(">8.6<"))));
}

TEST(Plot, DrawsTotalsAtTheSamplesScale) {
  const std::string svg = plot("--values totals", "x,y\n3,6\n6,6\n9,6\n15,12\n");
  EXPECT_THAT(svg, HasSubstr("scaled to the median interval"));
  const Path curve = paths(svg, "curve").at(0);
  const Words heights = find_all(svg.substr(svg.find("class=\"panel\"")), " cy=\"", '"');
  ASSERT_EQ(heights.size(), 4);
  EXPECT_GT(curve.y.size(), 100);
  for (const std::string& height : heights) EXPECT_THAT(curve.y, testing::Each(std::stod(height)));
}

TEST(Plot, BreaksADirectionAtNorth) {
  EXPECT_EQ(paths(plot("--circular 360", "x,y\n0,340\n1,20\n"), "curve").at(0).pieces, 2);
}

TEST(Plot, HasAPanelPerSeriesAndKeepsNamesAsText) {
  const Result result =
      run(words("plot - --by s --x x --panels 2"), "s,x,y\n<script>&,0,1\nb,0,\nc,0,1\nc,1,2\n");
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_EQ(find_all(result.out, "class=\"panel\"", '>').size(), 2);
  EXPECT_THAT(result.out, AllOf(HasSubstr("&lt;script&gt;&amp;"), HasSubstr("no samples"),
                                Not(HasSubstr("nan"))));
  EXPECT_THAT(result.err, HasSubstr("2 of 3 series"));
}

TEST(Plot, StaysSmallForAMillionSamplesAndKeepsTheirPeak) {
  std::string table = "x,y\n";
  for (int i = 0; i < 1'000'000; ++i)
    table += std::to_string(i) + (i == 250'001 ? ",100\n" : i % 3 == 0 ? ",1\n" : ",0\n");
  const std::string svg = plot("--y y", table);
  EXPECT_LT(svg.size(), 100'000);
  const Path curve = paths(svg, "curve").at(0);
  const auto peak = std::ranges::min_element(curve.y);
  EXPECT_LT(*peak, 20);
  EXPECT_EQ(curve.x[peak - curve.y.begin()], 200);
  EXPECT_THAT(svg, HasSubstr(">100<"));
}

}  // namespace
}  // namespace ratspline::test
