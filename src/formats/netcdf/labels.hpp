// What the places along a dimension are called, and so the series.
#pragma once

#include <map>

#include "formats/netcdf/source.hpp"

namespace ratspline::formats::netcdf {

/// Station names where the file has them, else coordinates, else positions from 0.
class Labels {
 public:
  Labels(const File& file, std::size_t dimension);

  [[nodiscard]] std::string operator[](Index position) const;

  /// The place with this name, or the one whose coordinate is nearest to this number or time.
  [[nodiscard]] Index find(std::string_view text) const;

 private:
  [[nodiscard]] double coordinate_of(std::string_view text) const;

  const File* file_;
  std::size_t dimension_;
  std::vector<std::string> names_;
  std::vector<double> coordinates_;
  bool single_precision_ = false;
};

/// Names a variable's series by their places along its other dimensions.
class SeriesNames {
 public:
  SeriesNames(const Source& source, std::size_t variable);

  /// The names of the other dimensions.
  [[nodiscard]] std::vector<std::string> dimensions() const;

  /// One label per other dimension, for the nth series of a box.
  [[nodiscard]] std::vector<std::string> labels(const Box& box, Index series);

  /// Such as "T/lat=40/lon=20".
  [[nodiscard]] std::string name(const Box& box, Index series);

 private:
  const Source* source_;
  std::size_t variable_;
  std::map<std::size_t, Labels> labels_;  // Read when first needed.
};

}  // namespace ratspline::formats::netcdf
