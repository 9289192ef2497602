// Splits text into records and cells.
#pragma once

#include <array>
#include <optional>
#include <ratspline/views.hpp>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/text.hpp"

namespace ratspline::formats {

struct Dialect {
  char delimiter = ',';  ///< ' ' stands for any run of spaces and tabs.
  /// Where spaces separate cells: the column whose date and time are nevertheless one cell.
  std::optional<std::size_t> two_word_column{};
};

struct Cell {
  std::string_view text{};  ///< Without its quotes and padding; it points into the file's text.
  bool quoted = false;

  /// The text, with doubled quotes made single.
  [[nodiscard]] std::string unescaped() const;
};

/// A record is a line, or several where a quoted cell holds line ends.
class Records {
 public:
  /// The records that start in [begin, end) of the text.
  Records(std::string_view text, std::size_t begin, std::size_t end, const Dialect& dialect);

  /// Moves to the next record, if there is one.
  bool next();

  /// At least one, and at most one more than max_columns.
  [[nodiscard]] std::span<const Cell> cells() const { return cells_; }

  /// The record without its line end.
  [[nodiscard]] std::string_view raw() const { return raw_; }

  /// Where in the text this record starts, and where the next one does.
  [[nodiscard]] std::size_t start() const { return raw_.data() - text_.data(); }
  [[nodiscard]] std::size_t position() const { return at_; }

  /// The lines from `begin` to this record, and to the next one.
  [[nodiscard]] Index lines_before() const { return lines_before_; }
  [[nodiscard]] Index lines_read() const { return lines_read_; }

  /// Whether a cell opens a quote and does not close it. It is then read as if it had none.
  [[nodiscard]] bool open_quote() const { return open_quote_; }

  /// Whether all cells are empty.
  [[nodiscard]] bool blank() const;

 private:
  [[nodiscard]] std::size_t skip_padding(std::size_t at) const;
  [[nodiscard]] std::size_t cell_end(std::size_t at) const;
  [[nodiscard]] bool ends_line(std::size_t at) const;
  std::optional<Cell> read_quoted();
  Cell read_plain();

  std::string_view text_;
  std::size_t at_;
  std::size_t end_;
  Dialect dialect_;
  std::array<bool, 256> ends_cell_{};
  std::vector<Cell> cells_;
  std::string_view raw_;
  Index lines_before_ = 0;
  Index lines_read_ = 0;
  bool open_quote_ = false;
};

/// The start of the line after the one that holds `position`, or the end of the text.
[[nodiscard]] std::size_t next_line(std::string_view text, std::size_t position);

/// How many lines end in the text: LF, CR LF and CR count once each.
[[nodiscard]] Index count_line_ends(std::string_view text);

}  // namespace ratspline::formats
