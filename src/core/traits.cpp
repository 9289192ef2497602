#include "core/traits.hpp"

#include "core/recipe.hpp"
#include "core/scopes.hpp"

namespace ratspline::core {

Traits traits_of(const Choices& choices) {
  const FitOptions& fit = choices.fit;
  const Scopes stages = opened_by(choices);
  check_scopes(stages, choices);
  const OwnedRecipe<double> recipe(fit, Type::f64, choices.slopes_given);
  const math::About& about = abouts()[recipe.scheme];
  const bool within = allows(within_samples, choices);
  // The slope at a series' end, which a tangent follows, takes three samples.
  const int neighbours = choices.evaluate.outside == Outside::linear ? 3 : 2;
  return {.values = fit.values,
          .neighbours = recipe.is_local() && allows(in_chunks, choices) ? neighbours : 0,
          .keeps_samples = stages == 0 && !recipe.repair && recipe.candidates.empty(),
          .stays_between_samples = within && (recipe.rules.shapes.monotone || about.picks_samples),
          .picks_samples = within && about.picks_samples,
          .uses_slopes = about.uses_slopes,
          .is_quick = about.is_quick && recipe.candidates.empty() &&
                      (!fit.smooth || fit.smooth->span) && fit.values == Values::instant &&
                      choices.execution.backend != Backend::reference};
}

}  // namespace ratspline::core
