#include "formats/netcdf/choose.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "core/text.hpp"
#include "formats/carrying.hpp"
#include "formats/columns.hpp"
#include "formats/error.hpp"
#include "formats/netcdf/codes.hpp"
#include "formats/netcdf/edit.hpp"

namespace ratspline::formats::netcdf {
namespace {

using Indices = std::vector<std::size_t>;

template <class Named>
std::vector<std::string> paths(const Schema& schema, const std::vector<Named>& list) {
  std::vector<std::string> names;
  names.reserve(list.size());
  for (const Named& item : list) names.push_back(schema.path(item.group, item.name));
  return names;
}

std::string listed(const Schema& schema, const Indices& dimensions) {
  std::vector<std::string> names;
  for (const auto dimension : dimensions) names.push_back(schema.dimensions[dimension].name);
  return fmt::format("({})", fmt::join(names, ", "));
}

std::size_t find_variable(const File& file, std::string_view name, std::string_view option,
                          bool takes_strings = false) {
  const auto names = paths(file.schema(), file.schema().variables);
  const std::size_t found = find_column(names, name, option, file.name());
  const Stored type = file.schema().variables[found].type;
  if (!is_numeric(type) && !(takes_strings && type == Stored::string)) {
    throw Error("{}: {} {} does not hold numbers", file.name(), option, core::quoted(names[found]));
  }
  return found;
}

std::size_t find_values(const FileRequest& request, const File& file, std::size_t index) {
  return find_variable(file, request.y[index], "--y", carrying_of(request) != Carrying::none);
}

/// The dimension's coordinate variable or, failing that, a time that runs along it alone.
std::optional<std::size_t> coordinate_along(const Schema& schema, std::size_t dimension) {
  if (const auto own = schema.coordinate_of(dimension)) return own;
  for (std::size_t i = 0; i < schema.variables.size(); ++i) {
    const Variable& variable = schema.variables[i];
    if (variable.dimensions == Indices{dimension} && is_numeric(variable.type) &&
        cf::is_time(for_cf(variable)))
      return i;
  }
  return std::nullopt;
}

Indices longer_than_one(const Schema& schema, Indices dimensions) {
  std::erase_if(dimensions, [&](std::size_t i) { return schema.dimensions[i].length <= 1; });
  return dimensions;
}

/// Time; otherwise the first dimension of the first --y, or the file's only one.
std::size_t default_dimension(const FileRequest& request, const File& file) {
  const Schema& schema = file.schema();
  Indices all(schema.dimensions.size());
  std::iota(all.begin(), all.end(), 0);
  if (!request.y.empty()) all = schema.variables[find_values(request, file, 0)].dimensions;
  const Indices candidates = all.size() == 1 ? all : longer_than_one(schema, all);
  for (const auto dimension : candidates) {
    const auto coordinate = coordinate_along(schema, dimension);
    if (!coordinate) continue;
    const Variable& variable = schema.variables[*coordinate];
    if (cf::is_time(for_cf(variable)) || variable.attributes.text("axis") == "T" ||
        variable.name == "time")
      return dimension;
  }
  if (candidates.size() == 1 || (!candidates.empty() && !request.y.empty())) return candidates[0];
  throw Error("{}: there is no time axis to run along; name one of {} with --x", file.name(),
              listed(schema, all));
}

Axis axis_along(const Schema& schema, std::size_t dimension) {
  Axis axis{
      .name = schema.dimensions[dimension].name, .dimension = dimension, .dimensions = {dimension}};
  if (const auto coordinate = coordinate_along(schema, dimension)) {
    axis.terms = {*coordinate};
    axis.name = schema.variables[*coordinate].name;
  }
  return axis;
}

/// One variable, or several joined by "+".
Indices find_terms(const File& file, std::string_view text) {
  Indices terms;
  for (auto plus = text.find('+');
       plus != std::string_view::npos && !file.schema().resolve(0, text); plus = text.find('+')) {
    terms.push_back(find_variable(file, text.substr(0, plus), "--x"));
    text.remove_prefix(plus + 1);
  }
  terms.push_back(find_variable(file, text, "--x"));
  return terms;
}

Axis axis_of_terms(const File& file, const Indices& terms) {
  const Schema& schema = file.schema();
  Axis axis{.terms = terms, .dimensions = schema.variables[terms[0]].dimensions};
  for (const auto term : terms) {
    const Variable& variable = schema.variables[term];
    axis.name += (axis.name.empty() ? "" : "_plus_") + variable.name;
    if (variable.dimensions != axis.dimensions) {
      throw Error("{}: the terms of --x have different dimensions, {} and {}", file.name(),
                  listed(schema, axis.dimensions), listed(schema, variable.dimensions));
    }
  }
  if (axis.dimensions.empty()) {
    throw Error("{}: --x {} is a single number", file.name(), core::quoted(axis.name));
  }
  return axis;
}

Column named_column(const FileRequest& request, const Source& source, std::size_t index) {
  const File& file = source.file;
  const std::size_t found = find_values(request, file, index);
  const Variable& variable = source.schema().variables[found];
  if (source.axis.terms == Indices{found}) {
    throw Error("{}: {} cannot be both x and y", file.name(), core::quoted(variable.name));
  }
  if (!source.covers(variable)) {
    throw Error("{}: --y {} has the dimensions {}, so it does not run along x, {} {}", file.name(),
                core::quoted(variable.name), listed(source.schema(), variable.dimensions),
                core::quoted(source.axis.name), listed(source.schema(), source.axis.dimensions));
  }
  return {found};
}

void attach_slopes(const FileRequest& request, const Source& source, std::vector<Column>& columns) {
  if (request.slopes_from.size() != columns.size()) {
    throw Error("{}: give --slopes-from once for each of the {} variables", source.file.name(),
                columns.size());
  }
  const auto& variables = source.schema().variables;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    columns[i].slopes = find_variable(source.file, request.slopes_from[i], "--slopes-from");
    if (variables[*columns[i].slopes].dimensions != variables[columns[i].variable].dimensions) {
      throw Error("{}: --slopes-from {} does not have the dimensions of {}", source.file.name(),
                  core::quoted(request.slopes_from[i]),
                  core::quoted(source.name(columns[i].variable)));
    }
  }
}

}  // namespace

