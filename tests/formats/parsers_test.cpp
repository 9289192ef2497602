// Times, durations, numbers and column names.
#include <gtest/gtest.h>

#include <random>

#include "axis/number.hpp"
#include "axis/time.hpp"
#include "formats/columns.hpp"

namespace ratspline::formats {
namespace {

std::string iso(std::string_view text, const axis::DateFormat& format = {}) {
  const auto time = axis::parse_date_time(text, format);
  const auto instant = time ? axis::to_instant(*time) : std::nullopt;
  const axis::TimeAxis axis{axis::nanoseconds_per_second, time && time->utc_offset};
  return instant ? axis.format(axis.ticks(*instant).value()) : "none";
}

TEST(Time, SpellingsOfOneMoment) {
  for (const char* text :
       {"2024-03-04T17:06:00", "2024-03-04 17:06", "2024/3/4 17:06:00.000", "2024.03.04 17:06",
        "202403041706", "20240304170600", "20240304T170600", "20240304 17:06", "04.03.2024 17:06",
        "4.3.24, 17:06", "4 Mar 2024 5:06 PM", "04-MAR-24 05:06pm", "March 4th, 2024 5:06 p.m.",
        "Mon, 4 March 2024 17:06:00", "04MAR2024:17:06:00", "2024-Mar-04 17:06",
        "Mar. 4, 2024, 5:06\u202fPM"}) {
    EXPECT_EQ(iso(text), "2024-03-04T17:06:00") << text;
  }
  for (const char* text :
       {"2024-03-04T17:06:00Z", "2024-03-04T22:36+05:30", "2024-03-04 12:06-0500",
        "2024-03-05T01:06:00+08", "2024-03-04 17:06 UTC", "4 Mar 2024 13:06 GMT-4"}) {
    EXPECT_EQ(iso(text), "2024-03-04T17:06:00Z") << text;
  }
}

TEST(Time, EdgesOfTheDayAndOrders) {
  EXPECT_EQ(iso("2023-12-31 24:00:00"), "2024-01-01T00:00:00");
  EXPECT_EQ(iso("2024-03-04 12:30 AM"), "2024-03-04T00:30:00");
  EXPECT_EQ(iso("2024-03-04 12:30 PM"), "2024-03-04T12:30:00");
  EXPECT_EQ(iso("1969-12-31T23:59:59,25"), "1969-12-31T23:59:59.250");
  EXPECT_EQ(iso("2024-03"), "2024-03-01T00:00:00");
  EXPECT_EQ(iso("03/04/05", {axis::DateOrder::dmy}), "2005-04-03T00:00:00");
  EXPECT_EQ(iso("03/04/05", {axis::DateOrder::mdy, 19}), "1905-03-04T00:00:00");
  EXPECT_EQ(iso("03/04/05", {axis::DateOrder::ymd}), "2003-04-05T00:00:00");
}

TEST(Time, RefusesWhatIsNone) {
  for (const char* text :
       {"", "2023-02-29", "2024-13-01", "2024-03-04T24:01", "2024-03-04T25:00:00", "03/04/2024",
        "2024-03-04T17:60", "2024-03-04 13:00 PM", "2024-03-04T", "2024-03-04 17:06 EST", "2024.03",
        "2024-03-04T17:06+25:00", "2024-03/04", "202403045", "20240304.5", "1.2.3", "May"}) {
    EXPECT_EQ(iso(text), "none") << text;
  }
}

TEST(Time, WhatIsWrittenReadsBack) {
  std::mt19937_64 random(1);
  for (const axis::TimeAxis axis :
       {axis::TimeAxis{axis::nanoseconds_per_second, true}, axis::TimeAxis{1'000'000, false}}) {
    const std::int64_t reach = axis.utc ? 9'000'000'000'000'000'000 : 60'000'000'000'000'000;
    for (int i = 0; i < 2000; ++i) {
      const std::int64_t ticks = std::uniform_int_distribution(-reach, reach)(random);
      ASSERT_EQ(
          axis.ticks(axis::to_instant(axis::parse_date_time(axis.format(ticks)).value()).value()),
          ticks);
    }
  }
}

TEST(Duration, IsExact) {
  for (const char* text :
       {"90min", "1.5h", "1h30min", "1 hour 30 minutes", "PT1H30M", "5400s", "0.0625d"}) {
    EXPECT_EQ(axis::parse_duration(text), 5400 * axis::nanoseconds_per_second) << text;
  }
  EXPECT_EQ(axis::parse_duration("0.1s"), 100'000'000);
  EXPECT_EQ(axis::parse_duration("P1DT1S"), 86'401 * axis::nanoseconds_per_second);
  for (const char* text :
       {"", "10", "h", "1M", "P1M", "1month", "1y", "-1h", "0.5ns", "99999999w"}) {
    EXPECT_EQ(axis::parse_duration(text), std::nullopt) << text;
  }
}

TEST(Number, Spellings) {
  for (const char* text :
       {"-1234.5", "\u22121234.5", "-1,234.5", "-1 234.50", "-1'234.5", "-1.2345D+03"}) {
    EXPECT_EQ(axis::parse_number(text, '.'), -1234.5) << text;
  }
  for (const char* text : {"1234,5", "+1.234,5", "1\u00a0234,5", "1,2345e3"}) {
    EXPECT_EQ(axis::parse_number(text, ','), 1234.5) << text;
  }
  for (const char* text : {"", "-", ".", "1,5", "0,123", "1234,567", "1.2.3", "1e", "1e999", "inf",
                           "nan", "0x10", "12 mm", "+-1", "1d"}) {
    EXPECT_EQ(axis::parse_number(text, '.'), std::nullopt) << text;
  }
}

TEST(Columns, ByNameNumberOrPrefix) {
  const std::vector<std::string> names{"temp", "Temp max", "1", "Wind"};
  using Found = std::vector<std::size_t>;
  EXPECT_EQ(match_columns(names, "TEMP"), Found{0});
  EXPECT_EQ(match_columns(names, "temp_m"), Found{1});
  EXPECT_EQ(match_columns(names, "1"), Found{2});
  EXPECT_EQ(match_columns(names, "4"), Found{3});
  EXPECT_EQ(match_columns(names, "te"), (Found{0, 1}));
  EXPECT_EQ(match_columns(names, "0"), Found{});
  EXPECT_EQ(match_columns(names, "5"), Found{});
}

}  // namespace
}  // namespace ratspline::formats
