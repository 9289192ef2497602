#include "formats/netcdf/labels.hpp"

#include <algorithm>
#include <cmath>

#include "axis/number.hpp"
#include "axis/target_time.hpp"
#include "core/text.hpp"
#include "formats/error.hpp"
#include "formats/netcdf/reader.hpp"

namespace ratspline::formats::netcdf {
namespace {

/// A text variable with one name per place, marked as an identifier or named after the dimension.
bool names_places(const Schema& schema, const Variable& variable, std::size_t dimension) {
  const std::size_t rank = variable.type == Stored::text ? 2 : 1;
  const bool is_text = variable.type == Stored::text || variable.type == Stored::string;
  return is_text && variable.dimensions.size() == rank && variable.dimensions[0] == dimension &&
         (variable.attributes.find("cf_role") != nullptr ||
          variable.name.starts_with(schema.dimensions[dimension].name));
}

}  // namespace

Labels::Labels(const File& file, std::size_t dimension) : file_(&file), dimension_(dimension) {
  const Schema& schema = file.schema();
  for (std::size_t i = 0; i < schema.variables.size() && names_.empty(); ++i) {
    if (names_places(schema, schema.variables[i], dimension)) names_ = file.strings(i);
  }
  if (const auto coordinate = schema.coordinate_of(dimension)) {
    const Index length = schema.dimensions[dimension].length;
    const Reader reader(file, *coordinate);
    Buffer buffer;
    reader.read({{0}, {length}}, Type::f64, buffer);
    const auto* values = static_cast<const double*>(buffer.data());
    coordinates_.assign(values, values + length);
    single_precision_ = reader.encoding().stored() == Stored::f32;
  }
}

std::string Labels::operator[](Index position) const {
  if (!names_.empty()) return names_[position];
  if (coordinates_.empty()) return std::to_string(file_->origin(dimension_) + position);
  const double value = coordinates_[position];
  return single_precision_ ? fmt::format("{}", static_cast<float>(value))
                           : fmt::format("{}", value);
}

/// NaN if the text is neither a number nor a time of this dimension.
double Labels::coordinate_of(std::string_view text) const {
  if (const auto number = axis::parse_number(text)) return *number;
  const auto time = axis::parse_target_time(text);
  const auto coordinate = file_->schema().coordinate_of(dimension_);
  if (!time || !coordinate) return NAN;
  const Attributes& attributes = file_->schema().variables[*coordinate].attributes;
  try {
    const axis::TimeUnits units(attributes.text("units"), attributes.text("calendar"));
    return static_cast<double>(units.place(*time).value_or(NAN));
  } catch (const InvalidArgument&) {
    return NAN;
  }
}

Index Labels::find(std::string_view text) const {
  const Dimension& dimension = file_->schema().dimensions[dimension_];
  if (const auto name = std::ranges::find(names_, text); name != names_.end())
    return name - names_.begin();
  const double wanted = coordinate_of(text);
  const auto at = [&](Index i) {
    return coordinates_.empty() ? static_cast<double>(i) : coordinates_[i];
  };
  Index nearest = -1;
  double distance = INFINITY;
  double widest = 0;
  for (Index i = 0; i < dimension.length; ++i) {
    if (i > 0) widest = std::fmax(widest, std::abs(at(i) - at(i - 1)));
    if (std::abs(at(i) - wanted) < distance) distance = std::abs(at(nearest = i) - wanted);
  }
  // Beyond the ends the nearest place is no answer: -100 is not near longitudes 0 to 358.
  if (distance <= widest / 2 + 1e-6 * std::abs(wanted)) return nearest;
  if (dimension.length == 0)
    throw Error("{}: {} is empty", file_->name(), core::quoted(dimension.name));
  throw Error("{}: --select finds no {} along {}, which runs from {} to {}", file_->name(),
              core::quoted(text), core::quoted(dimension.name), core::quoted((*this)[0]),
              core::quoted((*this)[dimension.length - 1]));
}

SeriesNames::SeriesNames(const Source& source, std::size_t variable)
    : source_(&source), variable_(variable) {}

std::vector<std::string> SeriesNames::dimensions() const {
  std::vector<std::string> names;
  for (const auto dimension : source_->schema().variables[variable_].dimensions) {
    if (dimension != source_->axis.dimension)
      names.push_back(source_->schema().dimensions[dimension].name);
  }
  return names;
}

std::vector<std::string> SeriesNames::labels(const Box& box, Index series) {
  const Variable& variable = source_->schema().variables[variable_];
  const std::size_t along = *variable.axis_of(source_->axis.dimension);
  Extents across = box.count;
  across[along] = 1;
  const Extents position = unravel(series, across);
  std::vector<std::string> result;
  for (std::size_t axis = 0; axis < position.size(); ++axis) {
    if (axis == along) continue;
    const std::size_t dimension = variable.dimensions[axis];
    const Labels& labels = labels_.try_emplace(dimension, source_->file, dimension).first->second;
    result.push_back(labels[box.start[axis] + position[axis]]);
  }
  return result;
}

std::string SeriesNames::name(const Box& box, Index series) {
  std::string result = source_->name(variable_);
  const auto names = dimensions();
  const auto places = labels(box, series);
  for (std::size_t i = 0; i < names.size(); ++i)
    result.append("/").append(names[i]).append("=").append(places[i]);
  return result;
}

}  // namespace ratspline::formats::netcdf