std::size_t find_dimension(const File& file, std::string_view name, std::string_view option) {
  return find_column(paths(file.schema(), file.schema().dimensions), name, option, file.name());
}

Axis choose_axis(const FileRequest& request, const File& file) {
  const Schema& schema = file.schema();
  if (request.x.size() > 1) throw Error("{}: a NetCDF file takes one --x", file.name());
  if (request.x.empty()) {
    return axis_along(schema, request.dim ? find_dimension(file, *request.dim, "--dim")
                                          : default_dimension(request, file));
  }
  const std::string& x = request.x[0];
  const bool only_dimension =
      !schema.resolve(0, x) && std::ranges::count(paths(schema, schema.dimensions), x) > 0;
  Axis axis = only_dimension ? axis_along(schema, find_dimension(file, x, "--x"))
                             : axis_of_terms(file, find_terms(file, x));
  const Indices candidates =
      axis.shared() ? axis.dimensions : longer_than_one(schema, axis.dimensions);
  if (request.dim || candidates.size() == 1) {
    axis.dimension = request.dim ? find_dimension(file, *request.dim, "--dim") : candidates[0];
    if (std::ranges::count(axis.dimensions, axis.dimension) == 1) return axis;
  }
  throw Error("{}: --x {} has the dimensions {}; name the one to run along with --dim", file.name(),
              core::quoted(x), listed(schema, axis.dimensions));
}

std::vector<Column> choose_columns(const FileRequest& request, const Source& source) {
  const Carrying carrying = carrying_of(request);
  std::vector<Column> columns;
  for (std::size_t i = 0; i < request.y.size(); ++i) {
    const Column column = named_column(request, source, i);
    if (std::ranges::count(columns, column.variable, &Column::variable) == 0)
      columns.push_back(column);
  }
  if (request.y.empty()) {
    Indices taken = source.axis.terms;
    for (const auto& name : request.slopes_from)
      taken.push_back(find_variable(source.file, name, "--slopes-from"));
    const auto roles = roles_in(source.schema(), carrying == Carrying::all);
    for (std::size_t i = 0; i < roles.size(); ++i) {
      // Where text names the places along the axis, the targets take its name.
      const bool carried = roles[i] == cf::Role::label && carrying == Carrying::all &&
                           source.schema().variables[i].name != source.axis.name;
      if ((roles[i] != cf::Role::data && !carried) || std::ranges::count(taken, i) > 0) continue;
      if (source.covers(source.schema().variables[i])) columns.push_back({i});
    }
  }
  if (columns.empty()) {
    throw Error("{}: no data variable runs along {}", source.file.name(),
                core::quoted(source.axis.name));
  }
  for (Column& column : columns) {
    const Variable& variable = source.schema().variables[column.variable];
    // --precision asks for reals.
    column.may_be_coded = carrying != Carrying::none && may_need_codes(variable) &&
                          (variable.type == Stored::string || !request.precision);
  }
  if (!request.slopes_from.empty()) attach_slopes(request, source, columns);
  return columns;
}

}  // namespace ratspline::formats::netcdf
