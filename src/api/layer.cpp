#include "api/layer.hpp"

#include <cmath>

#include "api/arguments.hpp"
#include "api/cyclic/cyclic.hpp"
#include "api/gpu.hpp"
#include "api/totals/totals.hpp"
#include "core/message.hpp"

namespace ratspline::api {

bool needs_layer(const Samples& samples, const FitOptions& options) {
  for (const auto& [length, name] :
       {std::pair(options.circular, "circular"), std::pair(options.period, "period")}) {
    if (length && !(*length > 0 && std::isfinite(*length))) {
      core::refuse(name, " must be finite and above 0, not ", *length);
    }
  }
  if (options.values != Values::instant) return true;
  if (samples.starts.layout().count() > 0) {
    core::refuse("starts and ends are for totals and means, but values is instant");
  }
  if (options.stamp != Stamp::end)
    core::refuse("stamp is for totals and means, but values is instant");
  return options.circular || options.period;
}

std::shared_ptr<const Layer> fit_layer(const Samples& samples, const FitOptions& options,
                                       const Execution& execution, Report& report) {
  const auto fit = options.values == Values::instant ? cyclic::fit : totals::fit;
  return fit(samples, options, beneath_layer(execution), report);
}

void resample_layer(const Samples& samples, const FitOptions& options, const core::Targets& targets,
                    const Execution& execution, Report& report) {
  const auto resample = options.values == Values::instant ? cyclic::resample : totals::resample;
  resample(samples, options, targets, beneath_layer(execution), report);
}

Execution beneath_layer(Execution execution) {
  check_options(execution);
  if (execution.backend == Backend::automatic) execution.backend = Backend::cpu;
  use_gpu(execution, {});
  return execution;
}

const char* name_of(Values values) { return values == Values::totals ? "totals" : "means"; }

}  // namespace ratspline::api
