// The fit that all other stages stand around. It alone picks a back end.
#pragma once

#include "core/job.hpp"
#include "stages/point_curves.hpp"

namespace ratspline::stages {

/// `halo` knots at each end of every series only inform the fit, and are then dropped.
NextStage fit_stage(const core::Job& job, Index halo = 0);

/// What that stage's `resample` does without a halo.
Report fit_and_evaluate(const core::Job& job, const Samples& samples, const core::Targets& targets,
                        const Execution& execution);

/// Refuses a parameter's list that has not one value for each interval of every series.
void check_lists(const core::Job& job, const Samples& samples);

}  // namespace ratspline::stages
