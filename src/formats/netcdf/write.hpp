// Results from NetCDF to NetCDF.
#pragma once

#include <memory>

#include "formats/netcdf/source.hpp"
#include "formats/results.hpp"
#include "formats/timings.hpp"

namespace ratspline::formats::netcdf {

/// A stream for each variable that gets new values. The arguments must outlive the writer.
[[nodiscard]] std::unique_ptr<ResultWriter> write_netcdf(const FileRequest& request,
                                                         const Source& source,
                                                         const FitOptions& fit, Timings& timings);

}  // namespace ratspline::formats::netcdf
