// Which columns of a table are x, the values and the keys.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/carrying.hpp"
#include "formats/text/table.hpp"

namespace ratspline::formats {

/// The columns as the user names them. Empty lists ask for the defaults.
struct Wanted {
  std::vector<std::string> x{};  ///< One, or a date and a time of day.
  std::vector<std::string> y{};
  std::vector<std::string> by{};
  std::vector<std::string> slopes{};     ///< None, or one per y.
  bool times = false;                    ///< Read integers such as 20240304 as times.
  std::vector<axis::Instant> targets{};  ///< Times that the ticks of x must also reach.
  Type precision = Type::f64;
  bool prefers_times = false;  ///< As `times`, but only if the first rows all are valid dates.
  Carrying carrying = Carrying::none;
};

/// How a column of values is read. Each way takes all that the one before it takes.
enum class ReadAs : std::uint8_t {
  numbers,
  digits,  ///< Codes for numbers, among which a whole one keeps its spelling.
  text,    ///< Codes for the cells as they are.
};

/// Columns counted from 0.
struct Selection {
  std::size_t x = 0;
  std::optional<std::size_t> clock{};
  Kind x_kind = Kind::number;
  std::vector<std::size_t> y{};
  std::vector<std::size_t> by{};
  std::vector<std::size_t> slopes{};
  std::vector<ReadAs> read_as{};  ///< One per y.

  /// All of these columns.
  [[nodiscard]] std::vector<std::size_t> all() const;
};

/// A column that is asked for by a name in another row of the header takes that name.
[[nodiscard]] Selection select_columns(Table& table, const Wanted& wanted,
                                       std::vector<std::string>& notes);

}  // namespace ratspline::formats
