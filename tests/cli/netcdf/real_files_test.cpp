// Published files, as they come.
#include <algorithm>
#include <cmath>

#include "tests/cli/netcdf/dataset.hpp"

namespace ratspline::test {
namespace {

using testing::AllOf;
using testing::Each;
using testing::ElementsAre;
using testing::Ge;
using testing::HasSubstr;
using testing::Not;

class RealNetcdf : public NetcdfTest {
 protected:
  bool use(const char* name) { return !(in_ = shared_data(name)).empty(); }

  /// Every `ratio`th result along the axis is a sample, and the others lie between their two.
  /// `inner` is the number of values in one step along the axis, which must be the slowest.
  void expect_refined(const std::string& variable, std::size_t ratio, std::size_t inner) const {
    const Numbers samples = stored(in_, variable);
    const Numbers results = output(variable);
    ASSERT_EQ(results.size(), (samples.size() - inner) * ratio + inner);
    std::size_t new_values = 0;
    for (std::size_t i = 0; i < results.size(); ++i) {
      const std::size_t step = i / inner;
      const double before = samples[step / ratio * inner + i % inner];
      const double after = samples[(step + ratio - 1) / ratio * inner + i % inner];
      ASSERT_TRUE(results[i] >= std::min(before, after) && results[i] <= std::max(before, after))
          << variable << " " << i;
      new_values += results[i] != before && results[i] != after ? 1 : 0;
    }
    EXPECT_GT(new_values, 0);
  }

