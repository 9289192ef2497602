#include "api/cyclic/rules.hpp"

#include "api/arguments.hpp"
#include "core/recipe.hpp"
#include "core/shapes.hpp"

namespace ratspline::api::cyclic {
namespace {

void check_for_period(const FitOptions& options, bool slopes_given) {
  const auto refuse_if = [](bool given, const char* option, const char* reason) {
    if (given) core::refuse("period cannot go with ", option, ": ", reason);
  };
  const Constraints& c = options.constraints;
  const char* const constant = "only a constant repeats and has that shape";
  refuse_if(core::has(c.shape, Shape::increasing), "the shape increasing", constant);
  refuse_if(core::has(c.shape, Shape::decreasing), "the shape decreasing", constant);
  refuse_if(core::has(c.shape, Shape::convex), "the shape convex", constant);
  refuse_if(core::has(c.shape, Shape::concave), "the shape concave", constant);
  refuse_if(c.above && c.above->slope != 0, "above", "a sloped line does not repeat");
  refuse_if(c.below && c.below->slope != 0, "below", "a sloped line does not repeat");
  const char* const chain =
      "each piece follows from the one before, so the last cannot meet the first";
  refuse_if(options.scheme == "quadratic-linear", "the scheme quadratic-linear", chain);
  refuse_if(options.scheme == "quartic-linear" && options.continuity == 2 && slopes_given,
            "given slopes for quartic-linear with continuity 2", chain);
  for (const auto& [name, parameter] : options.parameters) {
    const auto* list = std::get_if<std::vector<double>>(&parameter);
    refuse_if(list != nullptr && list->size() > 1, core::message("a list for ", name).c_str(),
              "give one value");
  }
}

}  // namespace

void Rules::check_for_directions(const Constraints& c) const {
  const char* const bound = c.min                                 ? "min"
                            : c.max                               ? "max"
                            : c.above                             ? "above"
                            : c.below                             ? "below"
                            : core::has(c.shape, Shape::positive) ? "the shape positive"
                                                                  : nullptr;
  if (turn == 0 || bound == nullptr) return;
  core::refuse("circular cannot go with ", bound, ": values that wrap have no bounds");
}

Rules::Rules(const Samples& samples, const FitOptions& given)
    : options(given),
      x_type(samples.x.type()),
      y_type(samples.y.type()),
      plain_type(given.circular ? Type::f64 : y_type),
      turn(given.circular.value_or(0)) {
  check_for_directions(given.constraints);
  if (given.period) check_for_period(given, samples.slopes.layout().count() > 0);
  with_types(x_type, plain_type, [&]<class X, class T>() {
    const core::OwnedRecipe<T> recipe(given, x_type, samples.slopes.layout().count() > 0);
    options.constraints = recipe.constraints;
    bounds = {recipe.rules.shapes.min, recipe.rules.shapes.max};
    // In the fits that solve for a whole series, a sample's pull at least halves from knot to knot.
    const bool local = recipe.rules.local && !math::takes_whole_series(given.slopes) &&
                       given.slopes != Slopes::automatic;
    if (given.period) margin = local ? 2 : 64;
  });
  if (turn > 0 && core::has(options.constraints.shape, Shape::positive))
    options.constraints.shape = Shape::none;
  period = axis::period_of(given, x_type);
  plain = options;
  plain.circular.reset();
  plain.period.reset();
  if (period == 0) return;
  // The repeated knots must be copies of cleaned ones.
  plain.repair = false;
  plain.smooth.reset();
}

}  // namespace ratspline::api::cyclic
