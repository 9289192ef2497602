// The subcommands on a NetCDF file.
#pragma once

#include <string>

#include "cli/request.hpp"
#include "cli/summary.hpp"

namespace ratspline::cli {

/// By the file's first bytes, not its name.
[[nodiscard]] bool is_netcdf(const std::string& path);

/// Returns the exit status, 0 or 1, or throws.
[[nodiscard]] int run_netcdf(const Request& request, Summary& summary);

}  // namespace ratspline::cli
