// Small files, each with one thing that NetCDF or CF allows.
#include <netcdf.h>
#include <sys/resource.h>

#include <cmath>

#include "tests/cli/netcdf/dataset.hpp"

namespace ratspline::test {
namespace {

using testing::AllOf;
using testing::DoubleNear;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsNan;
using testing::Not;
using testing::Pointwise;

using Netcdf = NetcdfTest;

TEST_F(Netcdf, AFillValueIsAHole) {
  make("dimensions: x = 3; variables: float y(x); y:_FillValue = -9.f; data: y = 280, _, 284;");
  convert("resample", "--at 0.5,3");
  EXPECT_THAT(output("x"), ElementsAre(0.5, 3));
  EXPECT_THAT(output("y"), ElementsAre(281, -9));
  EXPECT_THAT(header(out_),
              AllOf(HasSubstr("float y(x)"), HasSubstr("Z: "), HasSubstr("--at 0.5,3")));
}

TEST_F(Netcdf, ACoarseFloatTimeMeetsItsOwnSamples) {
  make(R"(dimensions: t = 6; variables: float t(t); t:units = "days since 2000-01-01"; float v(t);
    data: t = 8000.0833333, 8000.125, 8000.1666667, 8000.2083333, 8000.25, 8000.2916667;
      v = 0, 5, 0, 5, 0, 5;)");
  convert("resample", "--at 2021-11-26T02:00,2021-11-26T07:00");
  EXPECT_THAT(output("v"), ElementsAre(0, 5));
  convert("resample", "--step 1h");
  EXPECT_THAT(output("v"), ElementsAre(0, 5, 0, 5, 0, 5));
  convert("resample", "--step 30min --max-gap 1h");
  EXPECT_THAT(output("v"), AllOf(testing::SizeIs(11), Each(AllOf(testing::Ge(0), testing::Le(5)))));
  convert("resample", "--step 1h --values totals");
  EXPECT_THAT(output("v"), Pointwise(DoubleNear(1e-6), {0, 5, 0, 5, 0, 5}));
}

TEST_F(Netcdf, TheOutputsNameChoosesItsFormat) {
  make("dimensions: x = 2; variables: float y(x); data: y = 1, 3;");
  const auto write = [&](const char* name) {
    return run({"resample", in_, "--at", "0.5", "-o", scratch_.path(name)});
  };
  for (const char* name : {"z.tsv", "z.csv.gz", "Z.CSV.GZ"}) {
    EXPECT_EQ(write(name).status, 0);
    EXPECT_EQ(run({"fill", scratch_.path(name)}).out, "x,y\n0.5,2\n") << name;
  }
  EXPECT_THAT(read_file(scratch_.path("z.csv.gz")), testing::StartsWith("\x1f\x8b"));
  EXPECT_THAT(write("z.nc.gz").err, HasSubstr("only text is written with gzip"));
}

TEST_F(Netcdf, EachColumnMayHaveItsOwnX) {
  make(R"(dimensions: t = 2; site = 2; level = 3;
          variables: double z(level, site); z:units = "m"; double y(t, site, level); int level(level);
          data: z = 0, 100, 100, 300, 200, 500; y = 10, 8, 6, 9, 5, 1, 20, 16, 12, 18, 10, 2;)");
  EXPECT_THAT(convert("resample", "--x z --at 150", 2).err,
              HasSubstr("(level, site); name the one to run along with --dim"));
  convert("resample", "--x z --dim level --at 150");
  EXPECT_THAT(output("y"), ElementsAre(7, 8, 14, 16));
  EXPECT_THAT(header(out_), AllOf(HasSubstr("y(t, site, z)"), HasSubstr("z:units = \"m\""),
                                  Not(HasSubstr("level("))));
  convert("resample", "--x z --dim level --points 3");
  EXPECT_THAT(output("z"), ElementsAre(0, 250, 500));
  EXPECT_EQ(print("resample", "--x z --dim level --at 150 --select t=1"),
            "t,site,z,y\n1,0,150,14\n1,1,150,16\n");
}

TEST_F(Netcdf, AFallingCoordinateMayRepeatALevel) {
  make(
      "dimensions: p = 4; variables: short p(p); int y(p); data: p = 1000, 850, 850, 700; y = 20, "
      "10, 10, 0;");
  convert("resample", "--at 925,707.5");
  EXPECT_THAT(output("p"), ElementsAre(925, 707.5));
  EXPECT_THAT(output("y"), Pointwise(DoubleNear(1e-13), {15.0, 0.5}));
}

constexpr const char* packed = R"(dimensions: x = 4;
  variables: short y(x); y:scale_factor = 0.5; y:add_offset = 100.; y:_FillValue = -32768s; y:valid_max = 32767s;
  data: y = 0, 32767, 32767, 0;)";

TEST_F(Netcdf, AResultThatMayNotFitIsWrittenUnpacked) {
  make(packed);
  convert("resample", "--shape none --at 1,1.5,9");
  EXPECT_THAT(output("y"), ElementsAre(16483.5, DoubleNear(100 + 16383.5 * 1.125, 1e-9), IsNan()));
  EXPECT_THAT(header(out_), AllOf(HasSubstr("double y(x)"), Not(HasSubstr("scale_factor")),
                                  Not(HasSubstr("valid_max"))));
  // A bound between two steps of the packing.
  convert("resample", "--max 16483.9 --points 99");
  EXPECT_THAT(output("y"), Each(testing::Le(16483.9)));
}

TEST_F(Netcdf, AMonotoneResultStaysPacked) {
  make(packed);
  convert("resample", "--at 0,1,1.5,3,9");
  EXPECT_THAT(output("y"), ElementsAre(0, 32767, 32767, 0, -32768));
  EXPECT_THAT(header(out_), AllOf(HasSubstr("short y(x)"), HasSubstr("scale_factor = 0.5")));
}

TEST_F(Netcdf, FillChangesNothingButTheHoles) {
  make(R"(dimensions: x = UNLIMITED;
    variables: float y(x); y:_FillValue = -1.f; y:missing_value = -2.f; y:valid_max = 50.f; y:actual_range = 0.f, 6.f;
      byte u(x); u:_Unsigned = "true"; u:scale_factor = 2.f; u:_FillValue = -1b;
      int whole(x); int holed(x); holed:_FillValue = -9; byte flag(x); flag:flag_values = 0b, 2b; flag:_FillValue = -1b;
    data: y = 0, -2, 2, -1, -2, 99, 6; u = 126, _, -126, _, _, _, -118; whole = 1, 2, 3, 4, 5, 6, 7;
      holed = 0, _, 1, _, _, _, 3; flag = 0, _, 2, 0, 0, 0, 0;)");
  EXPECT_THAT(convert("fill", "--max-gap 2").err, HasSubstr("3 values filled"));
  EXPECT_THAT(output("y"), ElementsAre(0, 1, 2, -1, -2, 99, 6));
  EXPECT_THAT(output("u"), ElementsAre(126, -128, -126, -1, -1, -1, -118));
  EXPECT_THAT(output("holed"), ElementsAre(0, 0.5, 1, IsNan(), IsNan(), IsNan(), 3));
  EXPECT_EQ(output("flag"), stored(in_, "flag"));
  EXPECT_THAT(header(out_), AllOf(HasSubstr("int whole(x)"), HasSubstr("UNLIMITED"),
                                  HasSubstr("y:valid_max"), HasSubstr("y:actual_range")));
  EXPECT_EQ(print("fill", "--y y"), "x,y\n0,0\n1,1\n2,2\n3,3\n4,4\n5,5\n6,6\n");
}

TEST_F(Netcdf, TimesAreDecodedOnlyToPlaceTargets) {
  make(
      R"(dimensions: time = 3; variables: double time(time); time:units = "hours since 2001-02-29 23:00";
    time:calendar = "360_day"; double y(time); y:units = "K"; data: time = 0, 7, 14; y = 0, 7, 14;)");
  convert("resample", "--step 6h");
  EXPECT_THAT(output("time"), ElementsAre(1, 7, 13));
  convert("resample", "--step 6");
  EXPECT_THAT(output("time"), ElementsAre(0, 6, 12));
  EXPECT_EQ(print("resample", "--at 2001-02-30T02:30"), "time,y\n3.5,3.5\n");
  convert("resample", "--at 2 --derivative 1");
  EXPECT_THAT(output("y"), ElementsAre(DoubleNear(1.0 / 3600, 1e-18)));
  EXPECT_THAT(header(out_), HasSubstr("y:units = \"K s-1\""));
  EXPECT_THAT(convert("resample", "--at 2001-01-31", 2).err, HasSubstr("no such day"));
}

TEST_F(Netcdf, ATargetFindsItsSampleDespiteRounding) {
  make(R"(dimensions: x = 3; variables: float x(x); x:units = "days since 2000-01-01"; double y(x);
          data: x = 0.1, 0.4, 0.7; y = 1, 9, 2;)");
  for (const char* targets : {"--step 0.1", "--step 144min"}) {
    convert("resample", targets + std::string(" --max-gap 0.3"));
    EXPECT_THAT(output("x"), ElementsAre(0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7));
    using testing::_;
    EXPECT_THAT(output("y"), ElementsAre(1, Not(IsNan()), _, 9, Not(IsNan()), _, 2));
  }
  EXPECT_EQ(print("resample", "--at 0.1,0.7"), "x,y\n0.1,1\n0.7,2\n");
}

TEST_F(Netcdf, NanosecondsKeepTheirDifferences) {
  make(
      R"(dimensions: t = 2; variables: int64 t(t); t:units = "nanoseconds since 1970-01-01"; double y(t);
          data: t = 1700000000000000001, 1700000000000000005; y = 0, 8;)",
      "nc4");
  convert("resample", "--step 1");
  EXPECT_THAT(output("y"), ElementsAre(0, 2, 4, 6, 8));
  convert("resample", "--step 2ns");
  EXPECT_THAT(output("y"), ElementsAre(2, 6));
  convert("resample", "--at 2023-11-14T22:13:20.000000004,1700000000000000002");
  EXPECT_THAT(output("y"), ElementsAre(6, 2));
}

