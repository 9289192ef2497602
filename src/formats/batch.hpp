// Named series in memory: what a reader gives, and what the text writer takes.
#pragma once

#include <memory>
#include <optional>
#include <ratspline/views.hpp>
#include <string>
#include <variant>
#include <vector>

#include "axis/positions.hpp"
#include "axis/time.hpp"
#include "formats/code_book.hpp"

namespace ratspline::formats {

using axis::Positions;
using Reals = std::variant<std::vector<double>, std::vector<float>>;

[[nodiscard]] View view_of(const Positions& positions);

/// The same, but no row at all if it is empty.
[[nodiscard]] View optional_view_of(const Positions& positions);

[[nodiscard]] MutableView view_of(Reals& values, const Layout& layout);

/// A table's rows in groups. Each group has one series per value column, all with the same x.
/// Series `group * columns() + column` spans [offsets[series], offsets[series + 1]) of y.
struct Batch {
  std::string source{};                          ///< The file, as messages name it.
  std::vector<std::string> key_names{};          ///< What tells the groups apart; may be empty.
  std::vector<std::vector<std::string>> keys{};  ///< Per group, one text per key name.
  std::string x_name{};
  std::vector<std::string> value_names{};
  std::optional<axis::TimeAxis> time{};  ///< Set exactly when x holds integers.

  std::vector<Index> offsets{0};
  bool shared_x = false;  ///< x is one row for all series; otherwise it is laid out as y is.
  Positions x{};
  Reals y{};
  Reals slopes{};      ///< Empty, or typed and laid out as y is.
  Positions starts{};  ///< Empty, or like a shared x: the intervals of totals or means.
  Positions ends{};
  std::vector<Index> lines{};  ///< Empty, or laid out as x is: each sample's line in the file.
  /// Empty, or one per column: null where y holds numbers, and not codes.
  std::vector<std::shared_ptr<const CodeBook>> code_books{};

  [[nodiscard]] Index groups() const { return std::ssize(keys); }
  [[nodiscard]] Index columns() const { return std::ssize(value_names); }
  [[nodiscard]] Index size() const { return groups() * columns(); }

  [[nodiscard]] const CodeBook* code_book(Index column) const {
    return code_books.empty() ? nullptr : code_books[column].get();
  }

  /// Where a series starts in x and in lines.
  [[nodiscard]] Index x_start(Index series) const { return shared_x ? 0 : offsets[series]; }

  /// Views of all series, or of the series [first, last).
  [[nodiscard]] Samples samples() const { return samples(0, size()); }
  [[nodiscard]] Samples samples(Index first, Index last) const;

  /// "EWR", "humid" or "EWR/humid": the keys, and the column unless the keys say it all.
  [[nodiscard]] std::string name(Index series) const;

  /// An x as a number that round-trips, or as an ISO 8601 time.
  [[nodiscard]] std::string format(const Coordinate& position) const;

  /// A sample's value, for a message.
  [[nodiscard]] std::string format_value(Index series, Index sample) const;
};

}  // namespace ratspline::formats
