// For values that wrap: tidy directions gain a turn wherever the short way crosses the wrap, and
// results are wrapped again.
#pragma once

#include "core/job.hpp"
#include "stages/point_curves.hpp"

namespace ratspline::stages {

/// It takes samples in f64, and writes results in either precision.
NextStage unwrap_stage(const core::Job& job, NextStage next);

}  // namespace ratspline::stages