TEST_F(Netcdf, GroupsStringsAndOtherCoordinatesSurvive) {
  make(R"(dimensions: station = 2; t = 2;
    variables: string station(station); double t(t); float lon(t); lon:units = "degrees_east"; string remark(t);
      string :history = "made"; data: station = "Oslo", "=1+1"; t = 0, 2; lon = 179, -179; remark = "a", "b";
    group: air { variables: float y(station, t); y:coordinates = "lon remark"; y:_DeflateLevel = 3;
      y:_Shuffle = "true"; y:_Fletcher32 = "true"; data: y = 0, 2, 10, 30; })",
       "nc4");
  EXPECT_THAT(convert("resample", "--x t --at 1").err, HasSubstr("'remark'"));
  EXPECT_THAT(output("air/y"), ElementsAre(1, 20));
  EXPECT_THAT(output("lon"), ElementsAre(180));
  EXPECT_THAT(header(out_),
              AllOf(HasSubstr("y:coordinates = \"lon\""), HasSubstr("y:_DeflateLevel = 3"),
                    HasSubstr("y:_Shuffle"), HasSubstr("y:_Fletcher32"), HasSubstr("\\nmade")));
  in_ = out_;
  EXPECT_EQ(print("resample", "--x t --at 1 --select station=Oslo"), "station,t,air/y\nOslo,1,1\n");
}

