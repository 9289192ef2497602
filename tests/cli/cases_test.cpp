// Small inputs and the exact output or message that each must give.
#include "tests/cli/case.hpp"

namespace ratspline::test {
namespace {

using testing::HasSubstr;

constexpr auto line = "x,y\n0,1\n1,3\n2,5\n";
constexpr auto hours = "time,y\n2024-03-04T00:00,0\n2024-03-04T01:00,3600\n";

// clang-format off
TEST(Resample, AwkwardInputs) {
  check({
      {"rounding at a zero", "resample - --shape positive --at 6", "x,y\n0,0\n3,2.9\n6,0\n", "x,y\n6,0\n"},
      {"dry spell", "resample - --shape positive --at 2.5", "x,y\n0,9\n1,4\n2,0\n3,0\n4,6\n", "x,y\n2.5,0\n"},
      {"one empty series", "resample - --at 0.5", "x,a,b\n0,1,NaN\n1,3,NaN\n2,5,NaN\n", "x,a,b\n0.5,2,\n", 0, {"1 empty"}},
      {"beside a hole", "resample - --at 1", "x,y\n0,NaN\n1,7\n2,9\n", "x,y\n1,7\n"},
      {"a fill value", "resample - --at 0.5 --missing -999", "x,y\n0,280\n1,-999.0\n2,284\n", "x,y\n0.5,281\n"},
      {"one level twice", "resample - --at 925", "x,y\n1000,20\n850,10\n850,10\n700,0\n", "x,y\n925,15\n"},
      {"one x, two values", "resample - --at 0.5", "x,y\n0,0\n1,1\n1,5\n2,6\n", "x,y\n0.5,\n", 1, {"lines 3 and 4", "--duplicates"}},
      {"first", "resample - --at 1 --duplicates first", "x,y\n0,0\n1,1\n1,5\n", "x,y\n1,1\n"},
      {"last", "resample - --at 1 --duplicates last", "x,y\n0,0\n1,1\n1,5\n", "x,y\n1,5\n"},
      {"mean", "resample - --at 1 --duplicates mean", "x,y\n0,0\n1,1\n1,5\n", "x,y\n1,3\n"},
      {"each its own x", "resample - --by s --at 150", "s,x,y\na,0,10\nb,100,9\na,100,8\nb,300,5\na,200,6\nb,500,1\n", "s,x,y\na,150,7\nb,150,8\n"},
      {"others survive", "resample - --by s --max 5 --at 1", "s,x,y\na,0,1\na,1,7\nb,0,1\nb,1,2\n", "s,x,y\na,1,\nb,1,2\n", 1, {"series 'a', line 3", "x = 1, value 7", "1 failed"}},
  });
}

TEST(Resample, Targets) {
  check({
      {"decimal step", "resample - --step 0.1", "x,y\n0.1,5\n0.3,5\n", "x,y\n0.1,5\n0.2,5\n0.3,5\n"},
      {"step across 0", "resample - --step 1", "x,y\n-1.5,5\n1.5,5\n", "x,y\n-1,5\n0,5\n1,5\n"},
      {"step within each series", "resample - --by s --step 2", "s,x,a,b\np,0,1,2\np,3,1,2\nq,3,3,4\nq,4,3,4\nq,6,,\n", "s,x,a,b\np,0,1,2\np,2,1,2\nq,4,3,4\n"},
      {"range", "resample - --step 1 --from 1.5 --to 3", line, "x,y\n2,5\n3,\n"},
      {"points", "resample - --points 5", line, "x,y\n0,1\n0.5,2\n1,3\n1.5,4\n2,5\n"},
      {"own order", "resample - --at 2,-1 --at 0", line, "x,y\n2,5\n-1,\n0,1\n"},
      {"hold", "resample - --at -1,3 --outside hold", line, "x,y\n-1,1\n3,5\n"},
      {"linear", "resample - --at -1,3 --outside linear --min 0", line, "x,y\n-1,0\n3,7\n"},
      {"error", "resample - --at 1,3 --outside error", line, "x,y\n1,\n3,\n", 1, {"x = 3"}},
      {"derivative", "resample - --at 0.5 --derivative 1", line, "x,y\n0.5,2\n"},
      {"gap", "resample - --at 0.5,2 --max-gap 1", "x,y\n0,1\n1,3\n3,5\n", "x,y\n0.5,2\n2,\n"},
      {"given slopes", "resample - --at 1 --derivative 1 --slopes-from d", "x,y,d\n0,0,1\n1,1,0.5\n2,2,1\n", "x,y\n1,0.5\n"},
      {"f32", "resample - --at 0 --precision f32", "x,y\n0,0.123456789\n1,1\n", "x,y\n0,0.12345679\n"},
      {"reference", "resample - --at 0.5 --backend reference", line, "x,y\n0.5,2\n", 0, {"on reference"}},
      {"validate", "resample - --at 0.5 --validate --timings --backend cpu", line, "x,y\n0.5,2\n", 0, {"validation passed", "points a second", "path: ", "on cpu"}},
      {"no whole interval", "resample - --values totals --step 5", "x,y\n1,1\n2,2\n", "x,y\n", 0, {"whole interval"}},
      {"none in range", "resample - --step 5", "x,y\n1,1\n2,2\n", "x,y\n", 0, {"no target"}},
  });
}

TEST(Resample, Times) {
  check({
      {"per second", "resample - --at 2024-03-04T00:30 --derivative 1", hours, "time,y\n2024-03-04T00:30:00,1\n"},
      {"offsets", "resample - --step 1h", "t,y\n2024-03-31T01:00+01:00,1\n2024-03-31T03:00+02:00,2\n", "t,y\n2024-03-31T00:00:00Z,1\n2024-03-31T01:00:00Z,2\n"},
      {"a year as an end", "resample - --step d --from 2024", "t,y\n2023-12-31,1\n2024-01-01,3\n", "t,y\n2024-01-01T00:00:00,3\n"},
      {"a count is no year", "resample - --at 86400", hours, "", 2, {"is not a time"}},
      {"a month is no step", "resample - --step 1M", hours, "", 2, {"no fixed length"}},
      {"each group has its own rounding", "resample - --by s --step 0.1", "s,x,y\na,0.3,1\nb,0.30000000000000004,2\nc,0.29999999999999993,3\n", "s,x,y\na,0.3,1\nb,0.3,2\nc,0.3,3\n"},
      {"nanoseconds", "resample - --step 1ns", "t,y\n2024-03-04T00:00:00,1\n2024-03-04T00:00:00.000000002,3\n", "t,y\n2024-03-04T00:00:00.000000000,1\n2024-03-04T00:00:00.000000001,2\n2024-03-04T00:00:00.000000002,3\n"},
      {"before 1678", "resample - --step 1d", "t,y\n1500-01-01,1\n1500-01-03,3\n", "t,y\n1500-01-01T00:00:00,1\n1500-01-02T00:00:00,2\n1500-01-03T00:00:00,3\n"},
      {"a far target", "resample - --at 2500-01-01 --outside hold", hours, "time,y\n2500-01-01T00:00:00,3600\n"},
      {"compact as times", "resample - --step 1d", "d,y\n20240229,1\n20240301,3\n", "d,y\n2024-02-29T00:00:00,1\n2024-03-01T00:00:00,3\n"},
      {"compact as numbers", "resample - --at 20240265", "d,y\n20240229,1\n20240301,3\n", "d,y\n20240265,2\n"},
      {"a gap of exactly the limit", "resample - --at 2024-03-04T00:30 --max-gap 1h", hours, "time,y\n2024-03-04T00:30:00,1800\n"},
      {"a longer gap", "resample - --at 2024-03-04T00:30 --max-gap 59min", hours, "time,y\n2024-03-04T00:30:00,\n"},
  });
}

TEST(Reading, NoGuessIsSilent) {
  constexpr auto compact = "d;y\n2024013122;1.0\n2024013123;-999\n2024020100;3.0\n";
  check({
      {"a wider table below", "resample - --step 1h", "t,y\n2024-01-01 00:00,1\n2024-01-01 01:00,2\nt,y,z\n2024-01-01 02:00,3,1\n2024-01-01 03:00,3,1\n2024-01-01 04:00,3,1\n", "", 2, {"line 2 looks like data", "--lines"}},
      {"a narrower table below", "resample - --at 1", "x,y,z\n0,1,1\nx,y\n1,2\n2,3\n3,4\n", "", 2, {"line 2 looks like data"}},
      {"one table chosen", "resample - --at 1 --header 3", "x,y,z\n0,1,1\nx,y\n1,2\n2,3\n3,4\n", "x,y\n1,2\n"},
      {"a position above", "resample - --at 1", "lat,lon,m\n5,1,3\nx,y\n1,2\n2,3\n3,4\n", "x,y\n1,2\n", 0, {"line 2", "left out"}},
      {"compact dates in fill", "fill - --missing -999", compact, "d;y\n2024013122;1.0\n2024013123;2\n2024020100;3.0\n"},
      {"integers in fill", "fill -", "n,y\n20240130,1\n20240131,\n20240132,3\n", "n,y\n20240130,1\n20240131,2\n20240132,3\n", 0, {"read as numbers"}},
      {"compact dates as numbers", "resample - --points 3", "d,y\n20240229,1\n20240301,3\n", "d,y\n20240229,1\n20240265,2\n20240301,3\n", 0, {"--date-order ymd"}},
      {"compact dates by option", "resample - --points 3 --date-order ymd", "d,y\n20240229,1\n20240301,3\n", "d,y\n2024-02-29T00:00:00,1\n2024-02-29T12:00:00,2\n2024-03-01T00:00:00,3\n"},
      {"a point among commas", "resample - --at 1", "x,y,z\n0,1.250,\"1,5\"\n1,2.125,\"2,5\"\n", "x,y,z\n1,2.125,2.5\n"},
      {"a point among tabs", "resample - --at 1 --y y", "x\ty\tz\n0\t1.250\t1,5\n1\t2.125\t2,5\n", "x,y\n1,2125\n", 0, {"for thousands", "--decimal ."}},
      {"midnight", "resample - --at 00:00", "t,y\n22:00,1\n23:00,2\n00:00,3\n01:00,4\n", "t,y\n1970-01-01T00:00:00,3\n", 0, {"midnight in line 4"}},
      {"a target's order", "resample - --at 02/03/2024", "t,y\n01/03/2024,1\n13/03/2024,2\n", "", 2, {"--date-order"}},
      {"a zone's name", "resample - --step 1h", "t,y\n2024-01-01 00:00 EST,1\n2024-01-01 01:00 EST,2\n", "", 2, {"names a time zone", "--utc-offset"}},
      {"one cell", "resample - --at 1", "x,y\n0,1\n1\n2,3\n", "", 2, {"has 1 cell where"}},
      {"no PNG", "plot - -o /no/such.PNG", line, "", 2, {"only SVG"}},
      {"no NetCDF", "fill - -o /no/such.nc4", line, "", 2, {"only NetCDF"}},
  });
}

TEST(Reading, ALatePointAmongCommasIsDecimal) {
  std::string input = "x,y,z\n";
  for (int i = 0; i < 1500; ++i) input += std::to_string(i) + ",1,\"1,5\"\n";
  EXPECT_EQ(run(words("resample - --at 1500"), input + "1500,2.125,\"1,5\"\n").out, "x,y,z\n1500,2.125,1.5\n");
}

TEST(Resample, AnEmptyRowClosesTheLastMonth) {
  const auto rows = split_rows(run(words("resample - --values totals --stamp start --step 1d --to 2024-02-29"), "t,y\n2024-01-01,31\n2024-02-01,29\n2024-03-01,\n").out);
  ASSERT_EQ(rows.size(), 61);
  for (std::size_t i = 1; i < rows.size(); ++i) EXPECT_NEAR(std::stod(rows[i].at(1)), 1, 1e-12);
}

TEST(Resample, NamesStayTextInASpreadsheet) {
  check({{"formulas", "resample - --by 1 --at 0", "@s,x,\"=A(1,\"\"b\"\")\"\n+cmd,0,1\n-5,0,2\n", "'@s,x,\"'=A(1,\"\"b\"\")\"\n'+cmd,0,1\n-5,0,2\n"}});
}

TEST(Fill, ChangesOnlyTheHoles) {
  check({
      {"long gaps", "fill - --max-gap 2", "x,y\n0,0\n1,NaN\n2,2\n3,NaN\n4,NaN\n5,NaN\n6,6\n", "x,y\n0,0\n1,1\n2,2\n3,NaN\n4,NaN\n5,NaN\n6,6\n", 0, {"1 value filled, 3 left"}},
      {"a missing tail", "fill -", "x,y\n0,6\n1,4\n2,2\n3,NaN\n4,\n", "x,y\n0,6\n1,4\n2,2\n3,NaN\n4,\n"},
      {"hold", "fill - --outside hold --validate", "x,y\n0,6\n1,4\n2,", "x,y\n0,6\n1,4\n2,4", 0, {"validation passed"}},
      {"all else as it was", "fill - --y y", "\xef\xbb\xbfTitle\r\nx;y;z\r\n2; 2,00;\r\n# note\r\n1; --- ;\r\n0;\"1,0\";7\r\nTotal;3;7\r\n", "\xef\xbb\xbfTitle\r\nx;y;z\r\n2; 2,00;\r\n# note\r\n1; 1,5 ;\r\n0;\"1,0\";7\r\nTotal;3;7\r\n"},
      {"code page", "fill -", "x,\xb0\n0,1\n1,\n2,3\n", "x,\xb0\n0,1\n1,2\n2,3\n"},
      {"decimal comma among commas", "fill -", "x,y\n0,\"0,5\"\n1,\n2,\"2,5\"\n", "x,y\n0,\"0,5\"\n1,\"1,5\"\n2,\"2,5\"\n"},
      {"a cell of two lines", "fill - --by s", "s,x,y\n\"a\nb\",0,1\nc,0,0\n\"a\nb\",1,NA\n\"a\nb\",2,3\n", "s,x,y\n\"a\nb\",0,1\nc,0,0\n\"a\nb\",1,2\n\"a\nb\",2,3\n"},
      {"a failed series", "fill - --min 0", "x,a,b\n0,-1,1\n1,,\n2,3,3\n", "x,a,b\n0,-1,1\n1,,2\n2,3,3\n", 1},
  });
}

TEST(FitAndVerify, ListEverySeries) {
  check({
      {"fit", "fit - --shape none --param margin=0", "t,\"a\"\"\",b\n2024-03-04,0,\n2024-03-05,86400,\n",
       "{\"series\": [\n"
       R"({"name":"a\"","status":"ok","x":["2024-03-04T00:00:00","2024-03-05T00:00:00"],"y":[0.0,86400.0],"slopes":[1.0,1.0],"parameters":{"alpha":[1.0],"beta":[1.0],"gamma":[0.0]},"less_smooth_knots":0},)" "\n"
       R"({"name":"b","status":"empty","x":[],"y":[],"slopes":[],"parameters":{"alpha":[],"beta":[],"gamma":[]},"less_smooth_knots":0})" "\n]}\n"},
      {"proved", "verify - --by s --validate", "s,x,a,b\np,0,1,2\np,1,2,3\n", "p/a: proved\np/b: proved\n", 0, {"2 proved", "validation passed"}},
      {"json", "verify - --json", line, "{\"series\": [\n" R"({"name":"y","status":"ok","verdict":"proved"})" "\n]}\n"},
  });
}

