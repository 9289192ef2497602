// Real files, read as they came. The expected counts and sums are from pandas.
#include <numeric>

#include "tests/cli/main_job.hpp"

namespace ratspline::test {
namespace {

using testing::HasSubstr;

struct RealFile {
  const char* name;
  const char* options;  // Which columns.
  std::size_t samples;  // Of the first series.
  double sum;
  const char* target;
  const char* row;  // What `resample` gives there.
};

void PrintTo(const RealFile& file, std::ostream* out) { *out << file.name; }

/// The first list called "y" in the output of `fit`.
std::vector<double> first_values(const std::string& json) {
  const std::size_t start = json.find("\"y\":[") + 5;
  const std::vector<Words> lists = split_rows(json.substr(start, json.find(']', start) - start));
  std::vector<double> values;
  for (const std::string& value : lists.at(0)) values.push_back(std::stod(value));
  return values;
}

class RealFiles : public testing::TestWithParam<RealFile> {};

TEST_P(RealFiles, AreReadUnedited) {
  const RealFile& file = GetParam();
  const std::string path = shared_data(file.name);
  if (path.empty()) GTEST_SKIP() << file.name << " is absent";
  const Words options = Words{path} + words(file.options);
  const Result fitted = run(Words{"fit"} + options);
  ASSERT_EQ(fitted.status, 0) << fitted.err;
  const std::vector<double> values = first_values(fitted.out);
  EXPECT_EQ(values.size(), file.samples);
  EXPECT_NEAR(std::accumulate(values.begin(), values.end(), 0.0), file.sum, 1e-5);
  EXPECT_THAT(run(Words{"resample", "--at", file.target} + options).out,
              HasSubstr('\n' + std::string(file.row) + '\n'));
}

// clang-format off
INSTANTIATE_TEST_SUITE_P(, RealFiles, testing::Values(
    RealFile{"nyc_weather_hourly.csv", "--x time_hour --by origin --y pressure", 7768, 7906525.2, "2013-12-30T23:00Z", "EWR,2013-12-30T23:00:00Z,1021.1"},
    RealFile{"tmy3_greensboro.csv", "--x Date --x Time --y 38", 8760, 608961, "2003-10-01", "2003-10-01T00:00:00,83"},
    RealFile{"midc_solar_1min.csv", "--y 3", 1440, 180271.242824, "2018-10-14T23:59", "2018-10-14T23:59:00,-7.18206"},
    RealFile{"sounding_norman.csv", "--x pressure --y wind_speed", 255, 1870.1, "6", "6,6.7"},
    RealFile{"sounding_boise.csv", "--x pressure --y geo --duplicates first", 131, 1924448, "20", "20,26210"},
    RealFile{"sounding_omaha_spc.txt", "--x LEVEL --y TEMP --missing -9999", 150, -4598.67, "7.8", "7.8,-31.9"},
    RealFile{"toa5_weather.dat", "--y AirT_C_Avg", 645, 9979.652, "2022-11-05T20:00", "2022-11-05T20:00:00,19.28"},
    RealFile{"toa5_short.dat", "--y AirT_C_Avg", 6, 22.239, "2023-04-08T01:15", "2023-04-08T01:15:00,3.573"},
    RealFile{"hobo_creek.csv", "--y water", 2976, 48037.374, "2017-07-26T17:00", "2017-07-26T17:00:00,19.282"},
    RealFile{"dwd_decimal_comma.csv", "--x 1 --x 2 --y dry_bulb", 25, 236.7, "2023-04-12T11:00", "2023-04-12T11:00:00,9.2"},
    RealFile{"dwd_rain_999.txt", "--x MESS_DATUM --y R1 --max-gap 1h", 10, 13.8, "2020-02-10T22:00", "2020-02-10T22:00:00,5.1"}));
// clang-format on

TEST(RealFile, QuirksAreReported) {
  const std::string omaha = shared_data("sounding_omaha_spc.txt");
  const std::string boise = shared_data("sounding_boise.csv");
  if (omaha.empty() || boise.empty()) GTEST_SKIP() << "the soundings are absent";
  EXPECT_THAT(run({"verify", omaha}).err, HasSubstr("--missing -9999"));
  EXPECT_THAT(run({"verify", boise, "--x", "pressure", "--y", "geo"}).err,
              HasSubstr("lines 115 and 116"));
}

TEST(MainJob, Example) { check_example("cpu"); }

TEST(MainJob, NewYork) { check_new_york("cpu"); }

}  // namespace
}  // namespace ratspline::test