TEST_F(Netcdf, AnotherCoordinateGoesWhereTheDataGo) {
  make(R"(dimensions: z = 4; variables: double z(z); double y(z); y:coordinates = "lat t";
    double lat(z); double t(z); t:units = "seconds since 2000-01-01";
    data: z = 0, 1, 1, 2; y = 0, 1, 2, 3; lat = 10, 20, 30, 40; t = 0, 5, 5, 10;)");
  convert("resample", "--x z --at 1,3 --duplicates last");
  EXPECT_THAT(output("lat"), ElementsAre(30, IsNan()));
  EXPECT_THAT(output("t"), ElementsAre(5, IsNan()));
  convert("resample", "--x z --at 1,3 --duplicates mean --outside hold");
  EXPECT_THAT(output("lat"), ElementsAre(25, IsNan()));
  EXPECT_THAT(output("t"), ElementsAre(5, 15));
}

TEST_F(Netcdf, FillDropsARangeOnlyIfANewValueMayPassIt) {
  make(R"(dimensions: x = 4; variables: float y(x); y:actual_range = 0.f, 4.f;
    float whole(x); whole:actual_range = 0.f, 3.f; data: y = 0, 4, _, 0; whole = 0, 1, 2, 3;)");
  EXPECT_THAT(convert("fill", "--shape none --timings --validate --backend cpu").err,
              AllOf(HasSubstr("2 series"), HasSubstr("validation passed"), HasSubstr("compute")));
  EXPECT_THAT(header(out_),
              AllOf(Not(HasSubstr("y:actual_range")), HasSubstr("whole:actual_range")));
}

