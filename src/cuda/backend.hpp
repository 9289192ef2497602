// The CUDA back end for arrays in host memory. The arguments have been checked.
#pragma once

#include <ratspline/system.hpp>

#include "cpu/model.hpp"

namespace ratspline::cuda {

/// The size of a call.
struct Work {
  Index samples = 0;
  const core::Targets* targets = nullptr;  ///< Null where the call evaluates nothing.
};

/// Whether a call goes to the GPU. Throws CudaError if it must and cannot.
bool use_gpu(const Execution& execution, const Work& work);

void describe_gpus(SystemInfo& info);

void evaluate(const cpu::AnyModel& fitted, const core::Targets& targets, const Execution& execution,
              core::Reporter& reporter);

template <class X, class T>
void resample(const Samples& samples, const core::OwnedRecipe<T>& recipe,
              const core::Targets& targets, const Execution& execution, core::Reporter& reporter);

cpu::Verdicts verify(const cpu::AnyModel& fitted, const Constraints& constraints,
                     const Execution& execution);

}  // namespace ratspline::cuda
