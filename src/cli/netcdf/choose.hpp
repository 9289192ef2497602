// From the names on the command line to a file's variables and dimensions.
#pragma once

#include "cli/netcdf/source.hpp"

namespace ratspline::cli {

[[nodiscard]] std::size_t find_dimension(const nc::File& file, std::string_view name,
                                         std::string_view option);

/// Sets the axis' name, terms and dimensions.
[[nodiscard]] Axis choose_axis(const Request& request, const nc::File& file);

[[nodiscard]] std::vector<Column> choose_columns(const Request& request, const Source& source);

}  // namespace ratspline::cli
