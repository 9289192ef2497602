// The first rows of a file, from which its form is worked out.
#pragma once

#include <string_view>
#include <vector>

#include "formats/text/cells.hpp"
#include "formats/text/records.hpp"

namespace ratspline::formats {

struct SampleRow {
  std::size_t start = 0;  ///< In the text.
  std::vector<Cell> cells{};
  std::vector<Kind> kinds{};
};

[[nodiscard]] SampleRow classify(const Records& record, const MissingValues& missing);

struct Sample {
  Dialect dialect{};
  std::vector<SampleRow> rows{};  ///< Without blank lines and comments.
  std::size_t width = 0;          ///< The usual number of cells in a row of data; 0 if none is.
  std::vector<Kind> columns{};    ///< What most rows of that width hold in each column.
};

/// Samples [begin, end) of the text. Without a dialect it takes the delimiter under which the most
/// text reads as numbers and times.
[[nodiscard]] Sample take_sample(std::string_view text, std::size_t begin, std::size_t end,
                                 const std::optional<Dialect>& dialect,
                                 const MissingValues& missing);

}  // namespace ratspline::formats
