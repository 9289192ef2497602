// How an option names a column.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace ratspline::formats {

/// The columns that have this name; else the one with this number from 1; else those that have the
/// name, or failing that start with it, in any letter case.
[[nodiscard]] std::vector<std::size_t> match_columns(std::span<const std::string> names,
                                                     std::string_view wanted);

/// Finds a column by its name, its number from 1, or a prefix that is unique whatever the letter
/// case. Otherwise throws an Error that names `source` and `option` and lists the candidates.
[[nodiscard]] std::size_t find_column(std::span<const std::string> names, std::string_view wanted,
                                      std::string_view option, std::string_view source);

}  // namespace ratspline::formats
