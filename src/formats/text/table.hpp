// Where the table lies in a text file, and what its columns are.
#pragma once

#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "formats/error.hpp"
#include "formats/text/format.hpp"
#include "formats/text/header.hpp"
#include "formats/text/source.hpp"

namespace ratspline::formats {

/// It points into its TextSource.
struct Table {
  std::string_view source{};  ///< The file's name.
  std::string_view text{};
  MissingValues missing;
  Dialect dialect{};
  std::size_t begin = 0;  ///< The rows of data start in [begin, end) of the text.
  std::size_t end = 0;
  std::vector<Kind> kinds{};     ///< One per column.
  Names names{};                 ///< One per column; "column3" where the file has none.
  std::vector<Names> headers{};  ///< The rows of names as they are in the file.
  std::unordered_set<std::string_view> preamble{};

  [[nodiscard]] Records records() const { return {text, begin, end, dialect}; }

  /// Whether a record among the data is a comment or empty.
  [[nodiscard]] bool skips(const Records& record) const;

  /// Whether it is a line of dashes, or the header again, as in files that were joined.
  [[nodiscard]] bool is_divider(const Records& record) const;

  /// The line, from 1, that holds a position of the text.
  [[nodiscard]] Index line_at(std::size_t position) const {
    return 1 + count_line_ends(text.substr(0, position));
  }

  /// An error that names the file, the record's line and the column, and goes on with `cause`.
  [[nodiscard]] Error error(const Records& record, std::size_t column,
                            std::string_view cause) const;
};

/// Tells titles, names, units, data and footers apart. Adds to the source's notes.
[[nodiscard]] Table find_table(TextSource& source, const TextFormat& format);

}  // namespace ratspline::formats
