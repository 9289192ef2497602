// Schemes that pick samples carry text and whole numbers through a table.
#include <gmock/gmock.h>

#include "tests/cli/run.hpp"

namespace ratspline::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

constexpr auto device_log =
    "t,status,count,level\n"
    "0,none,9007199254740993,1.50\n"
    "2,\"on, \"\"hot\"\"\",-9223372036854775807,\n"
    "4,NA,,3\n"
    "6,off,18446744073709551615,4\n";

std::string printed(const std::string& line, const std::string& input) {
  const Result result = run(words(line), input);
  EXPECT_EQ(result.status, 0) << result.err;
  return result.out;
}

TEST(Carrying, ResampleTakesEveryColumn) {
  EXPECT_EQ(printed("resample - --scheme previous --at 1,5,6,7 --validate", device_log),
            "t,status,count,level\n"
            "1,none,9007199254740993,1.5\n"
            "5,\"on, \"\"hot\"\"\",-9223372036854775807,3\n"
            "6,off,18446744073709551615,4\n"
            "7,,,\n");
  EXPECT_EQ(
      printed("resample - --scheme nearest --y status --at 0.9,5 --precision f32", device_log),
      "t,status\n0.9,none\n5,off\n");
}

TEST(Carrying, FillQuotesWhatItPutsIntoACell) {
  EXPECT_THAT(printed("fill - --scheme previous", device_log),
              HasSubstr("\n4,\"on, \"\"hot\"\"\",-9223372036854775807,3\n"));
  EXPECT_EQ(
      printed("fill - --scheme previous --outside hold", "t;id;v\n0;007;1,5\n1;0,5;2,5\n2;;\n"),
      "t;id;v\n0;007;1,5\n1;0,5;2,5\n2;0,5;2,5\n");
}

TEST(Carrying, ARowMeansTheSameWhereverItStands) {
  std::string table = "t,code,id\n";
  for (int i = 0; i < 100'000; ++i) {
    table += std::to_string(i) + ",0,n" + std::to_string(i % 70'000) + "\n";
  }
  const Result result =
      run(words("resample - --scheme previous --at 5,69999,70005,100000"), table + "100000,E4,z\n");
  EXPECT_EQ(result.out, "t,code,id\n5,0,n5\n69999,0,n69999\n70005,0,n5\n100000,E4,z\n");
  EXPECT_THAT(result.err, HasSubstr("'code' has text among its numbers"));
}

TEST(Carrying, EqualTextsMergeAndOthersAreNamed) {
  EXPECT_EQ(printed("resample - --scheme previous --at 1", "t,s,v\n0,a,1\n0,a,1\n2,b,1\n"),
            "t,s,v\n1,a,1\n");
  const Result result =
      run(words("resample - --scheme previous --at 1"), "t,s,v\n0,a,1\n0,b,1\n2,b,1\n");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, AllOf(HasSubstr("'a'"), HasSubstr("'b'"), HasSubstr("--duplicates")));
}

TEST(Carrying, WhatMeansNothingForCodesIsRefusedByName) {
  for (const std::string option :
       {"min 0", "derivative 1", "duplicates mean", "repair", "smooth 3", "circular 360"}) {
    for (const std::string column : {"status", "count"}) {
      std::string line = "resample - --scheme previous --at 1 --y " + column;
      line += " --" + option;
      const Result result = run(words(line), device_log);
      EXPECT_EQ(result.status, 2) << option;
      EXPECT_THAT(result.err, AllOf(HasSubstr(column), HasSubstr(words(option)[0])));
    }
  }
  // Bounds are for numbers, so by default the text is left out, as under any other scheme.
  EXPECT_EQ(printed("resample - --scheme previous --min 0 --at 1", "t,s,v\n0,a,01\n2,b,2\n"),
            "t,v\n1,1\n");
}

}  // namespace
}  // namespace ratspline::test