TEST_F(Netcdf, AFailedSeriesIsNamedAndTheOthersAreWritten) {
  make(R"(dimensions: x = 2; lat = 2; variables: float lat(lat); float y(x, lat); float d(x, lat);
          data: lat = 10.1, 20.1; y = 1, 1, 3, -4; d = 0, 0, 0, 0;)");
  EXPECT_THAT(convert("resample", "--x x --y y --at 0.5 --shape positive --validate", 1).err,
              AllOf(HasSubstr("y/lat=20.1"), HasSubstr("x = 1"), HasSubstr("-4")));
  EXPECT_THAT(output("y"), ElementsAre(2, IsNan()));
  EXPECT_THAT(print("fit", "--x x --y y"),
              AllOf(HasSubstr("\"y/lat=10.1\""), HasSubstr("\"y/lat=20.1\"")));
  convert("resample", "--x x --slopes-from d --shape none --at 0.25");
  EXPECT_THAT(output("y"), ElementsAre(1.3125, 0.21875));
}

TEST_F(Netcdf, BadRequestsNameTheirCause) {
  make(
      "dimensions: a = 2; b = 2; variables: float a(a); a:units = \"m\"; float u(a, b); float "
      "v(b); char c(a); data: a = 0, 1;");
  const std::vector<std::pair<std::string, std::string>> cases{
      {"--step 1", "name one of (a, b) with --x"},
      {"--x a --step 1h", "its units are 'm'"},
      {"--x a --step 1e-10", "the limit"},
      {"--x a --step 5 --from 1 --to 2", "no target"},
      {"--x a --y v --step 1", "does not run along"},
      {"--x a --y c --step 1", "does not hold numbers"},
      {"--x a --y nope --step 1", "'nope'"},
      {"--x a --select b=7 --step 1", "from '0' to '1'"},
      {"--x a --by b --step 1", "--by is for text"}};
  for (const auto& [options, cause] : cases)
    EXPECT_THAT(convert("resample", options, 2).err, HasSubstr(cause));
  EXPECT_THAT(scratch_.list(), ElementsAre("in.cdl", "in.nc"));
}

TEST_F(Netcdf, ATruncatedFileIsAnErrorInEveryFormat) {
  for (const char* kind : {"classic", "nc6", "nc5", "nc4"}) {
    for (const char* length : {"3", "UNLIMITED"}) {
      make("dimensions: x = " + std::string(length) +
               "; variables: short x(x); float y(x); y:units = \"K\"; data: x = 1, 2, 3; y = 4, 5, "
               "6;",
           kind);
      EXPECT_EQ(print("resample", "--at 3"), "x,y\n3,6\n");
      const std::string whole = read_file(in_);
      for (const std::size_t size : {whole.size() - 1, whole.size() / 2, std::size_t{9}}) {
        scratch_.write("in.nc", whole.substr(0, size));
        EXPECT_THAT(convert("resample", "--at 3", 2).err,
                    AllOf(HasSubstr("in.nc"), HasSubstr("truncated")))
            << kind << " " << size;
      }
    }
  }
}

