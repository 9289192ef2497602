// The checked options of a fit, as the back ends take them.
#pragma once

#include <optional>
#include <ratspline/options.hpp>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "math/rules.hpp"

namespace ratspline::core {

/// The spare elements after a parameter's list, which SIMD loads may read.
inline constexpr Index list_padding = 32;

/// What to fit.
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

  /// Whether each piece follows from the caller's four samples around it, as they are.
  bool is_local() const {
    return rules.is_local() && !rules.has_lists() && !repair && candidates.empty();
  }
};

/// What each scheme says of itself, in the order of math::Schemes.
std::span<const math::About> abouts();

/// Infinite if there is none. The rounding of the quotient must not open a gap of exactly max_gap.
inline double max_gap_in_steps(const FitOptions& options) {
  const double gap = options.max_gap.value_or(math::infinity<double>);
  return gap / options.x_unit * (1 + 2 * math::eps<double>);
}

/// Throws InvalidArgument for an unknown scheme.
Constraints with_default_shape(const FitOptions& options);

/// A recipe, with the lists that its rules point to.
template <class T>
class OwnedRecipe : public Recipe<T> {
 public:
  /// Throws InvalidArgument.
  OwnedRecipe(const FitOptions& options, Type x_type, bool slopes_given);

  OwnedRecipe(const OwnedRecipe&) = delete;
  OwnedRecipe& operator=(const OwnedRecipe&) = delete;

  using Recipe<T>::rules;
  using Recipe<T>::scheme;

  /// The caller's, with the scheme's default shape where they had none.
  Constraints constraints;

  /// The number of values in each list; -1 where a setting has one value for all intervals.
  Index list_sizes[math::max_parameters] = {-1, -1, -1};

 private:
  void set(const std::string& name, const Parameter& parameter);

  std::vector<T> lists_[math::max_parameters];
};

}  // namespace ratspline::core
