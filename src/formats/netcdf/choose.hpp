// From the names on the command line to a file's variables and dimensions.
#pragma once

#include "formats/netcdf/source.hpp"

namespace ratspline::formats::netcdf {

[[nodiscard]] std::size_t find_dimension(const File& file, std::string_view name,
                                         std::string_view option);

/// Sets the axis' name, terms and dimensions.
[[nodiscard]] Axis choose_axis(const FileRequest& request, const File& file);

[[nodiscard]] std::vector<Column> choose_columns(const FileRequest& request, const Source& source);

}  // namespace ratspline::formats::netcdf
