#include "formats/columns.hpp"

#include <gtest/gtest.h>

namespace ratspline::formats {
namespace {

TEST(Columns, ByNameNumberOrPrefix) {
  const std::vector<std::string> names{"temp", "Temp max", "1", "Wind"};
  using Found = std::vector<std::size_t>;
  EXPECT_EQ(match_columns(names, "TEMP"), Found{0});
  EXPECT_EQ(match_columns(names, "temp_m"), Found{1});
  EXPECT_EQ(match_columns(names, "1"), Found{2});
  EXPECT_EQ(match_columns(names, "4"), Found{3});
  EXPECT_EQ(match_columns(names, "te"), (Found{0, 1}));
  EXPECT_EQ(match_columns(names, "0"), Found{});
  EXPECT_EQ(match_columns(names, "5"), Found{});
}

}  // namespace
}  // namespace ratspline::formats
