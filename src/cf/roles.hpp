// What each variable of a dataset is, and how variables refer to each other.
#pragma once

#include <cstdint>
#include <optional>

#include "cf/attributes.hpp"

namespace ratspline::cf {

enum class Role : std::uint8_t {
  data,
  coordinate,  ///< Of a dimension, auxiliary, or a time.
  bounds,      ///< The edges of another variable's cells.
  label,       ///< Text, booleans or flags: nothing lies between two of its values.
};

/// What a variable's type says of its values.
enum class Content : std::uint8_t {
  reals,
  integers,
  times,  ///< Decoded, so that no attribute says so.
  other,
};

struct Variable {
  Attributes attributes{};
  Content content = Content::reals;
  bool is_coordinate = false;  ///< By its name or its place, whatever others' attributes say.
};

/// The place in the list of the variable that a name means in the attributes of another.
using Resolve = std::function<std::optional<std::size_t>(std::size_t from, const std::string&)>;

/// Whether it is decoded as a time, or has units of the form "hours since ...".
[[nodiscard]] bool is_time(const Variable& variable);

/// One per variable. Where a job `carries` labels, a coordinate of whole numbers is one of them.
[[nodiscard]] std::vector<Role> roles(const std::vector<Variable>& variables,
                                      const Resolve& resolve, bool carries = false);

/// Takes the names of dropped variables out of lists such as `coordinates`. An attribute that means
/// nothing without one of them, such as `formula_terms`, goes altogether.
[[nodiscard]] Attributes without_references(
    Attributes attributes, const std::function<bool(const std::string&)>& is_dropped);

}  // namespace ratspline::cf
