// `resample` and `fill` from NetCDF to NetCDF.
#pragma once

#include "cli/netcdf/source.hpp"
#include "cli/summary.hpp"

namespace ratspline::cli {

/// Returns the exit status.
[[nodiscard]] int write_netcdf(const Request& request, const Source& source, Summary& summary);

}  // namespace ratspline::cli
