#include "cf/coordinates.hpp"

#include <cmath>
#include <utility>

#include "cf/results.hpp"

namespace ratspline::cf {
namespace {

bool is_longitude(const Attributes& attributes) {
  const std::string units = text_of(attributes, "units");
  const std::string name = text_of(attributes, "standard_name");
  if (!units.starts_with("degree")) return units.empty() && name == "longitude";
  return units.ends_with("east") || units.ends_with('E') || name == "longitude" ||
         name == "grid_longitude";
}

template <class T>
void unwrap_rows(T* degrees, const Layout& rows) {
  for (Index row = 0; row < rows.count(); ++row) {
    T last = NAN;
    for (Index i = 0; i < rows.length(row); ++i) {
      T& value = degrees[rows.start(row) + i * rows.stride()];
      if (!std::isfinite(value)) continue;
      if (std::abs(value - last) > 180) value -= 360 * std::round((value - last) / 360);
      last = value;
    }
  }
}

}  // namespace

Following following(const Variable& coordinate, bool along_time, const FitOptions& fit,
                    const EvaluateOptions& evaluate) {
  // A clock runs on beside another, and a result beyond the samples needs a time. Any other value
  // out there would be made up.
  const bool results_beyond =
      fit.values != Values::instant || fit.period || evaluate.outside != Outside::missing;
  const bool runs_on = is_time(coordinate) && (along_time || results_beyond);
  // At a repeated x, the coordinate is that of the samples which the data take.
  return {.duplicates = fit.duplicates == Duplicates::error ? Duplicates::first : fit.duplicates,
          .outside = runs_on ? Outside::linear : Outside::missing,
          .unwraps = is_longitude(coordinate.attributes)};
}

void unwrap_longitudes(const MutableView& degrees) {
  if (degrees.type() == Type::f32)
    unwrap_rows(static_cast<float*>(degrees.data()), degrees.layout());
  if (degrees.type() == Type::f64)
    unwrap_rows(static_cast<double*>(degrees.data()), degrees.layout());
}

Attributes coordinate_attributes(Attributes attributes) {
  erase(attributes, {"bounds", "climatology"});
  return without_valid_range(without_statistics(std::move(attributes)));
}

Attributes axis_attributes(Attributes attributes, bool was_field) {
  if (was_field)
    erase(attributes, {"coordinates", "cell_methods", "cell_measures", "grid_mapping"});
  return coordinate_attributes(std::move(attributes));
}

}  // namespace ratspline::cf
