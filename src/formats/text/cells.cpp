#include "formats/text/cells.hpp"

#include <array>
#include <cmath>

#include "axis/number.hpp"
#include "axis/time.hpp"
#include "core/text.hpp"

namespace ratspline::formats {
namespace {

constexpr std::array<std::string_view, 19> usual_missing{
    "na",   "nan", "n/a", "null", "none",    "nil", "-nan", "+nan",   "nat",   "<na>",
    "#n/a", "#na", "#nv", "n.a.", "missing", "\\n", ".",    "\u2013", "\u2014"};

bool repeats_one_of(std::string_view cell, std::string_view characters) {
  return characters.find(cell.front()) != std::string_view::npos &&
         cell.find_first_not_of(cell.front()) == std::string_view::npos;
}

/// Whether a line starts with what a spreadsheet writes for a failed formula, such as #DIV/0!.
bool starts_with_formula_error(std::string_view line) {
  const std::string_view word = line.substr(0, line.find_first_of(",;| \t"));
  if (word.size() < 3 || word.front() != '#') return false;
  const bool shouts = word.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ/0", 1) == word.size() - 1;
  return (shouts && (word.back() == '!' || word.back() == '?')) ||
         core::is_one_of(word, usual_missing);
}

}  // namespace

MissingValues::MissingValues(std::span<const std::string> own) {
  for (const std::string& spelling : own) {
    words_.emplace_back(core::trim(spelling));
    auto number = axis::parse_number(words_.back(), '.');
    if (!number) number = axis::parse_number(words_.back(), ',');
    if (number) numbers_.push_back(*number);
  }
}

bool MissingValues::has(std::string_view cell) const {
  return cell.empty() || core::is_one_of(cell, usual_missing) || repeats_one_of(cell, "-?*/") ||
         core::is_one_of(cell, words_);
}

bool MissingValues::has_among_text(std::string_view cell) const {
  constexpr std::array<std::string_view, 2> states{"none", "nil"};
  return core::is_one_of(cell, states) ? core::is_one_of(cell, words_) : has(cell);
}

Kind kind_of(std::string_view cell, const MissingValues& missing) {
  if (axis::parse_number(cell, '.') || axis::parse_number(cell, ',')) return Kind::number;
  if (missing.has(cell)) return Kind::missing;
  if (axis::is_date(cell)) return Kind::date;
  return axis::parse_clock(cell) ? Kind::clock : Kind::text;
}

bool is_usual_fill_value(double number) {
  constexpr std::array sizes{99.9,   99.99,  999.0,   999.9,   999.99,   6999.0,  7999.0,  8888.0,
                             9999.0, 9999.9, 9999.99, 99999.0, 999999.0, 32767.0, 32768.0, 65535.0};
  const double size = std::abs(number);
  const bool huge = size == 1e20 || size == 1e30 || (size > 9.9e36 && size <= 1e37);
  return huge || number == -99 || std::find(sizes.begin(), sizes.end(), size) != sizes.end();
}

std::string_view uncommented(std::string_view line) {
  const std::string_view text = core::trim(line);
  if (text.empty() || (text.front() != '#' && text.front() != '%' && !text.starts_with("//"))) {
    return line;
  }
  if (starts_with_formula_error(text)) return line;
  return text.substr(std::min(text.find_first_not_of(text.front()), text.size()));
}

}  // namespace ratspline::formats
