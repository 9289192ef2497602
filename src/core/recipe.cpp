#include "core/recipe.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "core/message.hpp"
#include "core/shapes.hpp"
#include "math/schemes.hpp"

namespace ratspline::core {
namespace {

template <class Test>
std::string schemes_where(Test test) {
  std::string names;
  for (const math::About& about : abouts()) {
    if (test(about)) names += message(names.empty() ? "" : ", ", about.name);
  }
  return names;
}

/// Refuses what a scheme lacks, and names the schemes that have it.
template <class Test, class... What>
void require(const math::About& about, Test test, const What&... what) {
  if (test(about)) return;
  const std::string others = schemes_where(test);
  refuse("the ", about.name, " scheme has no ", what..., "; ",
         others.empty() ? "nor has any other" : "schemes that do: ", others);
}

std::size_t find_scheme(const std::string& name) {
  static constexpr auto names = std::apply(
      [](auto... each) { return std::array{std::string_view(decltype(each)::about.name)...}; },
      math::Schemes{});
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (name == names[k]) return k;
  }
  refuse("unknown scheme '", name, "'; the schemes are ",
         schemes_where([](const math::About&) { return true; }));
}

int find_parameter(const math::About& about, const std::string& name) {
  for (int k = 0; k < math::max_parameters; ++k) {
    if (about.parameters[k].name != nullptr && name == about.parameters[k].name) return k;
  }
  return -1;
}

bool is_word(const math::About& about, const std::string& name) {
  return about.word.name != nullptr && name == about.word.name;
}

void check_shapes(const math::About& about, const Constraints& c) {
  struct Named {
    Shape shape;
    const char* name;
    Shape family;
  };
  static constexpr Named shapes[] = {{Shape::positive, "positive", Shape::positive},
                                     {Shape::monotone, "monotone", Shape::monotone},
                                     {Shape::increasing, "increasing", Shape::monotone},
                                     {Shape::decreasing, "decreasing", Shape::monotone},
                                     {Shape::convex, "convex", Shape::convex},
                                     {Shape::concave, "concave", Shape::convex}};
  const auto keeps = [](Shape family) {
    return [family](const math::About& other) { return has(other.shapes, family); };
  };
  for (const Named& named : shapes) {
    if (has(c.shape, named.shape)) require(about, keeps(named.family), "shape ", named.name);
  }
  if (has_bound(c)) require(about, keeps(Shape::positive), "bounds (min, max, above, below)");
}

template <class T>
void set_axis(const FitOptions& options, Type x_type, math::Rules<T>& rules) {
  if (!(options.x_unit > 0 && std::isfinite(options.x_unit))) refuse("x_unit must be above 0");
  rules.x_unit = options.log_x ? 1 : options.x_unit;
  rules.x_eps = static_cast<T>(x_type == Type::f32   ? math::eps<float>
                               : x_type == Type::f64 ? math::eps<double>
                                                     : 0);
  if (!options.max_gap) return;
  if (!(*options.max_gap > 0)) refuse("max_gap must be above 0, not ", *options.max_gap);
  rules.max_gap = max_gap_in_steps(options);
  if (options.log_x) rules.max_gap_before_log = std::exchange(rules.max_gap, 0);
}

template <class T>
void set_repair(const FitOptions& options, Recipe<T>& recipe) {
  recipe.repair = options.repair || options.smooth;
  recipe.smooth = options.smooth;
  if (const int curvature = recipe.rules.shapes.curvature; recipe.repair && curvature != 0) {
    const char* shape = curvature > 0 ? "convex" : "concave";
    refuse(options.smooth ? "smooth, which implies repair," : "repair",
           " cannot be used with the shape ", shape, ": the nearest ", shape,
           " samples have corners that no smooth curve fits");
  }
  if (!options.smooth || !options.smooth->span) return;
  const double span = *options.smooth->span;
  if (!(span > 0 && std::isfinite(span))) refuse("smooth must be finite and above 0, not ", span);
}

/// Lets the scheme set its part of the rules.
template <class T>
void finish(Recipe<T>& recipe) {
  const char* refusal = math::with_scheme(
      recipe.scheme, [&]<class Scheme>(Scheme) { return Scheme::prepare(recipe.rules); });
  if (refusal != nullptr) refuse(abouts()[recipe.scheme].name, ": ", refusal);
}

/// The recipe is not finished yet. Of candidates that do equally well, the first is chosen.
template <class T>
void add_candidates(Recipe<T>& recipe) {
  for (int k = 0; k < math::max_parameters; ++k) {
    if (recipe.rules.settings[k].list == nullptr) continue;
    refuse("slopes auto holds samples out, so parameter ",
           abouts()[recipe.scheme].parameters[k].name,
           " must have one value, not one for each interval");
  }
  const auto add = [&](std::string_view name, Slopes rule) {
    Recipe<T> candidate{.scheme = recipe.scheme, .rules = recipe.rules, .slope_rule = name};
    candidate.rules.rule = rule;
    finish(candidate);
    recipe.candidates.push_back(std::move(candidate));
  };
  recipe.slope_rule = "arithmetic";
  add("pchip", Slopes::pchip);
  add("spline", Slopes::spline);
  add("chord", Slopes::chord);
}

}  // namespace

