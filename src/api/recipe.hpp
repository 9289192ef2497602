// Checks the options of a fit against its scheme, and turns them into the back ends' recipe.
#pragma once

#include <ratspline/options.hpp>
#include <span>
#include <vector>

#include "cpu/cpu.hpp"

namespace ratspline::api {

/// What each scheme says of itself, in the order of math::Schemes.
std::span<const math::About> abouts();

/// A recipe, with the lists that its rules point to.
template <class T>
class OwnedRecipe : public core::Recipe<T> {
 public:
  /// Throws InvalidArgument.
  OwnedRecipe(const FitOptions& options, Type x_type, bool slopes_given);

  /// Also refuses a list that has not one value for each interval of every series, which takes
  /// samples in host memory.
  OwnedRecipe(const FitOptions& options, const Samples& samples);

  OwnedRecipe(const OwnedRecipe&) = delete;
  OwnedRecipe& operator=(const OwnedRecipe&) = delete;

  using core::Recipe<T>::rules;
  using core::Recipe<T>::scheme;

  /// The caller's, with the scheme's default shape where they had none.
  Constraints constraints;

  /// The number of values in each list; -1 where a setting has one value for all intervals.
  Index list_sizes[math::max_parameters] = {-1, -1, -1};

 private:
  void set(const std::string& name, const Parameter& parameter);

  std::vector<T> lists_[math::max_parameters];
};

}  // namespace ratspline::api