TEST_F(Netcdf, ANameThatLooksLikeAnAddressIsALocalPath) {
  make("dimensions: x = 2; variables: float y(x); data: y = 1, 3;");
  // Read as an address, this would be a local Zarr store that does not exist.
  const auto before = std::filesystem::current_path();
  std::filesystem::current_path(scratch_.path(""));
  std::filesystem::create_directory("file:");
  std::filesystem::rename(in_, "file:/in#mode=nczarr,file");
  const Result result =
      run(words("resample file:///in#mode=nczarr,file --at 0.5 -o file:///out.nc"));
  std::filesystem::current_path(before);
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_THAT(stored(scratch_.path("file:/out.nc"), "y"), ElementsAre(2));
}

TEST_F(Netcdf, AFailedWriteLeavesTheInputThatItWouldReplace) {
  for (const char* kind : {"classic", "nc4"}) {
    make("dimensions: x = 2; variables: float y(x); data: y = 1, 3;", kind);
    const std::string before = read_file(in_);
    out_ = in_;
    using std::filesystem::perms;
    std::filesystem::permissions(in_, perms::owner_read | perms::owner_write);
    rlimit limit{};
    getrlimit(RLIMIT_FSIZE, &limit);
    const rlimit small{100'000, limit.rlim_max};
    setrlimit(RLIMIT_FSIZE, &small);
    const Result result = convert("resample", "--points 100000", 2);
    setrlimit(RLIMIT_FSIZE, &limit);
    EXPECT_THAT(result.err, HasSubstr("File too large")) << kind;
    EXPECT_EQ(read_file(in_), before);
    EXPECT_THAT(scratch_.list(), ElementsAre("in.cdl", "in.nc"));
    convert("resample", "--points 3");
    EXPECT_THAT(output("y"), ElementsAre(1, 2, 3));
    EXPECT_EQ(std::filesystem::status(out_).permissions(), perms::owner_read | perms::owner_write);
  }
}

TEST_F(Netcdf, ManySlabsGiveWhatOneDoes) {
  constexpr int side = 700;  // With what each series costs beside its samples, three slabs.
  constexpr std::size_t map = side * side;
  make(
      R"(dimensions: t = 3; a = 700; b = 700; variables: double y(t, a, b); y:_ChunkSizes = 1, 700, 700;
          y:_DeflateLevel = 1; y:_Shuffle = "true"; double z(t, b, a);)",
      "nc4");
  Numbers y(3 * map);
  Numbers z(3 * map);
  for (std::size_t i = 0; i < y.size(); ++i) {
    const std::size_t t = i / map;
    y[i] = static_cast<double>(i % map + 2 * t);
    z[t * map + i % side * side + i % map / side] =
        static_cast<double>(t) - static_cast<double>(i % map / side % 2);
  }
  int file = 0;
  ASSERT_EQ(nc_open(in_.c_str(), NC_WRITE, &file), NC_NOERR);
  ASSERT_EQ(nc_put_var_double(file, 0, y.data()), NC_NOERR);
  ASSERT_EQ(nc_put_var_double(file, 1, z.data()), NC_NOERR);
  ASSERT_EQ(nc_close(file), NC_NOERR);
  convert("resample", "--x z --dim t --at 0.5");
  const Numbers results = output("y");
  ASSERT_EQ(results.size(), map);
  for (std::size_t i = 0; i < map; ++i) ASSERT_EQ(results[i], i + 1 + 2 * (i / side % 2)) << i;
}

}  // namespace
}  // namespace ratspline::test
