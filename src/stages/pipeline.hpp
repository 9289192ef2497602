// The stages of a job, in their one order.
#pragma once

#include "core/job.hpp"
#include "stages/stage.hpp"

namespace ratspline::stages {

/// Whether a call keeps what it fits, as `fit` does and `resample` does not.
enum class Keep : bool { nothing, pieces };

/// The first stage, which holds the others. Throws InvalidArgument.
std::unique_ptr<const Stage> pipeline(const core::Job& job, const Samples& samples, Keep keep);

/// Passes the samples through the job's stages, and keeps nothing.
Report resample(const core::Job& job, const Samples& samples, const core::Targets& targets,
                const Execution& execution);

}  // namespace ratspline::stages
