#include <gmock/gmock.h>

#include <cmath>

#include "cf/cell_methods.hpp"
#include "cf/coordinates.hpp"
#include "cf/results.hpp"
#include "cf/roles.hpp"

namespace ratspline::cf {
namespace {

using testing::ElementsAre;
using testing::IsNan;
using testing::Optional;

constexpr core::Traits between{.stays_between_samples = true};
constexpr core::Traits picking{.stays_between_samples = true, .picks_samples = true};
constexpr Storage packed_shorts{16, true, 0.01, 273, Type::f32, true};

TEST(Roles, FollowFromTypesAttributesAndReferences) {
  const std::vector<Variable> variables{
      {{{"coordinates", "1 4 absent"}}},
      {{{"bounds", "2"}}},
      {},
      {{{"units", "hours since 2000-01-01"}}},
      {{{"flag_masks", ""}}},
      {.content = Content::other, .is_coordinate = true},
  };
  const auto by_number = [](std::size_t, const std::string& name) {
    return name.size() == 1 ? std::optional<std::size_t>(name[0] - '0') : std::nullopt;
  };
  EXPECT_THAT(roles(variables, by_number), ElementsAre(Role::data, Role::coordinate, Role::bounds,
                                                       Role::coordinate, Role::label, Role::label));
}

TEST(Roles, ReferencesToADroppedVariableGo) {
  const Attributes before{
      {"coordinates", "lat gone lon"},    {"ancillary_variables", "gone"}, {"bounds", "gone"},
      {"formula_terms", "a: gone b: ps"}, {"cell_measures", "area: cell"}, {"comment", "gone"}};
  const Attributes after{
      {"coordinates", "lat lon"}, {"cell_measures", "area: cell"}, {"comment", "gone"}};
  EXPECT_EQ(without_references(before, [](const std::string& name) { return name == "gone"; }),
            after);
}

TEST(CellMethods, AWarningSpellsTheOptionAsItsFrontEndDoes) {
  const Attributes sum{{"cell_methods", "area: mean (comment: t: mean) z: t: sum"}};
  EXPECT_THAT(method_warning("rain", sum, "t", Values::instant, FrontEnd::command),
              Optional(std::string("rain is a sum along 't'; --values totals would conserve it")));
  EXPECT_THAT(method_warning("rain", sum, "t", Values::instant, FrontEnd::python),
              Optional(std::string("rain is a sum along 't'; values='totals' would conserve it")));
  EXPECT_FALSE(method_warning("rain", sum, "t", Values::totals, FrontEnd::python));
  EXPECT_TRUE(method_warning("rain", sum, "t", Values::means, FrontEnd::python));
}

TEST(Following, ARepeatedXTakesTheSamplesThatTheDataTake) {
  EXPECT_EQ(following({}, false, {}, {}).duplicates, Duplicates::first);
  for (const Duplicates each : {Duplicates::first, Duplicates::last, Duplicates::mean}) {
    EXPECT_EQ(following({}, false, {.duplicates = each}, {}).duplicates, each);
  }
}

TEST(Following, ATimeRunsOnBesideAClockOrWhereThereAreResults) {
  const Variable time{.content = Content::times};
  EXPECT_EQ(following(time, false, {}, {}).outside, Outside::missing);
  EXPECT_EQ(following(time, true, {}, {}).outside, Outside::linear);
  EXPECT_EQ(following(time, false, {.values = Values::totals}, {}).outside, Outside::linear);
  EXPECT_EQ(following(time, false, {}, {.outside = Outside::hold}).outside, Outside::linear);
  EXPECT_EQ(following({}, true, {}, {.outside = Outside::hold}).outside, Outside::missing);
}

TEST(Following, ALongitudeIsKnownByItsUnitsOrItsName) {
  const auto unwraps = [](const char* units, const char* name) {
    return following({{{"units", units}, {"standard_name", name}}}, false, {}, {}).unwraps;
  };
  EXPECT_TRUE(unwraps("degreeE", ""));
  EXPECT_TRUE(unwraps("degrees", "grid_longitude"));
  EXPECT_FALSE(unwraps("degrees_north", "latitude"));
  EXPECT_FALSE(unwraps("radians", "longitude"));
}

TEST(Following, ALongitudeRunsOnPastItsHoles) {
  std::vector<double> degrees{178, NAN, INFINITY, -179, -170};
  unwrap_longitudes(degrees);
  EXPECT_THAT(degrees, ElementsAre(178, IsNan(), INFINITY, 181, 190));
}

TEST(Results, ADerivativeHasUnitsWhereBothAreKnown) {
  const Attributes air{{"units", "K"}, {"standard_name", "air_temperature"}, {"long_name", "air"}};
  const auto units = [&](const char* per) {
    return text_of(result_attributes(air, false, {.derivative = 1, .axis_units = per}), "units");
  };
  EXPECT_EQ(units("m s-1"), "K (m s-1)-1");
  EXPECT_EQ(units("days since 2000-01-01"), "K days-1");
  EXPECT_EQ(units(""), "");
  EXPECT_EQ(result_attributes(air, false, {.derivative = 2, .axis = "t", .axis_units = "s"}),
            (Attributes{{"units", "K s-2"}, {"long_name", "derivative 2 along t of air"}}));
}

TEST(Results, KeepTheirStorageWhereTheyFitIt) {
  EXPECT_TRUE(keeps_storage({}, {.precision = Type::f64}));
  EXPECT_FALSE(keeps_storage({}, {.traits = between, .precision = Type::f32}));
  EXPECT_TRUE(keeps_storage(packed_shorts, {between}));
  EXPECT_FALSE(keeps_storage(packed_shorts, {}));
  EXPECT_FALSE(keeps_storage(packed_shorts, {.traits = between, .precision = Type::f32}));
  // An f32 cannot tell this packing's steps apart.
  EXPECT_FALSE(keeps_storage({16, true, 1e-4, 1e5, Type::f32, true}, {between}));
  const Storage integers{.integer_bits = 32, .stores_holes = true};
  EXPECT_FALSE(keeps_storage(integers, {between}));
  EXPECT_TRUE(keeps_storage(integers, {picking}));
}

TEST(Results, KeepOnlyTheRangesThatStayTrue) {
  const Attributes both{{"valid_max", ""}, {"actual_range", ""}};
  EXPECT_EQ(result_attributes(both, true, {.traits = between, .fills = true}), both);
  EXPECT_EQ(result_attributes(both, true, {between}), (Attributes{{"valid_max", ""}}));
  EXPECT_EQ(result_attributes(both, true, {.fills = true}), Attributes{});
  EXPECT_EQ(result_attributes(both, false, {between}), Attributes{});
}

}  // namespace
}  // namespace ratspline::cf
