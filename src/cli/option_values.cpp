#include "cli/option_values.hpp"

#include <fmt/format.h>

#include <cmath>
#include <ratspline/system.hpp>

#include "axis/number.hpp"
#include "core/text.hpp"

namespace ratspline::cli {

std::vector<std::string> split_list(std::string_view text) {
  std::vector<std::string> items;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(',', start), text.size());
    items.emplace_back(core::trim(text.substr(start, end - start)));
    start = end + 1;
  }
  return items;
}

double to_number(std::string_view text) {
  const auto number = axis::parse_number(text);
  if (!number || text.find(',') != std::string_view::npos) {
    throw std::invalid_argument("a finite number, such as -1.5");
  }
  return *number;
}

Index to_integer(std::string_view text, Index least, Index most) {
  const auto number = axis::parse_number(text);
  if (!number || *number != std::floor(*number) || *number < static_cast<double>(least) ||
      *number > static_cast<double>(most)) {
    throw std::invalid_argument(fmt::format("a whole number from {} to {}", least, most));
  }
  return static_cast<Index>(*number);
}

Line to_line(std::string_view text) {
  const std::vector<std::string> parts = split_list(text);
  if (parts.size() != 2) throw std::invalid_argument("M,C for the line M*x + C");
  return {to_number(parts[0]), to_number(parts[1])};
}

std::string to_scheme(std::string_view text) {
  const std::vector<std::string_view> names = schemes();
  if (std::find(names.begin(), names.end(), text) != names.end()) return std::string(text);
  throw std::invalid_argument(fmt::format("one of {}", fmt::join(names, ", ")));
}

char to_delimiter(std::string_view text) {
  if (text == "tab" || text == "\\t") return '\t';
  if (text == "space") return ' ';
  if (text.size() == 1 && text.find_first_of("\"\r\n") == std::string_view::npos) return text[0];
  throw std::invalid_argument("one character, tab or space");
}

int to_utc_offset(std::string_view text) {
  if (const auto offset = axis::parse_utc_offset(text)) return *offset;
  throw std::invalid_argument("an offset such as +01:00, or Z");
}

void add_parameter(std::string_view text, FitOptions& options) {
  const std::size_t equals = text.find('=');
  if (equals == 0 || equals >= text.size() - 1) throw std::invalid_argument("NAME=V[,V...]");
  const std::vector<std::string> items = split_list(text.substr(equals + 1));
  Parameter value = items.front();
  if (items.size() > 1) {
    std::vector<double> numbers(items.size());
    std::transform(items.begin(), items.end(), numbers.begin(), to_number);
    value = std::move(numbers);
  } else if (const auto number = axis::parse_number(items.front())) {
    value = *number;
  }
  if (!options.parameters.emplace(text.substr(0, equals), std::move(value)).second) {
    throw std::invalid_argument("each name only once");
  }
}

void set_lines(std::string_view text, formats::TextFormat& format) {
  constexpr Index most = Index{1} << 40;
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos) throw std::invalid_argument("FIRST:LAST, FIRST: or :LAST");
  if (colon > 0) format.first_line = to_integer(text.substr(0, colon), 1, most);
  if (colon + 1 < text.size()) {
    format.last_line = to_integer(text.substr(colon + 1), format.first_line.value_or(1), most);
  }
}

}  // namespace ratspline::cli
