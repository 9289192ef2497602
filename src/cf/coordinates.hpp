// The new axis, and the other coordinates that run along it and so have to follow it.
#pragma once

#include <ratspline/options.hpp>
#include <ratspline/views.hpp>

#include "cf/roles.hpp"

namespace ratspline::cf {

/// How another coordinate is taken to the targets. It takes the options about the axis, and
/// otherwise the default curve, which is monotone: the job's shapes and bounds are meant for the
/// data.
struct Following {
  Duplicates duplicates = Duplicates::first;
  Outside outside = Outside::missing;
  bool unwraps = false;  ///< Whether unwrap_longitudes() comes first.
};

/// The options are the data's. `along_time` says that x is a time or a duration.
[[nodiscard]] Following following(const Variable& coordinate, bool along_time,
                                  const FitOptions& fit, const EvaluateOptions& evaluate);

/// Lets each row go on past 180 degrees, so that no result lies on the far side of the globe.
void unwrap_longitudes(const MutableView& degrees);

/// Those of a coordinate, or of its bounds, at new places. Its `bounds` are then the caller's to
/// name.
[[nodiscard]] Attributes coordinate_attributes(Attributes attributes);

/// Those of x once it holds the targets. `was_field` says that it had a row for each column.
[[nodiscard]] Attributes axis_attributes(Attributes attributes, bool was_field);

}  // namespace ratspline::cf
