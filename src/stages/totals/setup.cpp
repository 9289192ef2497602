#include "stages/totals/setup.hpp"

#include "axis/period.hpp"
#include "core/message.hpp"
#include "core/recipe.hpp"
#include "core/shapes.hpp"

namespace ratspline::stages::totals {

math::RateLimits limits_of(const Constraints& constraints, Values values, Type y_type) {
  const auto limits = core::with_types(Type::f64, y_type, [&]<class X, class T>() {
    const math::Shapes<T> shapes = core::shapes_of<T>(constraints);
    return math::RateLimits{shapes.monotone, shapes.min, shapes.max};
  });
  for (const auto& [bound, name] : {std::pair(limits.min, "min"), std::pair(limits.max, "max")}) {
    if (values != Values::totals || bound == 0 || std::isinf(bound)) continue;
    core::refuse("values totals cannot go with a ", name,
                 " other than 0: a total grows with its interval; bound means instead");
  }
  return limits;
}

RateSetup::RateSetup(const core::Job& job)
    : options(job.options), limits(limits_of(options.constraints, options.values, job.y_type)) {
  const core::OwnedRecipe<double> recipe(options, job.x_type, false);
  spacing = {options.stamp, recipe.rules.max_gap, axis::period_of(options, job.x_type)};
}

}  // namespace ratspline::stages::totals