TEST(BadInput, IsRefusedWithItsCause) {
  const std::vector<std::pair<const char*, const char*>> refusals{
      {"", "subcommand"},
      {"resample /no/such.csv --at 1", "cannot read /no/such.csv"},
      {"resample / --at 1", "directory"},
      {"resample - --at 1 -o /no/such/out.csv", "cannot write /no/such/out.csv"},
      {"resample - --at 1 --y z", "--y 'z' is no column; the columns are 1 'x', 2 'y'"},
      {"resample - --at 1 --y x", "used twice"},
      {"resample -", "needs targets"},
      {"resample - --at 1 --step 1", "--step and --at"},
      {"resample - --at 1 --from 0", "--from and --to go with"},
      {"resample - --step 1 --from 2 --to 1", "lies after"},
      {"resample - --step 0", "--step '0' is not greater than 0"},
      {"resample - --step -1", "not greater than 0"},
      {"resample - --step 1e-12", "2e+12 points"},
      {"resample - --step 1e-320", "points"},
      {"resample - --points 1e12", "--points"},
      {"resample - --step 1h", "holds numbers"},
      {"resample - --at 1,,2", "not a number"},
      {"resample - --at 1 --min nan", "--min 'nan': expected a finite number"},
      {"resample - --at 1 --min 2 --max 1", "min"},
      {"resample - --at 1 --min 0 --min 1", "--min"},
      {"resample - --at 1 --shape round", "one of positive, monotone"},
      {"resample - --at 1 --scheme septic", "one of cubic"},
      {"resample - --at 1 --scheme cubic --scheme quintic", "only plot"},
      {"resample - --at 1 --scheme quartic --shape convex", "convex"},
      {"resample - --at 1 --param alpha=1,2,3", "alpha"},
      {"resample - --at 1 --param zeta=1", "zeta"},
      {"resample - --at 1 --param alpha", "NAME=V"},
      {"resample - --at 1 --above 1", "M,C"},
      {"resample - --at 1 --slopes pchip --slopes-from y", "only one of"},
      {"resample - --at 1 --dim x", "NetCDF"},
      {"resample - --at 1 --frobnicate", "--frobnicate"},
      {"fill - --step 1", "--step"},
  };
  // clang-format on
  for (const auto& [command, message] : refusals) {
    check({{command, command, line, "", 2, {message}}});
  }
  check({{"no unit", "resample - --step 10", hours, "", 2, {"not a duration"}},
         {"absurd", "resample - --step 1ns", hours, "", 2, {"3.6e+12 points"}}});
}

