// Tables as people save them.
#include "formats/text/reader.hpp"

#include <gmock/gmock.h>

#include "formats/text/gzip.hpp"
#include "formats/text/limits.hpp"

namespace ratspline::formats {
namespace {

using testing::HasSubstr;
using namespace std::string_literals;

/// The series as "name: x=y x=y; ", then the notes; or the error.
std::string read(const std::string& bytes, const TextFormat& format = {}, const Wanted& wanted = {},
                 bool with_notes = false) {
  try {
    TextSource source = make_source("f", bytes, format.encoding);
    const Batch batch = read_text(source, format, wanted).batch;
    std::string text;
    for (Index series = 0; series < batch.size(); ++series) {
      text += batch.name(series) + ":";
      for (Index i = 0; i < batch.offsets[series + 1] - batch.offsets[series]; ++i) {
        const auto x = [&](const auto& all) { return Coordinate(all[batch.x_start(series) + i]); };
        text += fmt::format(" {}={}", batch.format(std::visit(x, batch.x)),
                            std::get<0>(batch.y)[batch.offsets[series] + i]);
      }
      text += ";";
    }
    for (const std::string& note : source.notes) text += with_notes ? note : "";
    return text;
  } catch (const Error& error) {
    return error.what();
  }
}

// clang-format off
TEST(Reader, EveryFormGivesTheCleanResult) {
  const std::string clean = "x,y\n1,1.5\n2,nan\n3,-1234.5\n";
  const std::vector<std::string> forms{
      clean, "\xef\xbb\xbf" + clean, gzip(clean), gzip(clean.substr(0, 7)) + gzip(clean.substr(7)),
      encode(clean, {"UTF-16LE", "\xff\xfe"}), encode(clean, {"UTF-16BE", "\xfe\xff"}),
      encode(clean, {"UTF-16LE"}), encode(clean, {"UTF-32LE", "\xff\xfe\0\0"s}),
      "x,y\r\n1,1.5\r\n2,\r\n3,-1234.5", "x,y\r1,1.5\r2,NA\r3,-1234.5\r\x1a",
      "x;y\n1;1,5\n2;---\n3;-1.234,5\n", "x\ty\n1\t1,5\n2\t\n3\t-1 234,5\n",
      "x|y\n1|1.5\n2|null\n3|-1234.5\n", "  x   y\n  1   1.5\n  2   ?\n  3 -1234.5  \n",
      "x y\n1 1,5\n2 N/A\n3 -1234,5\n", "x, y\n1, 1.5\n2, #N/A\n3, -1234.5\n",
      "\"x\",\"y\"\n\"1\",\"1.5\"\n\"2\",\"\"\n\"3\",\"-1,234.5\"\n",
      "x,y\n1,\"1,5\"\n2,\n3,\"-1234,5\"\n", "sep=;\nx;y\n1;1.5\n2;\n3;-1234.5\n",
      "x,y,\n1,1.5,\n2,,\n3,-1234.5,\n,,\n,,\n", "Report of 2024\n\n" + clean, "Report,\n,\n" + clean,
      "Station,Berlin\nHeight,34\n\n" + clean, "Station:,Berlin\n" + clean, "# a, b\n# 1,2\n" + clean,
      "x,y\ns,mm\n1,1.5\n\n# 1.5,9\n2,NA\n-----\n3,-1234.5\n", "# x y\n1 1.5\n2 nan\n3 -1234.5\n",
      "x y\n-----\n1,1.5\n2,\n3,-1234.5\n%END%\n", clean + "Total,-1233\n\nSource: a logger\n",
      clean + "3 rows selected\n", "x,y\n1,1.5\nx,y\n2,\n3,-1234.5\n",
      "x,y,note\n1,1.5,\"a\n2,9,\"\"b\"\"\"\n2,,5\" pipe\n3,-1234.5,\"last\nline\"\n",
      "x,y,note\n1,1.5\n2,,down\n3,-1234.5\n",
  };
  for (const std::string& form : forms) EXPECT_EQ(read(form), "y: 1=1.5 2=nan 3=-1234.5;") << form;
}

TEST(Reader, EveryFormOfTimesGivesTheCleanResult) {
  for (const char* form : {
           "t,y\n2024-03-04 06:00,1\n2024-03-04 18:00,2\n2024-03-14 00:00,3\n",
           "t,y\n04/03/2024 06:00,1\n04/03/2024 18:00,2\n14/03/2024,3\n",
           "t,y\n3/4/24 6:00 AM,1\n3/4/24 6:00 PM,2\n3/13/24 24:00,3\n",
           "t;y\n04.03.24 06:00;1\n04.03.24 18:00;2\n14.03.24 00:00;3\n",
           "d,c,y\n2024-03-04,06:00,1\n2024-03-04,18:00,2\n2024-03-13,24:00,3\n",
           "t y\n2024-03-04 06:00 1\n2024-03-04 18:00 2\n2024-03-14 00:00 3\n",
           "t,y\n\"Mar 4, 2024 6 AM\",1\n\"Mar 4, 2024 6 PM\",2\n\"Mar 14, 2024\",3\n"}) {
    EXPECT_EQ(read(form), "y: 2024-03-04T06:00:00=1 2024-03-04T18:00:00=2 2024-03-14T00:00:00=3;") << form;
  }
}

TEST(Reader, Headers) {
  EXPECT_EQ(read("1,2\n3,4\n"), "column2: 1=2 3=4;");
  EXPECT_EQ(read("depth,1990,2000\n1,2,3\n"), "1990: 1=2;2000: 1=3;");
  EXPECT_EQ(read("x,850,top\n1,2,\n"), "850: 1=2;top: 1=nan;");
  EXPECT_EQ(read(",0\n1,2\n3,4\n"), "0: 1=2 3=4;");
  EXPECT_EQ(read("x,\xb0" "C\n1,2\n"), "\u00b0C: 1=2;");
  EXPECT_EQ(read("x,\xc4\n1,2\n", {.encoding = "windows-1251"}), "\u0414: 1=2;");
  EXPECT_EQ(read("\"x\" \"y\"\n\"1\" 5 6\n", {}, {.x = {"x"}, .y = {"y"}}), "y: 5=6;");
  EXPECT_EQ(read("s,x,y\nA,1,2\n#2,1,3\n# note\n", {}, {.by = {"s"}}), "A: 1=2;#2: 1=3;");
  EXPECT_EQ(read("s,x,y\nmax,1,2\nmin,1,0\nmax,2,3\nTotal,4,5\n", {}, {.by = {"s"}}), "max: 1=2 2=3;min: 1=0;");
}

TEST(Reader, EachColumnKeepsItsDecimalMark) {
  EXPECT_EQ(read("x;a;b;c;d\n1;1,5;2.5;3,25;1.234\n"), "a: 1=1.5;b: 1=2.5;c: 1=3.25;d: 1=1234;");
}

TEST(Reader, OptionsSettleEveryGuess) {
  EXPECT_EQ(read("0,1\n2,3\n", {.header_line = 1}), "1: 2=3;");
  EXPECT_EQ(read("a,b\n2,3\n", {.header_line = 0}), "column2: 2=3;");
  EXPECT_EQ(read("x,y\n1,1\n2,2\n3,oops\n", {.first_line = 3, .last_line = 3}), "y: 2=2;");
  EXPECT_EQ(read("x:y\n1:2\n", {.delimiter = ':'}), "y: 1=2;");
  EXPECT_EQ(read("x\ty\n1\t1,234\n", {.decimal = '.'}), "y: 1=1234;");
  EXPECT_EQ(read("x,y\n0,0\n1,M\n2,5\n", {.missing = {"M", "0"}}), "y: 0=nan 1=nan 2=5;");
  EXPECT_EQ(read("t,y\n03/04/2024,1\n", {.dates = {axis::DateOrder::mdy}}), "y: 2024-03-04T00:00:00=1;");
  EXPECT_EQ(read("DD/MM/YYYY,y\n03/04/2024,1\n"), "y: 2024-04-03T00:00:00=1;");
  EXPECT_EQ(read("t,y\n2024-03-04 01:00,1\n", {.utc_offset = 3600}), "y: 2024-03-04T00:00:00Z=1;");
}

TEST(Reader, BadAndAmbiguousFilesAreNamed) {
  const std::string packed = gzip("x,y\n1,2\n3,4\n");
  const std::vector<std::pair<std::string, const char*>> files{
      {"", "f: the file is empty"},
      {"x,y\n", "no rows of data"},
      {"y\n1\n2\n", "two columns"},
      {"x,y\n1,2\n2,abc\n3,4\n", "f: line 3, column 2 ('y'): 'abc' is not a number"},
      {"x,y\n1,abc\n2,3\n3,4\n", "line 2, column 2"},
      {"x,y\n1,2\n2,3\n3,abc\n", "line 4, column 2"},
      {"x,y\nabc,2\n2,3\n3,4\n", "line 2, column 1"},
      {"x,y\n1,2\n2,3\nabc,4\n", "line 4, column 1"},
      {"x,y\n1,2\n#DIV/0!,3\n3,4\n", "line 3, column 1"},
      {"x,y\n1,2\n2,inf\n", "'inf' is not a number"},
      {"x,y\n1,2 mm\n2,3 mm\n", "'2 mm' is not a number"},
      {"x;y\n1;1,5\n2;2,5\n3;3.5\n", "--decimal"},
      {"x\ty\n1\t1,234\n2\t2,345\n", "--decimal"},
      {"x;y\n1;987\n2;1.013\n", "--decimal"},
      {"x,y\n1,1,5\n2,2,5\n", "line 1 has 2 names but line 2 has 3 cells"},
      {"x,y\n1,1\n2,2,5\n3,3\n", "line 3 has 3 cells"},
      {"x,y,z\n1,1,1\n2,2,2\n3,3", "truncated"},
      {"t,y\n2024-03-04,1\n2024-0", "truncated"},
      {"x,y,n\n1,1,a\n2,2,\"b\n3,3,c\n", "line 3 opens a quote"},
      {"t,y\n03/04/2024,1\n04/04/2024,2\n", "--date-order"},
      {"t,y\n24-03-04,1\n24-03-05,2\n", "--date-order"},
      {"t,y\n13/04/2024,1\n04/14/2024,2\n", "line 3"},
      {"t,y\n2023-02-28,1\n2023-02-29,2\n", "'2023-02-29' is not a valid date"},
      {"t,y\n2024-03-04T01:00Z,1\n2024-03-04T02:00,2\n", "--utc-offset"},
      {"x,y\n1,2\n\0\0\0\0"s, "line 3 holds a zero byte"},
      {"\xff\xfex\0,\0y"s, "not valid UTF-16LE"},
      {packed.substr(0, packed.size() - 5), "truncated"},
      {packed.substr(0, packed.size() - 5) + "wrong", "corrupt"},
      {gzip(std::string(max_line_bytes + 1, '1')), "longer than the limit"},
      {"1,2" + std::string(max_columns, ','), "more columns than the limit"},
  };
  for (const auto& [file, message] : files) EXPECT_THAT(read(file), HasSubstr(message)) << file.substr(0, 80);
}
// clang-format on

TEST(Reader, WarnsOfFillValuesButNotOfData) {
  EXPECT_THAT(read("x,y\n1,2\n2,-999.0\n", {}, {}, true), HasSubstr("--missing -999"));
  EXPECT_THAT(read("x,y\n1,2\n2,999.9\n", {}, {}, true), HasSubstr("--missing 999.9"));
  EXPECT_EQ(read("x,p\n1,999.8\n2,999.9\n", {}, {}, true), "p: 1=999.8 2=999.9;");
}

TEST(Reader, ChunksKeepOrderLinesAndQuotes) {
  std::string text = "s,x,y,note\n";
  constexpr int rows = 60'000;
  for (int i = 0; i < rows; ++i) text += fmt::format("s{},{},{},\"a\n0,0,0,b\n\"\n", i % 3, i, -i);
  TextSource source = make_source("f", text, "");
  const Batch batch = read_text(source, {}, {.by = {"s"}}).batch;
  ASSERT_EQ(batch.offsets, (std::vector<Index>{0, rows / 3, 2 * rows / 3, rows}));
  for (Index i = 0; i < rows; ++i) {
    const Index at = batch.offsets[i % 3] + i / 3;
    ASSERT_EQ(std::get<0>(batch.x)[at], i);
    ASSERT_EQ(std::get<0>(batch.y)[at], -i);
    ASSERT_EQ(batch.lines[at], 2 + 3 * i);
  }
  EXPECT_THAT(read(text + "s0,1,oops,\n", {}, {.by = {"s"}}), HasSubstr("line 180002, column 3"));
}

}  // namespace
}  // namespace ratspline::formats
