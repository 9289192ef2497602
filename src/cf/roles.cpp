#include "cf/roles.hpp"

#include <algorithm>

namespace ratspline::cf {
namespace {

Role own_role(const Variable& variable) {
  const Attributes& attributes = variable.attributes;
  if (variable.content == Content::other || attributes.contains("flag_values") ||
      attributes.contains("flag_masks") || attributes.contains("flag_method")) {
    return Role::label;
  }
  return variable.is_coordinate || is_time(variable) ? Role::coordinate : Role::data;
}

}  // namespace

bool is_time(const Variable& variable) {
  return variable.content == Content::times ||
         text_of(variable.attributes, "units").find(" since ") != std::string::npos;
}

std::vector<Role> roles(const std::vector<Variable>& variables, const Resolve& resolve,
                        bool carries) {
  std::vector<Role> result(variables.size());
  std::ranges::transform(variables, result.begin(), own_role);
  const auto mark = [&](std::string_view attribute, Role role) {
    for (std::size_t from = 0; from < variables.size(); ++from) {
      for (const std::string& name : words_in(text_of(variables[from].attributes, attribute))) {
        const auto found = resolve(from, name);
        if (found && result[*found] != Role::label) result[*found] = role;
      }
    }
  };
  mark("coordinates", Role::coordinate);
  mark("bounds", Role::bounds);
  mark("climatology", Role::bounds);
  for (std::size_t i = 0; carries && i < variables.size(); ++i) {
    const Variable& each = variables[i];
    const bool packed =
        each.attributes.contains("scale_factor") || each.attributes.contains("add_offset");
    if (result[i] == Role::coordinate && each.content == Content::integers && !packed &&
        !is_time(each)) {
      result[i] = Role::label;
    }
  }
  return result;
}

Attributes without_references(Attributes attributes,
                              const std::function<bool(const std::string&)>& is_dropped) {
  for (const char* list : {"coordinates", "ancillary_variables"}) {
    std::vector<std::string> names = words_in(text_of(attributes, list));
    if (std::erase_if(names, is_dropped) == 0) continue;
    std::string& text = attributes[list] = "";
    for (const std::string& name : names) text += (text.empty() ? "" : " ") + name;
    if (names.empty()) attributes.erase(list);
  }
  for (const char* whole : {"bounds", "climatology", "formula_terms", "cell_measures"}) {
    if (std::ranges::any_of(words_in(text_of(attributes, whole)), is_dropped)) {
      attributes.erase(whole);
    }
  }
  return attributes;
}

}  // namespace ratspline::cf
