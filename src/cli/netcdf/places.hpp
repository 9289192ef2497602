// Targets, steps and gaps, as typed, in the units of a NetCDF coordinate.
#pragma once

#include "cli/intervals.hpp"
#include "cli/netcdf/source.hpp"

namespace ratspline::cli {

struct Places {
  Targets targets{};  ///< Integers exactly when the axis has them.
  /// For totals and means, two for each target, typed as they are.
  formats::Positions bounds{};
};

/// The same targets for every series.
[[nodiscard]] Places place_targets(const Request& request, const Source& source);

/// A number, or a time in the axis' calendar.
[[nodiscard]] long double place(const Request& request, const Source& source,
                                std::string_view option, const std::string& text);

/// Request::fit with x_unit and the lengths along x.
[[nodiscard]] FitOptions fit_options(const Request& request, const Source& source);

}  // namespace ratspline::cli