double value_at(const std::string& options, const char* input) {
  const Result result = run(words("resample - " + options), input);
  EXPECT_EQ(result.status, 0) << result.err;
  return std::stod(split_rows(result.out).at(1).at(1));
}

TEST(Resample, KnownValues) {
  for (const std::string scheme :
       {"cubic", "quartic", "quartic-linear", "quadratic-linear", "quintic"}) {
    EXPECT_DOUBLE_EQ(value_at("--at 3 --scheme " + scheme, "x,y\n2,10\n6,18\n"), 12) << scheme;
  }
  EXPECT_NEAR(value_at("--at 0.5 --slopes pchip", "x,y\n0,0\n1,1\n2,-9\n"), 0.875, 16 * 0x1p-52);
  EXPECT_DOUBLE_EQ(
      value_at("--at 1.5 --slopes pchip", "x,y\n0,0\n1,1e200\n2,3e200\n3,4e200\n4,8e200\n"), 2e200);
}

TEST(Resample, SamplesOffTheGrid) {
  const auto rows = split_rows(run(words("resample - --step 5min"),
                                   "t,y\n2024-03-04 00:00,0\n2024-03-04 00:07,7\n"
                                   "2024-03-04 00:14,14\n2024-03-04 00:21,21\n")
                                   .out);
  ASSERT_EQ(rows.size(), 6);
  for (int i = 0; i < 5; ++i) {
    EXPECT_EQ(std::stoi(rows[i + 1][0].substr(14)), 5 * i);
    EXPECT_DOUBLE_EQ(std::stod(rows[i + 1][1]), 5 * i);
  }
}

