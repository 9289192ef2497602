#include "formats/netcdf/schema.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstring>
#include <limits>

namespace ratspline::formats::netcdf {
namespace {

Attribute& replace(Attributes& attributes, std::string_view name, Stored type) {
  auto& list = attributes.list;
  auto found = std::ranges::find(list, name, &Attribute::name);
  Attribute& attribute = found == list.end() ? list.emplace_back() : *found;
  return attribute = {.name = std::string(name), .type = type};
}

std::string text_of(const Attribute& attribute) {
  // Some writers count the terminating zero as part of the text.
  if (attribute.type == Stored::text) return attribute.bytes.substr(0, attribute.bytes.find('\0'));
  std::string lines;
  for (const auto& line : attribute.strings) lines += (lines.empty() ? "" : "\n") + line;
  return lines;
}

}  // namespace

bool is_numeric(Stored type) {
  return type != Stored::other && type != Stored::text && type != Stored::string;
}

bool is_real(Stored type) { return type == Stored::f32 || type == Stored::f64; }

Index size_of(Stored type) {
  if (!is_numeric(type)) return type == Stored::string ? sizeof(char*) : 1;
  return with_type(type, [](auto zero) { return Index{sizeof zero}; });
}

bool fits(long double value, Stored type) {
  if (!std::isfinite(value)) return is_real(type);
  return with_type(type, [&]<class T>(T) {
    return value >= std::numeric_limits<T>::lowest() && value <= std::numeric_limits<T>::max() &&
           (is_real(type) || value == std::floor(value));
  });
}

std::vector<long double> Attribute::numbers() const {
  if (!is_numeric(type)) {
    const std::string text = text_of(*this);
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc{} || end != text.data() + text.size()) return {};
    return {value};
  }
  std::vector<long double> values;
  with_type(type, [&](auto value) {
    for (std::size_t at = 0; at < bytes.size(); at += sizeof value) {
      std::memcpy(&value, bytes.data() + at, sizeof value);
      values.push_back(value);
    }
  });
  return values;
}

const Attribute* Attributes::find(std::string_view name) const {
  const auto found = std::ranges::find(list, name, &Attribute::name);
  return found == list.end() ? nullptr : &*found;
}

std::string Attributes::text(std::string_view name) const {
  const Attribute* attribute = find(name);
  return attribute != nullptr ? text_of(*attribute) : "";
}

std::vector<long double> Attributes::numbers(std::string_view name) const {
  const Attribute* attribute = find(name);
  return attribute != nullptr ? attribute->numbers() : std::vector<long double>{};
}

void Attributes::set_text(std::string_view name, std::string text) {
  replace(*this, name, Stored::text).bytes = std::move(text);
}

void Attributes::set_number(std::string_view name, Stored type, long double value) {
  std::string& bytes = replace(*this, name, type).bytes;
  with_type(type, [&]<class T>(T) {
    const auto stored = static_cast<T>(value);
    bytes.resize(sizeof stored);
    std::memcpy(bytes.data(), &stored, sizeof stored);
  });
}

void Attributes::erase(std::string_view name) {
  std::erase_if(list, [&](const Attribute& attribute) { return attribute.name == name; });
}

Index product(const Extents& extents) {
  Index result = 1;
  for (const Index extent : extents) result *= extent;
  return result;
}

std::optional<std::size_t> Variable::axis_of(std::size_t dimension) const {
  const auto found = std::ranges::find(dimensions, dimension);
  if (found == dimensions.end()) return std::nullopt;
  return found - dimensions.begin();
}

Extents Schema::shape(const Variable& variable) const {
  Extents extents;
  for (const auto dimension : variable.dimensions) extents.push_back(dimensions[dimension].length);
  return extents;
}

double Schema::bytes(const Variable& variable) const {
  auto size = static_cast<double>(size_of(variable.type));
  for (const Index extent : shape(variable)) size *= static_cast<double>(extent);
  return size;
}

std::string Schema::path(std::size_t group, const std::string& name) const {
  return group == 0 ? name : path(groups[group].parent, groups[group].name + "/" + name);
}

std::optional<std::size_t> Schema::resolve(std::size_t group, std::string_view name) const {
  const bool absolute = name.starts_with('/');
  const std::string wanted =
      absolute ? std::string(name.substr(1)) : path(group, std::string(name));
  for (std::size_t i = 0; i < variables.size(); ++i) {
    if (path(variables[i].group, variables[i].name) == wanted) return i;
  }
  return group == 0 ? std::nullopt : resolve(groups[group].parent, name);
}

std::optional<std::size_t> Schema::coordinate_of(std::size_t dimension) const {
  const auto found = resolve(dimensions[dimension].group, dimensions[dimension].name);
  const bool is_coordinate = found && is_numeric(variables[*found].type) &&
                             variables[*found].dimensions == std::vector{dimension};
  return is_coordinate ? found : std::nullopt;
}

}  // namespace ratspline::formats::netcdf
