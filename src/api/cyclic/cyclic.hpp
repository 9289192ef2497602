// The layer for values that wrap and for an axis that repeats. Such a series is unrolled into a
// plain one, and targets and results are folded back.
#pragma once

#include "api/layer.hpp"

namespace ratspline::api::cyclic {

std::shared_ptr<const Layer> fit(const Samples& samples, const FitOptions& options,
                                 const Execution& execution, Report& report);

void resample(const Samples& samples, const FitOptions& options, const core::Targets& targets,
              const Execution& execution, Report& report);

}  // namespace ratspline::api::cyclic
