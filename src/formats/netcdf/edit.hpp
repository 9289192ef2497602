// A schema as the rules of src/cf see it, and the edits that keep it true to them.
#pragma once

#include <string_view>
#include <vector>

#include "cf/roles.hpp"
#include "formats/netcdf/schema.hpp"

namespace ratspline::formats::netcdf {

[[nodiscard]] cf::Attributes for_cf(const Attributes& attributes);
[[nodiscard]] cf::Variable for_cf(const Variable& variable);

/// Takes over what a rule made of for_cf(attributes). The others keep their type and place.
void update(Attributes& attributes, const cf::Attributes& edited);

/// One per variable.
[[nodiscard]] std::vector<cf::Role> roles_in(const Schema& schema, bool carries = false);

/// Makes a variable store plain values of a real type, with NaN for a missing one.
void unpack(Variable& variable, Stored type);

/// Removes the variables that are not kept, the dimensions that only they used, and their names
/// from attributes such as `coordinates` and `bounds`.
void keep_variables(Schema& schema, const std::vector<bool>& kept);

/// Adds a dated line to the `history` attribute, newest first.
void add_history(Schema& schema, std::string_view command);

}  // namespace ratspline::formats::netcdf
