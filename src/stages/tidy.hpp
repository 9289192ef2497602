// Puts samples in order for the stages that sweep along them: holes go, directions are wrapped, x
// is folded into one period, and repeats are merged. The fit does the like for itself.
#pragma once

#include "core/job.hpp"
#include "stages/point_curves.hpp"

namespace ratspline::stages {

/// The next stage gets directions in f64, and other values in their own type.
NextStage tidy_stage(const core::Job& job, NextStage next);

}  // namespace ratspline::stages
