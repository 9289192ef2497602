// Schemes that pick samples keep the type of integers, flags and strings.
#include "tests/cli/netcdf/dataset.hpp"

namespace ratspline::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

class Carried : public NetcdfTest {
 protected:
  void make_log() {
    make(R"(dimensions: x = 3; variables: double x(x); int count(x);
      byte qc(x); qc:flag_values = 1b, 2b; qc:valid_max = 2b; qc:_FillValue = -1b;
      byte full(x); byte u(x); u:_Unsigned = "true"; uint64 id(x); string state(x);
      data: x = 0, 2, 4; count = 5, _, 7; qc = 1, _, 2; full = -127, 127, 0; u = -1, -2, 3;
        id = 18446744073709551001ULL, _, 9007199254740993ULL; state = "on, hot", "", "off";)",
         "nc4");
  }

  static constexpr auto names = "x,count,qc,full,u,id,state\n";
};

TEST_F(Carried, ResampleKeepsTypesAttributesAndFillValues) {
  make_log();
  convert("resample", "--scheme previous --at 3,4,9 --validate");
  EXPECT_THAT(header(out_), AllOf(HasSubstr("int count(x)"), HasSubstr("byte qc(x)"),
                                  HasSubstr("qc:flag_values"), HasSubstr("qc:valid_max"),
                                  HasSubstr("uint64 id(x)"), HasSubstr("string state(x)")));
  EXPECT_THAT(output("qc"), ElementsAre(1, 2, -1));
  EXPECT_THAT(output("count"), ElementsAre(5, 7, -2147483647));
  // The new fill value is one that no sample has.
  EXPECT_THAT(output("full"), ElementsAre(127, 0, 126));
  EXPECT_THAT(output("u"), ElementsAre(-2, 3, -3));
  const std::string table = std::string(names) +
                            "3,5,1,127,254,18446744073709551001,\"on, hot\"\n"
                            "4,7,2,0,3,9007199254740993,off\n9,,,,,,\n";
  EXPECT_EQ(print("resample", "--scheme previous --at 3,4,9"), table);
  in_ = out_;
  EXPECT_EQ(print("fill", "--scheme previous"), table);
}

TEST_F(Carried, FillKeepsThemToo) {
  make_log();
  EXPECT_THAT(convert("fill", "--scheme previous").err, HasSubstr("4 values filled"));
  EXPECT_THAT(header(out_),
              AllOf(HasSubstr("int count(x)"), testing::Not(HasSubstr("count:_Fill"))));
  in_ = out_;
  EXPECT_EQ(print("resample", "--scheme previous --at 2 --max-gap 1"),
            std::string(names) + "2,5,1,127,254,18446744073709551001,\"on, hot\"\n");
}

TEST_F(Carried, WhatMeansNothingForCodesIsRefusedByName) {
  make_log();
  for (const std::string name : {"state", "id"}) {
    EXPECT_THAT(convert("resample", "--scheme nearest --at 1 --min 0 --y " + name, 2).err,
                AllOf(HasSubstr("'" + name + "'"), HasSubstr("min")));
  }
  convert("resample", "--scheme nearest --at 1 --min 0 --y count");
  EXPECT_THAT(header(out_), HasSubstr("int count(x)"));
  convert("resample", "--scheme nearest --at 1 --precision f32");
  EXPECT_THAT(header(out_), AllOf(HasSubstr("float count(x)"), HasSubstr("string state(x)")));
}

}  // namespace
}  // namespace ratspline::test
