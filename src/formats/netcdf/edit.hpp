// What CF says that variables are, and edits that keep a schema true to it.
#pragma once

#include <string_view>
#include <vector>

#include "formats/netcdf/schema.hpp"

namespace ratspline::formats::netcdf {

enum class Role : std::uint8_t {
  data,
  coordinate,  ///< Of a dimension, auxiliary, or a time.
  bounds,      ///< The edges of another variable's cells.
  label,       ///< Text, flags or a user-defined type: nothing lies between two of its values.
};

/// Whether the units are of the form "hours since ...".
[[nodiscard]] bool is_time(const Variable& variable);

/// One per variable.
[[nodiscard]] std::vector<Role> roles(const Schema& schema);

/// Removes the variables that are not kept, the dimensions that only they used, and their names
/// from attributes such as `coordinates` and `bounds`.
void keep_variables(Schema& schema, const std::vector<bool>& kept);

/// Adds a dated line to the `history` attribute, newest first.
void add_history(Schema& schema, std::string_view command);

}  // namespace ratspline::formats::netcdf
