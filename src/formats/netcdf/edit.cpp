#include "formats/netcdf/edit.hpp"

#include <algorithm>
#include <cmath>
#include <ctime>

#include "axis/time.hpp"
#include "cf/results.hpp"

namespace ratspline::formats::netcdf {
namespace {

void drop_references(const Schema& schema, const std::vector<bool>& kept, Variable& variable) {
  const auto is_dropped = [&](const std::string& name) {
    const auto found = schema.resolve(variable.group, name);
    return found && !kept[*found];
  };
  update(variable.attributes, cf::without_references(for_cf(variable.attributes), is_dropped));
}

void drop_dimensions(Schema& schema, const std::vector<bool>& dropped) {
  std::vector<std::size_t> renumbered;
  std::vector<Dimension> dimensions;
  for (std::size_t i = 0; i < dropped.size(); ++i) {
    renumbered.push_back(dimensions.size());
    if (!dropped[i]) dimensions.push_back(schema.dimensions[i]);
  }
  schema.dimensions = std::move(dimensions);
  for (Variable& variable : schema.variables) {
    for (auto& dimension : variable.dimensions) dimension = renumbered[dimension];
  }
}

}  // namespace

cf::Attributes for_cf(const Attributes& attributes) {
  cf::Attributes texts;
  for (const Attribute& each : attributes.list) texts[each.name] = attributes.text(each.name);
  return texts;
}

cf::Variable for_cf(const Variable& variable) {
  return {for_cf(variable.attributes), is_real(variable.type)      ? cf::Content::reals
                                       : is_numeric(variable.type) ? cf::Content::integers
                                                                   : cf::Content::other};
}

void update(Attributes& attributes, const cf::Attributes& edited) {
  std::erase_if(attributes.list,
                [&](const Attribute& each) { return !edited.contains(each.name); });
  for (const auto& [name, text] : edited) {
    if (attributes.text(name) != text) attributes.set_text(name, text);
  }
}

std::vector<cf::Role> roles_in(const Schema& schema, bool carries) {
  std::vector<cf::Variable> variables;
  for (std::size_t i = 0; i < schema.variables.size(); ++i) {
    const auto& dimensions = schema.variables[i].dimensions;
    variables.push_back(for_cf(schema.variables[i]));
    variables[i].is_coordinate = dimensions.size() == 1 && schema.coordinate_of(dimensions[0]) == i;
  }
  return cf::roles(
      variables,
      [&](std::size_t from, const std::string& name) {
        return schema.resolve(schema.variables[from].group, name);
      },
      carries);
}

void unpack(Variable& variable, Stored type) {
  variable.type = type;
  update(variable.attributes, cf::unpacked(for_cf(variable.attributes)));
  variable.attributes.set_number("_FillValue", type, NAN);
}

void keep_variables(Schema& schema, const std::vector<bool>& kept) {
  std::vector<bool> dropped(schema.dimensions.size());
  std::vector<Variable> variables;
  for (std::size_t i = 0; i < kept.size(); ++i) {
    if (kept[i]) {
      drop_references(schema, kept, variables.emplace_back(schema.variables[i]));
    } else {
      for (const auto dimension : schema.variables[i].dimensions) dropped[dimension] = true;
    }
  }
  for (const Variable& variable : variables) {
    for (const auto dimension : variable.dimensions) dropped[dimension] = false;
  }
  schema.variables = std::move(variables);
  drop_dimensions(schema, dropped);
}

void add_history(Schema& schema, std::string_view command) {
  Attributes& attributes = schema.groups[0].attributes;
  const std::string earlier = attributes.text("history");
  std::string line = axis::TimeAxis{.ticks_per_second = 1, .utc = true}.format(std::time(nullptr));
  line.append(": ").append(command);
  attributes.set_text("history", earlier.empty() ? line : line + "\n" + earlier);
}

}  // namespace ratspline::formats::netcdf
