#include <gmock/gmock.h>

#include <array>
#include <cmath>

#include <ratspline/errors.hpp>

#include "formats/error.hpp"
#include "formats/netcdf/encoding.hpp"

namespace ratspline::formats::netcdf {
namespace {

using testing::ElementsAre;
using testing::IsNan;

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
