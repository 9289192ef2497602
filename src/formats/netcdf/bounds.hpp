// The cells of a coordinate, which CF calls its bounds, for totals and means.
#pragma once

#include "formats/netcdf/source.hpp"

namespace ratspline::formats::netcdf {

/// Sets Axis::bounds, starts and ends where x has bounds.
void read_bounds(Source& source);

/// The bounds settle the samples' intervals, but --stamp alone says where results are stamped.
void note_other_stamp(const Source& source, Stamp asked);

}  // namespace ratspline::formats::netcdf
