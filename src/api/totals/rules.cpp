#include "api/totals/rules.hpp"

#include "api/layer.hpp"
#include "core/shapes.hpp"

namespace ratspline::api::totals {
namespace {

void refuse_if(bool given, Values values, const char* option, const char* reason) {
  if (given) core::refuse("values ", name_of(values), " cannot go with ", option, ": ", reason);
}

template <class T>
Limits rounded_limits(const Constraints& constraints) {
  const math::Shapes<T> shapes = core::shapes_of<T>(constraints);
  return {shapes.monotone, shapes.min, shapes.max};
}

}  // namespace

Limits limits_of(const Constraints& c, Values values, Type y_type) {
  const char* const shapes =
      "their shapes are monotone (each interval keeps its sign), positive and none";
  refuse_if(core::has(c.shape, Shape::increasing), values, "the shape increasing", shapes);
  refuse_if(core::has(c.shape, Shape::decreasing), values, "the shape decreasing", shapes);
  refuse_if(core::has(c.shape, Shape::convex), values, "the shape convex", shapes);
  refuse_if(core::has(c.shape, Shape::concave), values, "the shape concave", shapes);
  refuse_if(c.above || c.below, values, c.above ? "above" : "below", "use min or max");
  const Limits limits = y_type == Type::f32 ? rounded_limits<float>(c) : rounded_limits<double>(c);
  for (const auto& [bound, name] :
       {std::pair(limits.min, "a min other than 0"), std::pair(limits.max, "a max other than 0")}) {
    refuse_if(values == Values::totals && bound != 0 && std::isfinite(bound), values, name,
              "a total grows with its interval; bound means instead");
  }
  return limits;
}

Rules::Rules(const Samples& samples, const FitOptions& given) : options(given) {
  const Values values = given.values;
  refuse_if(given.circular.has_value(), values, "circular", "directions do not add up");
  refuse_if(given.smooth.has_value(), values, "smooth",
            "the results would not add up to the samples");
  refuse_if(given.scheme != "cubic", values, core::message("the scheme ", given.scheme).c_str(),
            "only cubic has them");
  refuse_if(!given.parameters.empty(), values, "parameters", "the fit chooses them");
  refuse_if(samples.slopes.layout().count() > 0, values, "given slopes", "name a slope rule");
  refuse_if(given.slopes == Slopes::automatic, values, "slopes auto", "name a slope rule");
  refuse_if(given.slopes == Slopes::chord, values, "slopes chord", "steps have no chords");
  const core::OwnedRecipe<double> recipe(given, samples.x.type(), false);
  options.constraints = recipe.constraints;
  limits = limits_of(options.constraints, values, samples.y.type());
  spacing = {given.stamp, recipe.rules.max_gap, axis::period_of(given, samples.x.type())};
}

void check_options(const EvaluateOptions& options, Values values) {
  refuse_if(options.derivative != 0, values, "a derivative",
            "a result stands for an interval, not for a point");
  refuse_if(options.outside == Outside::hold || options.outside == Outside::linear, values,
            options.outside == Outside::hold ? "outside hold" : "outside linear",
            "nothing is known beyond the intervals");
}

}  // namespace ratspline::api::totals
