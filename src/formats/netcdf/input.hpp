// NetCDF as a file format.
#pragma once

#include "formats/file_format.hpp"

namespace ratspline::formats::netcdf {

extern const FileFormat netcdf_format;

}  // namespace ratspline::formats::netcdf
