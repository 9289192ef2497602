// For an axis that repeats: one period of tidy samples is closed and given a halo of its own
// copies, and targets are folded into it.
#pragma once

#include "core/job.hpp"
#include "stages/point_curves.hpp"

namespace ratspline::stages {

/// The knots to repeat on each side. Throws InvalidArgument for a fit that cannot close a period.
Index period_halo(const core::Job& job);

/// The copies must be of samples as they are fitted, so this stage smooths and repairs, and `next`
/// does neither but drops the halo. `smoother` fits as the job smooths; it is null if it does not.
NextStage period_stage(const core::Job& job, Index halo, NextStage smoother, NextStage next);

}  // namespace ratspline::stages
