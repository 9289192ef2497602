#include "axis/calendar.hpp"

#include <gtest/gtest.h>

#include <array>
#include <map>
#include <ratspline/errors.hpp>

namespace ratspline::axis {
namespace {

DateTime day(int year, int month, int day_of_month) { return {year, month, day_of_month, 0, {}}; }

// The expected numbers are those of cftime.date2num.
TEST(Calendar, CountsDaysAsCftimeDoes) {
  const std::map<std::string, std::array<long double, 4>> expected{
      {"standard", {577736, 577737, 693656, 739251}},
      {"proleptic_gregorian", {577724, 577735, 693654, 739249}},
      {"julian", {577736, 577747, 693669, 739264}},
      {"noleap", {577341, 577352, 693194, 738758}},
      {"all_leap", {578923, 578934, 695094, 740782}},
      {"360_day", {569433, 569444, 683700, 728639}}};
  const std::array days{day(1582, 10, 4), day(1582, 10, 15), day(1900, 3, 1), day(2024, 12, 30)};
  for (const auto& [calendar, numbers] : expected) {
    const TimeUnits units("days since 1-1-1", calendar);
    for (std::size_t i = 0; i < days.size(); ++i)
      EXPECT_EQ(units.place(days[i]), numbers[i]) << calendar;
  }
}

TEST(Calendar, DatesAndDaysAreInverses) {
  for (const char* name :
       {"gregorian", "proleptic_gregorian", "julian", "365_day", "366_day", "360_day"}) {
    const Calendar calendar = calendar_named(name).value();
    for (const std::int64_t start : {-800'000, -720'000, -141'800, 10'000}) {
      for (std::int64_t days = start; days < start + 1600; ++days) {
        ASSERT_EQ(days_of(calendar, date_of(calendar, days)), days) << name;
        ASSERT_LT(date_of(calendar, days), date_of(calendar, days + 1)) << name;
      }
    }
  }
}

TEST(Calendar, KnowsWhichDaysExist) {
  const auto has = [](const char* calendar, const DateTime& time) {
    return TimeUnits("days since 2000-01-01", calendar).place(time).has_value();
  };
  EXPECT_TRUE(has("360_day", day(2001, 2, 30)));
  EXPECT_FALSE(has("360_day", day(2001, 1, 31)));
  EXPECT_FALSE(has("noleap", day(2000, 2, 29)));
  EXPECT_TRUE(has("all_leap", day(2001, 2, 29)));
  EXPECT_TRUE(has("julian", day(1900, 2, 29)));
  EXPECT_FALSE(has("standard", day(1900, 2, 29)));
  EXPECT_FALSE(has("standard", day(1582, 10, 10)));
}

TEST(Calendar, ReadsUnitsAsFilesSpellThem) {
  const std::map<std::string, long double> noon_of_2_january{
      {"Hour since 2002-01-01T00:00:00Z", 36},
      {"hrs since 2002-1-1 0:0:0.0", 36},
      {"hours since 2002-01-01 00:00:00 0:00", 36},
      {"h since 2002-01-01 00:00 -6:00", 30},
      {"hours since 2002-01-01T00:00:00+0530", 41.5},
      {" days  since 20020101 ", 1.5},
      {"d since 2002", 1.5},
      {"minutes since 2002-01-02_11:00:00 UTC", 60},
      {"s since 2002-01-02 11:59:59.5", 0.5}};
  for (const auto& [units, expected] : noon_of_2_january) {
    const DateTime noon{2002, 1, 2, nanoseconds_per_second * 12 * 3600, {}};
    EXPECT_EQ(TimeUnits(units, "").place(noon), expected) << units;
  }
  EXPECT_EQ(TimeUnits("months since 2000-01-01", "360_day").place(day(2001, 1, 16)), 12.5);
  for (const char* units : {"", "K", "months since 2000-01-01", "days since yesterday",
                            "days since 2001-02-30", "days since 2001-13-01"}) {
    EXPECT_THROW(TimeUnits(units, "standard"), InvalidArgument) << units;
  }
  EXPECT_THROW(TimeUnits("days since 2000-01-01", "none"), InvalidArgument);
}

TEST(Calendar, MayHaveNoYearZero) {
  const auto days_to_year_one = [](bool year_zero) {
    const Attoseconds span = since_1970(day(1, 1, 1), Calendar::julian, year_zero).value() -
                             since_1970(day(-1, 1, 1), Calendar::julian, year_zero).value();
    return static_cast<int>(span / one_day);
  };
  EXPECT_EQ(days_to_year_one(false), 366);
  EXPECT_EQ(days_to_year_one(true), 731);
  EXPECT_EQ(TimeUnits("days since 1-1-1", "julian").place(day(-1, 12, 31)), -1);
}

}  // namespace
}  // namespace ratspline::axis
