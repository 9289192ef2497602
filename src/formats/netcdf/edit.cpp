#include "formats/netcdf/edit.hpp"

#include <algorithm>
#include <ctime>
#include <iterator>
#include <sstream>

#include "axis/time.hpp"

namespace ratspline::formats::netcdf {
namespace {

std::vector<std::string> words(const Variable& variable, std::string_view attribute) {
  std::istringstream text(variable.attributes.text(attribute));
  return {std::istream_iterator<std::string>(text), {}};
}

Role own_role(const Schema& schema, std::size_t index) {
  const Variable& variable = schema.variables[index];
  const Attributes& attributes = variable.attributes;
  if (!is_numeric(variable.type) || attributes.find("flag_values") != nullptr ||
      attributes.find("flag_masks") != nullptr || attributes.find("flag_method") != nullptr) {
    return Role::label;
  }
  const bool of_dimension =
      variable.dimensions.size() == 1 && schema.coordinate_of(variable.dimensions[0]) == index;
  return of_dimension || is_time(variable) ? Role::coordinate : Role::data;
}

void drop_references(const Schema& schema, const std::vector<bool>& kept, Variable& variable) {
  const auto is_dropped = [&](const std::string& name) {
    const auto found = schema.resolve(variable.group, name);
    return found && !kept[*found];
  };
  for (const char* list : {"coordinates", "ancillary_variables"}) {
    auto names = words(variable, list);
    if (std::erase_if(names, is_dropped) == 0) continue;
    std::string text;
    for (const auto& name : names) text += (text.empty() ? "" : " ") + name;
    text.empty() ? variable.attributes.erase(list) : variable.attributes.set_text(list, text);
  }
  for (const char* whole : {"bounds", "climatology", "formula_terms", "cell_measures"}) {
    if (std::ranges::any_of(words(variable, whole), is_dropped)) variable.attributes.erase(whole);
  }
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

bool is_time(const Variable& variable) {
  return variable.attributes.text("units").find(" since ") != std::string::npos;
}

std::vector<Role> roles(const Schema& schema) {
  std::vector<Role> result;
  for (std::size_t i = 0; i < schema.variables.size(); ++i) result.push_back(own_role(schema, i));
  const auto mark = [&](std::string_view attribute, Role role) {
    for (const Variable& variable : schema.variables) {
      for (const auto& name : words(variable, attribute)) {
        const auto found = schema.resolve(variable.group, name);
        if (found && result[*found] != Role::label) result[*found] = role;
      }
    }
  };
  mark("coordinates", Role::coordinate);
  mark("bounds", Role::bounds);
  mark("climatology", Role::bounds);
  return result;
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
