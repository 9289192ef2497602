#include "core/job.hpp"

#include <cmath>

#include "core/message.hpp"
#include "core/recipe.hpp"
#include "core/scopes.hpp"
#include "core/words.hpp"

namespace ratspline::core {

Job::Job(const Samples& samples, const FitOptions& given, const EvaluateOptions& evaluate)
    : options(given),
      x_type(samples.x.type()),
      y_type(samples.y.type()),
      slopes_given(samples.slopes.layout().count() > 0) {
  for (const auto& [length, name] :
       {std::pair(given.circular, "circular"), std::pair(given.period, "period")}) {
    if (length && !(*length > 0 && std::isfinite(*length))) {
      refuse(name, " must be finite and above 0, not ", *length);
    }
  }
  const Choices choices = choices_of(samples, given, evaluate);
  if (given.values == Values::instant) {
    const char* const why = " for totals and means, but values is instant";
    if (choices.starts_given || choices.ends_given) refuse("starts and ends are", why);
    if (given.stamp != Stamp::end) refuse("stamp is", why);
  }
  stages = opened_by(choices);
  check_scopes(stages | (x_type == Type::i64 ? on_times : Scopes{}), choices);
  options.constraints.shape = with_default_shape(given).shape;
  // A scheme's default shape may be a bound, which values that wrap cannot have.
  if (given.circular && has(options.constraints.shape, Shape::positive)) {
    options.constraints.shape = Shape::none;
  }
}

void Job::check(const EvaluateOptions& evaluate) const {
  if (stages == 0) return;
  Choices choices{options, evaluate};
  choices.fit.constraints = {};
  check_scopes(stages, choices);
}

void Job::check(const Constraints& constraints) const {
  Choices choices{options};
  choices.fit.constraints = constraints;
  // A curve that repeats cannot be fitted to rise, but can be tested for it.
  check_scopes(stages & ~option_named("period").opens, choices);
}

}  // namespace ratspline::core