TEST(Resample, TargetsFromAFile) {
  const Scratch scratch;
  for (const char* list :
       {"0.5\n2\n", "# mine\r\nlevel\r\n0.5\r\n\r\n2", "id,x\n7,0.5\n8,2\n", "0.5,2",
        "sep=,\nx\n0.5\n2\n", "Run 7, levels\n\nid;x\n-;hPa\n7;0.5\n8;2\n"}) {
    const Result result =
        run(words("resample - --x x --at-file") + Words{scratch.write("at", list)}, line);
    EXPECT_EQ(result.out, "x,y\n0.5,2\n2,5\n") << list << result.err;
  }
  for (const char* list :
       {"x\n#DIV/0!\n2\n", "x\nNaN\n2\n", "x\ninf\n2\n", "x\nabout 1\n2\n", "1\nx\n2\n"}) {
    EXPECT_THAT(run(words("resample - --at-file") + Words{scratch.write("at", list)}, line).err,
                HasSubstr("line 2"))
        << list;
  }
  EXPECT_THAT(
      run(words("resample - --at-file") + Words{scratch.write("at", "x\nm\n1\n")}, line).err,
      HasSubstr("the targets start in line 3"));
  const Words command = words("resample - --at-file") + Words{scratch.write("at", "0,5\n1,5\n")};
  EXPECT_THAT(run(command, line).err, HasSubstr("--decimal"));
  EXPECT_EQ(run(command + words("--decimal ,"), line).out, "x,y\n0.5,2\n1.5,4\n");
}