  /// Each result lies between the two levels around its target, and is `fill` outside them.
  /// Arrays are (time, level, `inner`).
  void expect_bracketed(const Numbers& x, const std::string& variable, std::size_t levels,
                        std::size_t inner, const Numbers& targets, double fill) const {
    const Numbers y = stored(in_, variable);
    const Numbers results = output(variable);
    ASSERT_EQ(results.size(), y.size() / levels * targets.size());
    for (std::size_t i = 0; i < results.size(); ++i) {
      const double target = targets[i / inner % targets.size()];
      const std::size_t column = i / inner / targets.size() * levels * inner + i % inner;
      double low = fill;
      double high = fill;
      for (std::size_t at = column; at < column + (levels - 1) * inner; at += inner) {
        if ((x[at] - target) * (x[at + inner] - target) <= 0)
          std::tie(low, high) = std::minmax(y[at], y[at + inner]);
      }
      ASSERT_TRUE(std::isnan(low) ? std::isnan(results[i])
                                  : results[i] >= low && results[i] <= high)
          << i;
    }
  }
};

TEST_F(RealNetcdf, RainGauge) {
  if (!use("arm_rain_gauge.nc")) GTEST_SKIP() << "no data";
  EXPECT_THAT(convert("resample", "--step 20s").err, HasSubstr("'heater_status'"));
  expect_refined("accum_total_nrt", 3, 1);
  EXPECT_TRUE(std::ranges::is_sorted(output("accum_total_nrt")));
  EXPECT_THAT(output("time_offset"), testing::Pointwise(testing::DoubleNear(1e-9), output("time")));
  EXPECT_EQ(output("lat"), stored(in_, "lat"));
  EXPECT_THAT(print("verify", "--y accum_total --shape increasing"), HasSubstr("proved"));
  EXPECT_THAT(convert("resample", "--y bucket_nrt --shape increasing --step 20s", 1).err,
              HasSubstr("'bucket_nrt'"));
}

TEST_F(RealNetcdf, RadarPrecipitation) {
  if (!use("stageiv_precip.nc")) GTEST_SKIP() << "no data";
  const std::string rain = "Total_precipitation_surface_1_Hour_Accumulation";
  convert("resample", "--step 20min");
  expect_refined(rain, 3, 118 * 87);
  EXPECT_EQ(output("time")[3], 146397);
  EXPECT_EQ(output("lon"), stored(in_, "lon"));
  convert("resample", "--step 30min --shape positive --validate");
  EXPECT_THAT(output(rain), Each(Ge(0)));
  EXPECT_EQ(split_rows(print("verify", "--shape positive")).size(), 118 * 87);
}

TEST_F(RealNetcdf, RadarTotalsAreConserved) {
  if (!use("stageiv_precip.nc")) GTEST_SKIP() << "no data";
  const std::string rain = "Total_precipitation_surface_1_Hour_Accumulation";
  constexpr std::size_t map = 118 * 87;
  convert("resample", "--values totals --step 30min");
  const Numbers hours = stored(in_, rain);
  const Numbers halves = output(rain);
  ASSERT_EQ(halves.size(), 2 * hours.size());
  EXPECT_THAT(halves, Each(Ge(0)));
  for (std::size_t i = 0; i < hours.size(); ++i) {
    const std::size_t first = i + i / map * map;
    ASSERT_NEAR(halves[first] + halves[first + map], hours[i], 1e-6 * hours[i]) << i;
  }
}

TEST_F(RealNetcdf, YearlyMeansMakeTheMeansOfDecades) {
  if (!use("um_360day.nc")) GTEST_SKIP() << "no data";
  convert("resample", "--values means --stamp middle --points 24");
  const Numbers years = stored(in_, "air_temperature");
  double sum = 0;
  for (std::size_t year = 0; year < 10; ++year) sum += years[year * 37 * 49];
  EXPECT_NEAR(output("air_temperature")[0], sum / 10, 1e-4);
  EXPECT_EQ(output("time_bnds").front(), stored(in_, "time_bnds").front());
  EXPECT_EQ(output("time_bnds").back(), stored(in_, "time_bnds").back());
}

TEST_F(RealNetcdf, PackedSeaTemperature) {
  if (!use("oisst_packed.nc")) GTEST_SKIP() << "no data";
  convert("resample", "--x lat --step 1 --max-gap 2");
  EXPECT_THAT(header(out_),
              AllOf(HasSubstr("short sst(time, zlev, lat, lon)"), HasSubstr("lat = 179")));
  const Numbers samples = stored(in_, "sst");
  const Numbers results = output("sst");
  for (std::size_t i = 0; i + 180 < samples.size(); ++i) {
    ASSERT_EQ(results[i + i / 180 * 180], samples[i]);
    const auto [low, high] = std::minmax(samples[i], samples[i + 180]);
    const double between = results[i + i / 180 * 180 + 180];
    ASSERT_TRUE(low == -999 ? between == -999 : between >= low && between <= high) << i;
  }
  convert("resample", "--x lon --y ice --step 0.5 --min 0 --max 1");
  for (const double ice : output("ice")) ASSERT_FALSE(ice < 0 || ice > 1);
}

TEST_F(RealNetcdf, PressureLevels) {
  if (!use("ncep_plevels.nc")) GTEST_SKIP() << "no data";
  constexpr std::ptrdiff_t map = 64 * 128;
  convert("resample", "--x lev --at 850");
  const Numbers samples = stored(in_, "T");
  EXPECT_EQ(output("T"), Numbers(samples.begin() + 2 * map, samples.begin() + 3 * map));
  EXPECT_EQ(output("RELHUM"), stored(in_, "RELHUM"));
  convert("resample", "--x Z3 --dim lev --y T --at 100,5000");
  expect_bracketed(stored(in_, "Z3"), "T", 17, map, {100, 5000}, 1e36F);
}

TEST_F(RealNetcdf, ModelLevels) {
  if (!use("wrf_columns.nc")) GTEST_SKIP() << "no data";
  Numbers pressure = stored(in_, "P");
  std::ranges::transform(pressure, stored(in_, "PB"), pressure.begin(), std::plus{});
  convert("resample", "--x P+PB --dim bottom_top --y QCLOUD --y T --at 97000,70000");
  for (const char* name : {"QCLOUD", "T"})
    expect_bracketed(pressure, name, 14, 48 * 48, {97000, 70000}, NAN);
  EXPECT_THAT(header(out_), AllOf(HasSubstr("T(Time, P_plus_PB, south_north, west_east)"),
                                  HasSubstr("T:_DeflateLevel = 4")));
  convert("resample", "--y T2 --step 1h");
  expect_refined("T2", 3, 48 * 48);
  EXPECT_EQ(output("XTIME")[1], 780);
}

TEST_F(RealNetcdf, ClimateModelWith360Days) {
  if (!use("um_360day.nc")) GTEST_SKIP() << "no data";
  convert("resample", "--step 180d --from 1860-06-01 --to 1860-12-30");
  EXPECT_THAT(output("time"), ElementsAre(-946080));
  convert("resample", "--points 479");
  expect_refined("air_temperature", 2, 37 * 49);
  EXPECT_EQ(output("forecast_period")[1], (10794 + 19434) / 2);
  EXPECT_THAT(header(out_), AllOf(HasSubstr("calendar = \"360_day\""), HasSubstr("double height"),
                                  Not(HasSubstr("bnds"))));
  const auto rows =
      split_rows(print("resample", "--select lat=16 --select lon=225 --at 1861-06-01"));
  ASSERT_EQ(rows.size(), 2);
  EXPECT_THAT(rows[1], ElementsAre("16.25", "225", "-938160", testing::_));
  EXPECT_EQ(std::stof(rows[1][3]), stored(in_, "air_temperature")[37 * 49 + 49]);
  EXPECT_THAT(print("plot", "--panels 1"),
              AllOf(HasSubstr(">1900<"), HasSubstr("air_temperature/latitude=15/longitude=225")));
}

}  // namespace
}  // namespace ratspline::test
