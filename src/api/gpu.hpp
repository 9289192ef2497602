// The CUDA back end for arrays in host memory. The arguments have been checked.
#pragma once

#include <ratspline/system.hpp>

#include "api/fitted.hpp"

namespace ratspline::api {

/// The size of a call.
struct Work {
  Index samples = 0;
  const core::Targets* targets = nullptr;  ///< Null where the call evaluates nothing.
};

/// Whether a call goes to the GPU. Throws CudaError if it must and cannot.
bool use_gpu(const Execution& execution, const Work& work);

void describe_gpus(SystemInfo& info);

void gpu_evaluate(const detail::Fitted& fitted, const core::Targets& targets,
                  const Execution& execution, core::Reporter& reporter);

void gpu_resample(const Samples& samples, const FitOptions& options, const core::Targets& targets,
                  const Execution& execution, core::Reporter& reporter);

cpu::Verdicts gpu_verify(const detail::Fitted& fitted, const Constraints& constraints,
                         const Execution& execution);

}  // namespace ratspline::api
