#include <gmock/gmock.h>

#include <array>
#include <cmath>
#include <map>

#include <ratspline/errors.hpp>

#include "axis/calendar.hpp"
#include "formats/error.hpp"
#include "formats/netcdf/encoding.hpp"

namespace ratspline::formats::netcdf {
namespace {

using testing::ElementsAre;
using testing::IsNan;

axis::DateTime day(int year, int month, int day_of_month) {
  return {year, month, day_of_month, 0, {}};
}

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
    const axis::TimeUnits units("days since 1-1-1", calendar);
    for (std::size_t i = 0; i < days.size(); ++i)
      EXPECT_EQ(units.place(days[i]), numbers[i]) << calendar;
  }
}

TEST(Calendar, DatesAndDaysAreInverses) {
  for (const char* name :
       {"gregorian", "proleptic_gregorian", "julian", "365_day", "366_day", "360_day"}) {
    const axis::Calendar calendar = axis::calendar_named(name).value();
    for (const std::int64_t start : {-800'000, -720'000, -141'800, 10'000}) {
      for (std::int64_t days = start; days < start + 1600; ++days) {
        ASSERT_EQ(axis::days_of(calendar, axis::date_of(calendar, days)), days) << name;
        ASSERT_LT(axis::date_of(calendar, days), axis::date_of(calendar, days + 1)) << name;
      }
    }
  }
}

TEST(Calendar, KnowsWhichDaysExist) {
  const auto has = [](const char* calendar, const axis::DateTime& time) {
    return axis::TimeUnits("days since 2000-01-01", calendar).place(time).has_value();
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
    const axis::DateTime noon{2002, 1, 2, axis::nanoseconds_per_second * 12 * 3600, {}};
    EXPECT_EQ(axis::TimeUnits(units, "").place(noon), expected) << units;
  }
  EXPECT_EQ(axis::TimeUnits("months since 2000-01-01", "360_day").place(day(2001, 1, 16)), 12.5);
  for (const char* units : {"", "K", "months since 2000-01-01", "days since yesterday",
                            "days since 2001-02-30", "days since 2001-13-01"}) {
    EXPECT_THROW(axis::TimeUnits(units, "standard"), InvalidArgument) << units;
  }
  EXPECT_THROW(axis::TimeUnits("days since 2000-01-01", "none"), InvalidArgument);
}

struct Number {
  const char* name;
  Stored type;
  long double value;
};

Variable variable_with(Stored type, const std::vector<Number>& attributes) {
  Variable variable{.type = type};
  for (const Number& number : attributes)
    variable.attributes.set_number(number.name, number.type, number.value);
  return variable;
}

template <class S>
std::vector<double> decoded(const Variable& variable, const std::vector<S>& stored) {
  std::vector<double> values(stored.size());
  Encoding(variable).decode(stored.data(), std::ssize(stored), Type::f64, values.data());
  return values;
}

TEST(Encoding, MasksEveryKindOfMissingValue) {
  const Variable variable = variable_with(Stored::f32, {{"_FillValue", Stored::f32, -1},
                                                        {"missing_value", Stored::f64, 0.1},
                                                        {"valid_min", Stored::f32, -5},
                                                        {"valid_max", Stored::f64, 7.3}});
  EXPECT_THAT(decoded<float>(variable, {-1, 0.1F, -6, -5, 7.3F, 8}),
              ElementsAre(IsNan(), IsNan(), IsNan(), -5, 7.3F, IsNan()));
  EXPECT_THAT(decoded<float>({.type = Stored::f32}, {9.9692099683868690e+36F, 1}),
              ElementsAre(IsNan(), 1));
  EXPECT_THAT(decoded<std::int8_t>({.type = Stored::i8}, {-127}), ElementsAre(-127));
}

TEST(Encoding, UnpacksUnsignedBytes) {
  Variable variable = variable_with(Stored::i8, {{"_FillValue", Stored::i8, -1},
                                                 {"scale_factor", Stored::f32, 0.5},
                                                 {"add_offset", Stored::f32, 10}});
  variable.attributes.set_text("_Unsigned", "true");
  EXPECT_EQ(Encoding(variable).precision(), Type::f32);
  EXPECT_THAT(decoded<std::int8_t>(variable, {0, -56, -1}), ElementsAre(10, 110, IsNan()));
}

TEST(Encoding, ReadsAValidRangeInStoredNumbersOrInValues) {
  const Number scale{"scale_factor", Stored::f64, 0.5};
  const std::vector<std::int16_t> stored{100, 200, 201};
  EXPECT_THAT(decoded(variable_with(Stored::i16, {scale, {"valid_max", Stored::i16, 100}}), stored),
              ElementsAre(50, IsNan(), IsNan()));
  EXPECT_THAT(decoded(variable_with(Stored::i16, {scale, {"valid_max", Stored::f64, 100}}), stored),
              ElementsAre(50, 100, IsNan()));
}

TEST(Encoding, PacksEverySampleBackToItsOwnNumber) {
  const Encoding encoding(variable_with(Stored::i16, {{"_FillValue", Stored::i16, -999},
                                                      {"scale_factor", Stored::f32, 0.0017},
                                                      {"add_offset", Stored::f32, 273.15}}));
  ASSERT_TRUE(cf::round_trips(encoding.storage()));
  std::vector<std::int16_t> stored;
  for (int code = -32768; code <= 32767; ++code) stored.push_back(static_cast<std::int16_t>(code));
  std::vector<float> values(stored.size());
  std::vector<std::int16_t> again(stored.size());
  encoding.decode(stored.data(), std::ssize(stored), Type::f32, values.data());
  encoding.encode(values.data(), std::ssize(values), Type::f32, again.data());
  EXPECT_EQ(again, stored);
}

TEST(Encoding, NeverWrapsAndNeverStoresAValueAsMissing) {
  const Encoding encoding(variable_with(
      Stored::i16, {{"_FillValue", Stored::i16, -999}, {"scale_factor", Stored::f64, 1}}));
  const std::array<double, 4> values{-999.2, -998.8, NAN, 32768};
  std::array<std::int16_t, 4> stored{};
  encoding.encode(values.data(), 3, Type::f64, stored.data());
  EXPECT_THAT(stored, ElementsAre(-1000, -998, -999, 0));
  EXPECT_THROW(encoding.encode(values.data(), 4, Type::f64, stored.data()), Error);
}

}  // namespace
}  // namespace ratspline::formats::netcdf