TEST(Verify, FindsWhereAnOrdinarySplineGoesNegative) {
  const Result result =
      run(words("verify - --shape none --check positive"), "x,y\n0,9\n1,4\n2,0\n3,0\n4,6\n");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, testing::MatchesRegex(
                              "y: violated\n  positive fails in interval 2: x = 2\\..*value -0.*"));
}

TEST(Verify, NamesTheDipInACounter) {
  const Result result =
      run(words("verify - --shape increasing --json"), "x,y\n0,5\n1,5.2\n2,5.1\n3,5.3\n");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, testing::AllOf(HasSubstr(R"("status":"invalid")"),
                                         HasSubstr("lines 3 and 4"), HasSubstr("5.1")));
}

TEST(Help, HasExamplesAndInfoDescribesTheMachine) {
  EXPECT_THAT(run({"--help"}).out, HasSubstr("ratspline resample weather.csv"));
  EXPECT_THAT(run({"verify", "--help"}).out, HasSubstr("--check-min"));
  EXPECT_THAT(run({"info"}).out, HasSubstr("vector instructions: "));
}

TEST(Backend, CudaNeverFallsBackSilently) {
  const bool has_gpu = run({"info"}).out.find("GPU 0") != std::string::npos;
  const Result result = run(words("resample - --at 1 --backend cuda"), line);
  EXPECT_EQ(result.status, has_gpu ? 0 : 2);
  EXPECT_EQ(result.out, has_gpu ? "x,y\n1,3\n" : "");
}

}  // namespace
}  // namespace ratspline::test
