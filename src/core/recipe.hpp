// The checked options of a fit, as the back ends take them.
#pragma once

#include <optional>
#include <ratspline/options.hpp>
#include <string_view>
#include <vector>

#include "math/rules.hpp"

namespace ratspline::core {

/// What to fit. The lists in `rules` have `padding` spare elements.
template <class T>
struct Recipe {
  std::size_t scheme = 0;
  math::Rules<T> rules{};
  bool repair = false;  ///< Also set with `smooth`.
  std::optional<Smoothing> smooth{};

  /// Under Slopes::automatic, the recipes that a series chooses from. They differ from this one in
  /// their slopes only, so this one evaluates and verifies what they fit.
  std::vector<Recipe> candidates{};
  std::string_view slope_rule{};  ///< The rule's name, in a candidate and in a recipe with some.
};

}  // namespace ratspline::core
