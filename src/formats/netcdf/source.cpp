#include "formats/netcdf/source.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "axis/number.hpp"
#include "cf/cell_methods.hpp"
#include "core/text.hpp"
#include "formats/error.hpp"
#include "formats/netcdf/bounds.hpp"
#include "formats/netcdf/choose.hpp"
#include "formats/netcdf/edit.hpp"
#include "formats/netcdf/labels.hpp"
#include "formats/netcdf/series.hpp"

namespace ratspline::formats::netcdf {
namespace {

void select(File& file, std::string_view text) {
  const auto equals = text.find('=');
  if (equals == std::string_view::npos) {
    throw Error("--select {} is not of the form DIMENSION=VALUE", core::quoted(text));
  }
  const std::size_t dimension = find_dimension(file, text.substr(0, equals), "--select");
  file.select(dimension, Labels(file, dimension).find(text.substr(equals + 1)));
}

void read_units(const Attributes& attributes, Axis& axis) {
  axis.units = attributes.text("units");
  axis.seconds = axis::seconds_in(axis.units);
  try {
    axis.seconds = axis.time.emplace(axis.units, attributes.text("calendar")).seconds();
  } catch (const InvalidArgument& error) {
    axis.why_no_time = error.what();  // It matters only once a time is asked for.
  }
}

/// A coordinate of 64-bit integers, if a double cannot hold them all.
std::optional<std::vector<Index>> read_ticks(const Reader& reader, const Box& all) {
  if (reader.encoding().stored() != Stored::i64 || reader.encoding().packed()) return std::nullopt;
  Buffer buffer;
  reader.read(all, Type::i64, buffer);
  const std::span ticks(static_cast<const Index*>(buffer.data()), all.count[0]);
  const bool needed = std::ranges::any_of(
      ticks, [](Index tick) { return tick == missing_tick || std::abs(tick) > Index{1} << 53; });
  return needed ? std::optional(std::vector(ticks.begin(), ticks.end())) : std::nullopt;
}

Positions read_positions(const Source& source, Index length) {
  const auto& terms = source.axis.terms;
  std::vector<double> x(length);
  if (terms.empty()) {
    std::iota(x.begin(), x.end(), 0.0);
    return x;
  }
  const Box all{{0}, {length}};
  if (terms.size() == 1) {
    if (auto ticks = read_ticks({source.file, terms[0]}, all)) return std::move(*ticks);
  }
  Buffer buffer;
  AxisReader(source).read(all, Type::f64, buffer);
  std::copy_n(static_cast<const double*>(buffer.data()), length, x.begin());
  return x;
}

void complete_axis(Source& source) {
  Axis& axis = source.axis;
  const Dimension& dimension = source.schema().dimensions[axis.dimension];
  if (dimension.length == 0 || dimension.length > max_series_length) {
    throw Error("{}: the dimension {} has {} samples; a series may have 1 to {}",
                source.file.name(), core::quoted(dimension.name), dimension.length,
                max_series_length);
  }
  read_units(
      axis.terms.empty() ? Attributes{} : source.schema().variables[axis.terms[0]].attributes,
      axis);
  if (axis.terms.size() == 1)
    axis.precision = Reader(source.file, axis.terms[0]).encoding().precision();
  if (axis.shared()) axis.positions = read_positions(source, dimension.length);
}

void warn_of_other_methods(const Source& source, Values values) {
  for (const Column& column : source.columns) {
    const auto warning =
        cf::method_warning(core::quoted(source.name(column.variable)),
                           for_cf(source.schema().variables[column.variable].attributes),
                           source.axis.name, values, cf::FrontEnd::command);
    if (warning) note("warning: " + *warning);
  }
}

}  // namespace

std::string Source::name(std::size_t variable) const {
  return schema().path(schema().variables[variable].group, schema().variables[variable].name);
}

bool Source::covers(const Variable& variable) const {
  return (is_numeric(variable.type) || variable.type == Stored::string) &&
         std::ranges::all_of(axis.dimensions, [&](std::size_t dimension) {
           return std::ranges::count(variable.dimensions, dimension) == 1;
         });
}

Source open_source(const FileRequest& request) {
  Source source{request, File::open(request.input)};
  if (!request.by.empty()) {
    throw Error("{}: --by is for text; in NetCDF the other dimensions tell the series apart",
                request.input);
  }
  for (const auto& text : request.text.missing) {
    const auto number = axis::parse_number(text);
    if (number) source.missing.push_back(*number);
  }
  for (const auto& text : request.select) select(source.file, text);
  source.axis = choose_axis(request, source.file);
  complete_axis(source);
  source.columns = choose_columns(request, source);
  const bool instant = request.fit.values == Values::instant;
  if (!instant) read_bounds(source);
  if (request.results_at == ResultsAt::targets) {
    warn_of_other_methods(source, request.fit.values);
    if (!instant) note_other_stamp(source, request.fit.stamp);
  }
  return source;
}

}  // namespace ratspline::formats::netcdf
