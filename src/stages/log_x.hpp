// For a curve in the logarithm of x: samples and targets go on as their logarithms, and whatever
// comes back refers to x again.
#pragma once

#include "core/job.hpp"
#include "stages/point_curves.hpp"

namespace ratspline::stages {

NextStage log_x_stage(const core::Job& job, NextStage next);

}  // namespace ratspline::stages
