// Reads the value of one option. Each throws std::invalid_argument with what it expects.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "cli/request.hpp"
#include "cli/words.hpp"

namespace ratspline::cli {

[[nodiscard]] std::vector<std::string> split_list(std::string_view text);
[[nodiscard]] double to_number(std::string_view text);
[[nodiscard]] Index to_integer(std::string_view text, Index least, Index most);
[[nodiscard]] Line to_line(std::string_view text);
[[nodiscard]] std::string to_scheme(std::string_view text);
[[nodiscard]] char to_delimiter(std::string_view text);
[[nodiscard]] int to_utc_offset(std::string_view text);

/// NAME=V[,V...]
void add_parameter(std::string_view text, FitOptions& options);

/// FIRST:LAST, of which either may be left out.
void set_lines(std::string_view text, formats::TextFormat& format);

template <class Value, std::size_t size>
std::string listed(const Words<Value, size>& words) {
  std::string list;
  for (const auto& word : words) list.append(list.empty() ? "" : ", ").append(word.first);
  return list;
}

template <class Value, std::size_t size>
Value to_choice(std::string_view text, const Words<Value, size>& words) {
  for (const auto& [word, value] : words) {
    if (word == text) return value;
  }
  throw std::invalid_argument("one of " + listed(words));
}

}  // namespace ratspline::cli
