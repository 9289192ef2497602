// Numbers as people write them.
#pragma once

#include <optional>
#include <string_view>

namespace ratspline::axis {

/// Reads a finite number with the given decimal mark, '.' or ','. Thousands may be marked with the
/// other of the two, a space or an apostrophe.
[[nodiscard]] std::optional<double> parse_number(std::string_view text, char decimal = '.');

}  // namespace ratspline::axis
