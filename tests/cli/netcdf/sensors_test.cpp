// Noise, totals, directions and periods in NetCDF files.
#include <cmath>

#include "tests/cli/netcdf/dataset.hpp"

namespace ratspline::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

using Sensors = NetcdfTest;

auto near(const Numbers& expected) {
  return testing::Pointwise(testing::NanSensitiveDoubleNear(1e-6), expected);
}

TEST_F(Sensors, BoundsGiveTheIntervalsAndAreRebuilt) {
  for (const char* kind : {"classic", "nc4"}) {
    make(R"(dimensions: t = UNLIMITED; nv = 2;
      variables: int t(t); t:units = "hours since 2000-01-01"; t:bounds = "edges"; int edges(t, nv);
        double y(t); y:cell_methods = "area: t: sum"; y:coordinates = "lead"; double lead(t);
      data: t = 0, 2, 8; edges = 0, 2, 2, 6, 8, 10; y = 2, 4, 0; lead = 0, 2, 8;)",
         kind);
    EXPECT_THAT(convert("resample", "--values totals --step 2h").err, HasSubstr("at the start"));
    EXPECT_THAT(output("t"), ElementsAre(2, 4, 6, 8, 10));
    EXPECT_THAT(output("edges"), ElementsAre(0, 2, 2, 4, 4, 6, 6, 8, 8, 10));
    EXPECT_THAT(output("y"), near({2, 2, 2, NAN, 0}));
    EXPECT_THAT(output("lead"), near({2, 4, 6, 8, NAN}));
    EXPECT_THAT(header(out_), AllOf(HasSubstr("t:bounds = \"edges\""), HasSubstr("edges(t, nv)"),
                                    HasSubstr("y:cell_methods = \"area: t: sum\"")));
  }
  EXPECT_EQ(print("resample", "--values totals --stamp start --step 6h"), "t,y\n0,6\n");
  EXPECT_THAT(print("verify", "--values totals"), HasSubstr("proved"));
  EXPECT_THAT(convert("resample", "--step 2h").err, HasSubstr("--values totals would conserve"));
}

TEST_F(Sensors, AVariableOfAnotherKindDrawsAWarning) {
  make(R"cdl(dimensions: t = 3; variables: double t(t);
            float rain(t); rain:cell_methods = "t: sum(interval: 1 hr)";
            float air(t); air:cell_methods = "t: mean";
            float plain(t); plain:cell_methods = "area: mean (comment: t: point)";
          data: t = 3, 6, 9; rain = 0, 6, 0; air = 280, 281, 282; plain = 1, 2, 3;)cdl");
  const auto notes = [&](const std::string& options) {
    return convert("resample", "--x t --step 1 " + options).err;
  };
  using testing::Not;
  EXPECT_THAT(notes("--values totals"),
              AllOf(HasSubstr("'air' has the cell method 'mean' along 't', but is read as totals"),
                    Not(HasSubstr("'rain'")), Not(HasSubstr("'plain'"))));
  EXPECT_THAT(notes("--values means"), AllOf(HasSubstr("'rain' has"), Not(HasSubstr("'air'"))));
  EXPECT_THAT(notes("--values totals --y rain"), Not(HasSubstr("warning")));
}

TEST_F(Sensors, MeansWithoutBoundsGetSome) {
  make(R"(dimensions: t = 2; bnds = 3; variables: double t(t); int t_bnds(bnds);
            short y(t); y:scale_factor = 0.5f; y:_FillValue = -1s;
          data: t = 3, 6; y = 4, 4; t_bnds = 1, 2, 3;)");
  convert("resample", "--x t --values means --stamp middle --points 2 --validate");
  EXPECT_THAT(output("t"), ElementsAre(3, 6));
  EXPECT_THAT(output("t_bnds_"), ElementsAre(1.5, 4.5, 4.5, 7.5));
  EXPECT_THAT(output("y"), near({2, 2}));
  EXPECT_THAT(header(out_), AllOf(HasSubstr("y:cell_methods = \"t: mean\""), HasSubstr("float y")));
  convert("resample", "--x t --values means --at 5,4");
  EXPECT_THAT(output("t_bnds_"), ElementsAre(5, 4, 4, 3));
}

