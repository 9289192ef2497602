// What can be told from a file's first bytes, before netCDF-C sees it.
#pragma once

#include <filesystem>

namespace ratspline::formats::netcdf {

/// Whether the path is a regular file that starts as a classic or a NetCDF-4 file does.
[[nodiscard]] bool is_netcdf(const std::filesystem::path& path);

/// Throws if a classic file is shorter than its header says, or the header is corrupt. netCDF-C
/// would read the absent part as zeros. Other files pass: HDF5 checks their length itself.
void check_classic_length(const std::filesystem::path& path);

}  // namespace ratspline::formats::netcdf
