// Targets, steps and gaps, as typed, in the units of a NetCDF coordinate.
#pragma once

#include "formats/netcdf/source.hpp"
#include "formats/targets.hpp"

namespace ratspline::formats::netcdf {

struct AxisTargets {
  Targets targets{};  ///< Integers exactly when the axis has them.
  /// For totals and means, two for each target, typed as they are.
  Positions bounds{};
};

/// The same targets for every series.
[[nodiscard]] AxisTargets targets_along_axis(const FileRequest& request, const Source& source);

/// A number, or a time in the axis' calendar.
[[nodiscard]] long double read_coordinate(const FileRequest& request, const Source& source,
                                          std::string_view option, const std::string& text);

/// FileRequest::fit with x_unit and the lengths along x.
[[nodiscard]] FitOptions fit_options(const FileRequest& request, const Source& source);

}  // namespace ratspline::formats::netcdf
