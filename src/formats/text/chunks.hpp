// Parses the rows of a table, a chunk of the text per task.
#pragma once

#include <string>
#include <vector>

#include "formats/code_book.hpp"
#include "formats/text/selection.hpp"

namespace ratspline::formats {

/// How the cells are spelled.
struct Conventions {
  std::string decimals{};  ///< A mark for each column.
  axis::DateFormat dates{};
  std::optional<int> utc_offset{};
  Type precision = Type::f64;
  Carrying carrying = Carrying::none;
};

/// The rows of one stretch of the text.
struct Chunk {
  struct Row {
    axis::Instant time{};  ///< x is one of these two.
    double number = 0;
    std::int32_t line = 0;   ///< From 0 at the chunk's start.
    std::int32_t group = 0;  ///< Among the chunk's own keys.
  };

  std::vector<Row> rows{};
  std::vector<double> values{};     ///< Row by row: the y columns, then the slopes.
  std::vector<std::string> keys{};  ///< A group's `by` cells, each followed by a zero byte.
  std::vector<Index> sizes{};       ///< The rows in each group.
  /// Under carrying, one per y column: the chunk's own codes, and how the column must be read for
  /// the chunk's cells to survive. If that is not how it was read, its values are of no use.
  std::vector<CodeBook> code_books{};
  std::vector<ReadAs> needs{};
  Index lines = 0;
  Index rows_without_x = 0;  ///< Rows with values but no x, which are left out.
  /// Where in the text the first time with an offset from UTC is, and the first without one.
  std::optional<std::size_t> first_zoned{};
  std::optional<std::size_t> first_local{};
};

/// Throws the error of the earliest bad row.
[[nodiscard]] std::vector<Chunk> parse_chunks(const Table& table, const Selection& selection,
                                              const Conventions& conventions);

}  // namespace ratspline::formats
