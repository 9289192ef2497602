// What a cell holds.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace ratspline::formats {

enum class Kind : std::uint8_t {
  missing,
  number,
  date,   ///< With or without a time of day.
  clock,  ///< A time of day alone.
  text,
};

constexpr bool is_value(Kind kind) { return kind != Kind::missing && kind != Kind::text; }

/// The usual spellings of a missing value, and the user's own.
class MissingValues {
 public:
  explicit MissingValues(std::span<const std::string> own);

  /// For a cell that is no number.
  [[nodiscard]] bool has(std::string_view cell) const;

  /// The same in a column of text, where "none" is more likely a state than a hole.
  [[nodiscard]] bool has_among_text(std::string_view cell) const;

  /// For a number, however it was spelled: -999 is also -999.0.
  [[nodiscard]] bool has(double number) const {
    for (const double missing : numbers_) {
      if (number == missing) return true;
    }
    return false;
  }

 private:
  std::vector<std::string> words_;
  std::vector<double> numbers_;
};

/// What the cell could be, under any decimal mark and date order.
[[nodiscard]] Kind kind_of(std::string_view cell, const MissingValues& missing);

/// Whether loggers and models write this number for a missing value.
[[nodiscard]] bool is_usual_fill_value(double number);

/// The text after the comment mark that a line starts with; the whole line if it has none.
[[nodiscard]] std::string_view uncommented(std::string_view line);

[[nodiscard]] inline bool is_comment(std::string_view line) {
  return uncommented(line).size() < line.size();
}

}  // namespace ratspline::formats
