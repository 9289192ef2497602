// `resample` and `fill` from NetCDF to NetCDF.
#pragma once

#include "cli/summary.hpp"
#include "formats/netcdf/source.hpp"

namespace ratspline::cli {

namespace nc = formats::netcdf;
using nc::Source;

/// Returns the exit status.
[[nodiscard]] int write_netcdf(const Request& request, const Source& source, Summary& summary);

}  // namespace ratspline::cli
