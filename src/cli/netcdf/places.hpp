// Targets, steps and gaps, as typed, in the units of a NetCDF coordinate.
#pragma once

#include "cli/netcdf/source.hpp"

namespace ratspline::cli {

struct Targets {
  io::Positions positions{};  ///< Integers exactly when the axis has them.
  /// A target and a sample this near each other, relative to their size and at most `farthest`,
  /// differ by rounding alone, as 0.1 and its f32 do.
  double rounding = 0;
  double farthest = 0;

  /// The points, each moved onto an anchor where there is one that near.
  [[nodiscard]] io::Positions snap(io::Positions points, const io::Positions& anchors) const;
};

/// The same targets for every series.
[[nodiscard]] Targets place_targets(const Request& request, const Source& source);

/// A number, or a time in the axis' calendar.
[[nodiscard]] long double place(const Request& request, const Source& source,
                                std::string_view option, const std::string& text);

/// Request::fit with x_unit and max_gap.
[[nodiscard]] FitOptions fit_options(const Request& request, const Source& source);

}  // namespace ratspline::cli
