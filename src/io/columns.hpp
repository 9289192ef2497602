// How an option names a column.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace ratspline::io {

/// Finds a column by its name, its number from 1, or a prefix that is unique whatever the letter
/// case. Otherwise throws an Error that names `source` and `option` and lists the candidates.
[[nodiscard]] std::size_t find_column(std::span<const std::string> names, std::string_view wanted,
                                      std::string_view option, std::string_view source);

}  // namespace ratspline::io
