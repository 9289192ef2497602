// The cells of a coordinate, which CF calls its bounds, for totals and means.
#pragma once

#include "cli/netcdf/source.hpp"

namespace ratspline::cli {

/// Sets Axis::bounds, starts and ends where x has bounds.
void read_bounds(Source& source);

/// The bounds settle the samples' intervals, but --stamp alone says where results are stamped.
void note_other_stamp(const Source& source, Stamp asked);

/// Warns of each variable whose `cell_methods` contradicts how its values are read.
void warn_of_other_methods(const Source& source, Values values);

/// Says in `cell_methods` what the values are along the axis, unless it says so already.
void describe_cells(nc::Variable& variable, const std::string& axis, Values values);

}  // namespace ratspline::cli
