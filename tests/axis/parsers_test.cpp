// Times, durations and numbers as text.
#include <gmock/gmock.h>

#include <random>

#include "axis/duration.hpp"
#include "axis/number.hpp"
#include "axis/target_time.hpp"
#include "axis/time.hpp"

namespace ratspline::axis {
namespace {

std::string iso(std::string_view text, const DateFormat& format = {}) {
  const auto time = parse_date_time(text, format);
  const auto instant = time ? to_instant(*time) : std::nullopt;
  const TimeAxis axis{nanoseconds_per_second, time && time->utc_offset};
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
  EXPECT_EQ(iso("03/04/05", {DateOrder::dmy}), "2005-04-03T00:00:00");
  EXPECT_EQ(iso("03/04/05", {DateOrder::mdy, 19}), "1905-03-04T00:00:00");
  EXPECT_EQ(iso("03/04/05", {DateOrder::ymd}), "2003-04-05T00:00:00");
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
  for (const TimeAxis axis : {TimeAxis{nanoseconds_per_second, true}, TimeAxis{1'000'000, false}}) {
    const std::int64_t reach = axis.utc ? 9'000'000'000'000'000'000 : 60'000'000'000'000'000;
    for (int i = 0; i < 2000; ++i) {
      const std::int64_t ticks = std::uniform_int_distribution(-reach, reach)(random);
      ASSERT_EQ(axis.ticks(to_instant(parse_date_time(axis.format(ticks)).value()).value()), ticks);
    }
  }
}

std::string target(std::string_view text, const DateFormat& format = {}) {
  const auto time = parse_target_time(text, format);
  const auto instant = time ? to_instant(*time) : std::nullopt;
  const TimeAxis axis{1, time && time->utc_offset};
  return instant ? axis.format(axis.ticks(*instant).value()) : "none";
}

TEST(TargetTime, MayBeSpelledInMoreWaysThanACell) {
  const std::vector<std::pair<const char*, const char*>> spellings{
      {"2024", "2024-01-01T00:00:00"},
      {" 2024-03 ", "2024-03-01T00:00:00"},
      {"2024Q3", "2024-07-01T00:00:00"},
      {"20240306", "2024-03-06T00:00:00"},
      {"04.03.2024", "2024-03-04T00:00:00"},
      {"2024 03 04 17:06", "2024-03-04T17:06:00"},
      {"13/03/2024", "2024-03-13T00:00:00"},
      {"03/13/24", "2024-03-13T00:00:00"},
      {"03/03/2024", "2024-03-03T00:00:00"},
      {"850-03-04", "0850-03-04T00:00:00"},
      {"-0044-03-15T12:00", "-0044-03-15T12:00:00"},
      {"+12024-03-04", "12024-03-04T00:00:00"},
      {"2024-03-04T17:06:07.", "2024-03-04T17:06:07"},
      {"2024-03-04 17h", "2024-03-04T17:00:00"},
      {"Mon Mar 4 17:06:00 UTC 2024", "2024-03-04T17:06:00Z"},
      {"5:06 PM on the 4th of March, 2024", "2024-03-04T17:06:00"}};
  for (const auto& [text, expected] : spellings) EXPECT_EQ(target(text), expected) << text;
  EXPECT_EQ(target("03/04/2024", {DateOrder::mdy}), "2024-03-04T00:00:00");
  EXPECT_EQ(target("13/03/2024", {DateOrder::mdy}), "none");
  EXPECT_EQ(parse_target_time("1970-01-01T00:00:00.000000001002").value().attosecond, 2'000'000);
}

TEST(TargetTime, IsRefusedWhereTwoReadingsFit) {
  for (const char* text : {"03/04/2024", "24-03-04", "50-06-15", "1-01-01", "24", "202403", "17:06",
                           "04 03 2024", "2024Q5", "2024-03-04 17:06 EST", "", "-"}) {
    EXPECT_EQ(target(text), "none") << text;
  }
  const OptionNames names{"", "", "", "", "--order"};
  EXPECT_THAT(why_no_time("03/04/2024", names).value(),
              testing::HasSubstr("see --order, or write"));
  EXPECT_THAT(why_no_time("03/04/2024", {}).value(), testing::HasSubstr("; write the year first"));
}

/// GoogleTest cannot print a 128-bit integer.
bool lasts(std::string_view text, Attoseconds length) { return parse_duration(text) == length; }

TEST(Duration, IsExact) {
  for (const char* text : {"90min", "1.5h", "1h30min", "1 hour 30 minutes", "PT1H30M", "5400s",
                           "0.0625d", "h 30m", " 90\tMins\n", "5400000 msec"}) {
    EXPECT_TRUE(lasts(text, 5400 * one_second)) << text;
  }
  EXPECT_TRUE(lasts("h", 3600 * one_second));
  EXPECT_TRUE(lasts("0.1s", one_second / 10));
  EXPECT_TRUE(lasts("0.5ns", one_nanosecond / 2));
  EXPECT_TRUE(lasts("1ms", one_second / 1000));
  EXPECT_TRUE(lasts("P1DT1S", 86'401 * one_second));
  EXPECT_TRUE(lasts("365000d", 365'000 * one_day));
  for (const char* text : {"", "10", "1h30", ".h", "PTH", "1M", "M", "1MS", "P1M", "1month", "1y",
                           "-1h", "99999999999999w"}) {
    EXPECT_FALSE(parse_duration(text)) << text;
  }
  EXPECT_THAT(why_no_duration("3MS"), testing::HasSubstr("no fixed length"));
  EXPECT_EQ(why_no_duration("3 laps"), "the units are ns, us, ms, s, min, h, d and w");
}

TEST(Duration, IsWrittenToThreeDigits) {
  EXPECT_EQ(format_duration(5400), "1.5h");
  EXPECT_EQ(format_duration(100), "1.67min");
  EXPECT_EQ(format_duration(0.25), "250ms");
  EXPECT_EQ(format_duration(1400 * 86400.0), "1400d");
}

TEST(Duration, TheUnitOfAFileIsNeverAMetreOrAWatt) {
  EXPECT_EQ(seconds_in(" Hours"), 3600);
  EXPECT_EQ(seconds_in("msec"), 1e-3L);
  for (const char* unit : {"m", "W", "", "m s-1"})
    EXPECT_EQ(seconds_in(unit), std::nullopt) << unit;
}

TEST(Number, Spellings) {
  for (const char* text :
       {"-1234.5", "\u22121234.5", "-1,234.5", "-1 234.50", "-1'234.5", "-1.2345D+03"}) {
    EXPECT_EQ(parse_number(text, '.'), -1234.5) << text;
  }
  for (const char* text : {"1234,5", "+1.234,5", "1\u00a0234,5", "1,2345e3"}) {
    EXPECT_EQ(parse_number(text, ','), 1234.5) << text;
  }
  for (const char* text : {"", "-", ".", "1,5", "0,123", "1234,567", "1.2.3", "1e", "1e999", "inf",
                           "nan", "0x10", "12 mm", "+-1", "1d"}) {
    EXPECT_EQ(parse_number(text, '.'), std::nullopt) << text;
  }
}

}  // namespace
}  // namespace ratspline::axis
