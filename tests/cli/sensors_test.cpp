// Noise, totals, directions and periods in text files.
#include <cmath>
#include <numeric>

#include "tests/cli/case.hpp"

namespace ratspline::test {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::Gt;
using testing::HasSubstr;
using testing::Pointwise;

using Numbers = std::vector<double>;

struct Resampled {
  Words x;
  Numbers y;
  std::string err;
};

/// The last two columns of the output.
Resampled resampled(const std::string& options, const std::string& input) {
  const Result result = run(words("resample - " + options), input);
  EXPECT_EQ(result.status, 0) << options << '\n' << result.err;
  Resampled table{.x = {}, .y = {}, .err = result.err};
  const std::vector<Words> rows = split_rows(result.out);
  for (std::size_t i = 1; i < rows.size(); ++i) {
    table.x.push_back(rows[i].rbegin()[1]);
    table.y.push_back(rows[i].back().empty() ? NAN : std::stod(rows[i].back()));
  }
  return table;
}

auto near(const Numbers& expected) {
  return Pointwise(testing::NanSensitiveDoubleNear(1e-12), expected);
}

constexpr auto counter = "x,y\n0,5\n1,5.2\n2,5.1\n3,5.3\n";

TEST(Repair, MendsACounterThatDips) {
  const Resampled table = resampled("--step 1 --shape increasing --repair", counter);
  EXPECT_THAT(table.y, near({5, 5.15, 5.15, 5.3}));
  EXPECT_THAT(table.err, HasSubstr("2 samples repaired by at most 0.05"));
}

TEST(Repair, LeavesTheSamplesThatFillKeeps) {
  constexpr auto input = "x,y\n0,-1\n1,\n2,-2\n";
  check({{"fill", "fill - --min 0 --repair", input, "x,y\n0,-1\n1,0\n2,-2\n", 0, {"2 samples"}},
         {"verify", "verify - --min 0 --repair", input, "y: proved\n", 0, {"by at most 2,"}}});
}

/// Ten-minute samples of a daily wave, with a ripple from each to the next.
std::string rippled() {
  std::string text = "t,y\n";
  for (int i = 0; i < 144; ++i) {
    const double value = std::sin(i * M_PI / 72) + (i % 2 == 0 ? 0.1 : -0.1);
    text += std::to_string(i / 6) + ':' + std::to_string(i % 6) + "0," + std::to_string(value);
    text += '\n';
  }
  return text;
}

TEST(Smooth, TakesADurationOrReportsItsOwn) {
  for (const std::string span : {"2h", "auto"}) {
    const Resampled table = resampled("--at 06:00,06:10 --smooth " + span, rippled());
    EXPECT_THAT(table.y, testing::Each(DoubleNear(1, 0.02)));
    EXPECT_EQ(table.err.find("smoothed over ") != std::string::npos, span == "auto") << table.err;
  }
  EXPECT_THAT(run(words("fit - --smooth auto --slopes auto"), rippled()).out,
              testing::ContainsRegex(R"("slope_rule":"[a-z]+","smoothing_span":[0-9]{4,5}\.)"));
  check({{"gap", "resample - --smooth 3 --max-gap 1 --at 5", "x,y\n0,1\n1,2\n2,1\n8,3\n9,2\n",
          "x,y\n5,\n"}});
}

TEST(Totals, ThreeHoursSumToTheirTotalAndDryOnesStayDry) {
  const Resampled table =
      resampled("--values totals --step 1h --validate", "t,y\n03:00,0\n06:00,6\n09:00,0\n");
  ASSERT_THAT(table.y, ElementsAre(0, 0, 0, Gt(0), Gt(2), Gt(0), 0, 0, 0));
  EXPECT_NEAR(std::accumulate(table.y.begin(), table.y.end(), 0.0), 6, 1e-12);
  EXPECT_EQ(table.x.front(), "1970-01-01T01:00:00");
}

TEST(Totals, AreStampedAsTheirSamplesAre) {
  constexpr auto even = "x,y\n3,6\n6,6\n";
  const std::vector<std::tuple<std::string, Words, Numbers>> cases{
      {"--step 2", {"2", "4", "6"}, {4, 4, 4}},
      {"--step 6", {"6"}, {12}},
      {"--step 2 --stamp start", {"4", "6"}, {4, 4}},
      {"--step 1 --stamp middle", {"2", "3", "4", "5", "6", "7"}, Numbers(6, 2)},
      {"--step 1.5 --stamp middle", {"2.25", "3.75", "5.25", "6.75"}, Numbers(4, 3)},
      {"--step 2 --from 4 --to 8", {"4", "6", "8"}, {4, 4, NAN}},
      {"--points 2", {"3", "6"}, {6, 6}},
      {"--at 5,4", {"5", "4"}, {2, 2}},
      {"--step 7", {}, {}}};
  for (const auto& [options, x, y] : cases) {
    const Resampled table = resampled("--values totals " + options, even);
    EXPECT_EQ(table.x, x) << options;
    EXPECT_THAT(table.y, near(y)) << options;
  }
  EXPECT_THAT(resampled("--values means --step 2", even).y, near({6, 6, 6}));
}

TEST(Totals, FollowEachGroupsOwnIntervals) {
  const Resampled table = resampled("--values totals --by s --step 0.1",
                                    "s,x,y\na,0.3,1\na,0.4,\na,0.5,3\nb,0.8,4\nb,1,4\n");
  EXPECT_THAT(table.x, ElementsAre("0.3", "0.4", "0.5", "0.7", "0.8", "0.9", "1"));
  EXPECT_THAT(table.y, near({1, NAN, 3, 2, 2, 2, 2}));
}

TEST(Totals, ALoneSampleFailsOnlyItsOwnSeries) {
  constexpr auto input = "s,x,y\na,1,2\nb,1,4\nb,2,4\nb,3,4\n";
  check({{"points",
          "resample - --by s --values totals --points 1",
          input,
          "s,x,y\nb,3,12\n",
          1,
          {"series 'a'"}}});
  const Result verified = run(words("verify - --by s --values totals --validate"), input);
  EXPECT_EQ(verified.status, 1);
  EXPECT_THAT(verified.out, HasSubstr("b: proved"));
  EXPECT_THAT(verified.err, HasSubstr("validation passed"));
}

TEST(Circular, GoesTheShortWayRound) {
  check({{"resample", "resample - --circular 360 --at 0.5", "x,y\n0,340\n1,20\n", "x,y\n0.5,0\n"},
         {"fill", "fill - --circular 360", "x,y\n0,340\n1,\n2,20\n", "x,y\n0,340\n1,0\n2,20\n"}});
}

TEST(Period, AStepCoversTheSeam) {
  const Resampled table = resampled("--period 1d --step 6h", "t,y\n00:00,0\n12:00,4\n");
  EXPECT_THAT(table.y, near({0, 2, 4, 2}));
  EXPECT_THAT(resampled("--period 0.3 --step 0.1", "x,y\n0,1\n0.1,1\n").x,
              ElementsAre("0", "0.1", "0.2"));
  for (const std::string stamp : {"start", "middle", "end"}) {
    const std::string totals = "--values totals --period 4 --stamp " + stamp;
    const char* const ones = "x,y\n0.5,1\n1.5,1\n2.5,1\n3.5,1\n";
    EXPECT_THAT(resampled(totals + " --step 2", ones).y, near({2, 2}));
    EXPECT_THAT(resampled(totals + " --step 4", ones).y, near({4}));
  }
  EXPECT_THAT(resampled("--period 24 --at -12,48", "x,y\n0,0\n12,4\n").y, near({4, 0}));
}

TEST(BadInput, OptionsThatMakeNoSenseTogetherAreNamed) {
  // clang-format off
  const std::vector<std::pair<const char*, Words>> refusals{
      {"resample - --step 1 --values totals --derivative 1", {"totals", "derivative"}},
      {"resample - --step 1 --circular 360 --max 400", {"circular"}},
      {"resample - --step 1 --repair --shape convex", {"repair", "convex"}},
      {"resample - --step 1 --period 4 --shape increasing", {"period", "increasing"}},
      {"resample - --step 1 --stamp start", {"--stamp goes with --values"}},
      {"resample - --step 1 --smooth 0", {"--smooth '0'"}},
      {"resample - --step 1 --period 1h", {"--period '1h'"}},
      {"resample - --step 1 --circular -1", {"circular"}},
      {"resample - --step 1 --values sums", {"instant, totals, means"}},
      {"fill - --values totals", {"fill", "totals"}}};
  // clang-format on
  for (const auto& [command, messages] : refusals) {
    check({{command, command, counter, "", 2, messages}});
  }
}

}  // namespace
}  // namespace ratspline::test