std::span<const math::About> abouts() {
  static constexpr auto all = std::apply(
      [](auto... each) { return std::array{decltype(each)::about...}; }, math::Schemes{});
  return all;
}

Constraints with_default_shape(const FitOptions& options) {
  Constraints constraints = options.constraints;
  if (constraints.shape == Shape::unset && !has_bound(constraints)) {
    constraints.shape = abouts()[find_scheme(options.scheme)].default_shape;
  }
  return constraints;
}

template <class T>
OwnedRecipe<T>::OwnedRecipe(const FitOptions& options, Type x_type, bool slopes_given)
    : Recipe<T>{find_scheme(options.scheme)}, constraints(with_default_shape(options)) {
  const math::About& about = abouts()[scheme];
  rules.shapes = shapes_of<T>(constraints);
  check_shapes(about, constraints);

  const int continuity = options.continuity.value_or(about.default_continuity);
  const auto offers = [continuity](const math::About& other) {
    return continuity >= other.least_continuity && continuity <= other.most_continuity;
  };
  require(about, offers, "continuity ", continuity);
  rules.continuity = continuity;
  rules.slopes_given = slopes_given;
  const bool chooses = options.slopes == Slopes::automatic;
  rules.rule = slopes_given || chooses ? Slopes::arithmetic : options.slopes;
  rules.duplicates = options.duplicates;
  set_axis(options, x_type, rules);
  set_repair(options, *this);

  for (int k = 0; k < math::max_parameters; ++k) {
    const auto value = static_cast<T>(about.parameters[k].fallback);
    rules.settings[k] = {value, nullptr, value, value};
  }
  for (const auto& [name, parameter] : options.parameters) set(name, parameter);
  if (chooses && !slopes_given) add_candidates(*this);
  finish(*this);
}

template <class T>
void OwnedRecipe<T>::set(const std::string& name, const Parameter& parameter) {
  const math::About& about = abouts()[scheme];
  const auto knows = [&name](const math::About& other) {
    return find_parameter(other, name) >= 0 || is_word(other, name);
  };
  require(about, knows, "parameter '", name, "'");

  const auto* word = std::get_if<std::string>(&parameter);
  if (is_word(about, name)) {
    const auto& [first, second] = about.word.values;
    if (word == nullptr || (*word != first && *word != second)) {
      refuse("parameter ", name, " must be ", first, " or ", second);
    }
    rules.word = *word == second ? 1 : 0;
    return;
  }
  if (word != nullptr) refuse("parameter ", name, " must be a number, not '", *word, "'");

  const int k = find_parameter(about, name);
  const auto* list = std::get_if<std::vector<double>>(&parameter);
  const std::span<const double> values =
      list != nullptr ? std::span(*list) : std::span(&std::get<double>(parameter), 1);
  if (values.empty()) refuse("parameter ", name, " has no values");
  const math::About::Parameter& range = about.parameters[k];
  for (const double value : values) {
    if (value >= range.least && value <= range.most) continue;
    refuse("parameter ", name, " must be from ", range.least, " to ", range.most, ", not ", value);
  }
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  math::Setting<T>& setting = rules.settings[k];
  setting = {static_cast<T>(values[0]), nullptr, static_cast<T>(*least), static_cast<T>(*most),
             true};
  if (values.size() == 1) return;
  for (const double value : values) lists_[k].push_back(static_cast<T>(value));
  lists_[k].resize(values.size() + list_padding, setting.value);
  setting.list = lists_[k].data();
  list_sizes[k] = std::ssize(values);
}

template class OwnedRecipe<float>;
template class OwnedRecipe<double>;

}  // namespace ratspline::core