TEST_F(Sensors, AnEdgeFindsItsSampleDespiteRounding) {
  make(R"(dimensions: t = 3; variables: float t(t); t:units = "days since 2000-01-01"; double y(t);
          data: t = 0.3, 0.4, 0.5; y = 1, 0, 3;)");
  for (const std::string step : {"0.1", "144min"}) {
    convert("resample", "--values totals --step " + step);
    EXPECT_THAT(output("y"), ElementsAre(testing::DoubleEq(1), 0, testing::DoubleEq(3)));
  }
}

TEST_F(Sensors, TotalsCoverTheFirstIntervalWhereEachColumnHasItsOwnX) {
  make(R"(dimensions: k = 2; s = 2; variables: double z(k, s); double y(k, s);
          data: z = 2, 4, 4, 8; y = 1, 2, 3, 4;)");
  convert("resample", "--x z --dim k --values totals --step 4");
  EXPECT_THAT(output("z"), ElementsAre(4, 8));
  EXPECT_THAT(output("y"), ElementsAre(4, 2, testing::IsNan(), 4));
}

TEST_F(Sensors, BoundsOfAnotherShapeAreRefused) {
  make(R"(dimensions: t = 2; variables: double t(t); t:bounds = "b"; double b(t); double y(t);
          data: t = 1, 2; b = 0, 1; y = 1, 1;)");
  EXPECT_THAT(convert("resample", "--values totals --step 1", 2).err, HasSubstr("'b', the bounds"));
}

TEST_F(Sensors, RepairedValuesLeaveTheirPacking) {
  make(R"(dimensions: x = 5; variables: short y(x); y:scale_factor = 0.1; y:_FillValue = -1s;
          data: y = 50, 52, 51, _, 53;)");
  EXPECT_THAT(convert("resample", "--shape increasing --repair --at 0,1,2,4").err,
              HasSubstr("2 samples repaired by at most 0.05"));
  EXPECT_THAT(output("y"), near({5, 5.15, 5.15, 5.3}));
  EXPECT_THAT(split_rows(print("fill", "--shape increasing --repair")).at(2),
              ElementsAre("1", "5.2"));
}

TEST_F(Sensors, ASpanIsInTheCoordinatesUnitsOrADuration) {
  make(
      R"(dimensions: t = 6; variables: double t(t); t:units = "hours since 2000-01-01"; double y(t);
          data: t = 0, 1, 2, 3, 4, 5; y = 0, 2, 1, 4, 2, 5;)");
  const std::string text =
      run(words("resample - --smooth 4 --at 3"), "t,y\n0,0\n1,2\n2,1\n3,4\n4,2\n5,5\n").out;
  const double expected = std::stod(split_rows(text).at(1).at(1));
  EXPECT_LT(expected, 3.5);
  for (const std::string span : {"4", "4h"}) {
    convert("resample", "--at 3 --smooth " + span);
    EXPECT_THAT(output("y"), near({expected}));
  }
}

TEST_F(Sensors, ADirectionWrapsAndALongitudeRepeats) {
  make(R"(dimensions: lon = 2; variables: float lon(lon); float y(lon); y:valid_range = 10.f, 350.f;
          data: lon = 0, 180; y = 340, 20;)");
  convert("resample", "--circular 360 --period 360 --step 90");
  EXPECT_THAT(output("lon"), ElementsAre(0, 90, 180, 270));
  EXPECT_THAT(output("y"), ElementsAre(340, 0, 20, 0));
  EXPECT_THAT(header(out_), Not(HasSubstr("valid_range")));
}

}  // namespace
}  // namespace ratspline::test
