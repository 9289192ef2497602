// Reads the value of one option. Each throws std::invalid_argument with what it expects.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "cli/request.hpp"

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

}  // namespace ratspline::cli
