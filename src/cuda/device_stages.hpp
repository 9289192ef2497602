// The stages that run on device arrays, in the order of stages/pipeline.cpp.
#pragma once

#include "cuda/device_call.hpp"

namespace ratspline::cuda {

template <class T>
class DeviceStages {
 public:
  explicit DeviceStages(const FitOptions& /*options*/) {}

  /// Whether the evaluation may fit on the way, from the caller's own samples and targets.
  bool may_fuse() const { return true; }

  /// Takes room for the changed samples, and points the fit at them.
  void lay_out(Workspace& /*workspace*/, const Samples& /*samples*/, kernels::Fit<T>& /*fit*/) {}

  /// Queues the changes to the samples.
  void change_samples(cudaStream_t /*stream*/) const {}

  /// Queues the evaluation, with the changes to its targets and results.
  void evaluate(const kernels::Evaluation<T>& job, Status* status, cudaStream_t stream) const {
    kernels::evaluate(job, stream);
    if (job.options.outside == Outside::error) kernels::refuse_outside(job, status, stream);
  }
};

}  // namespace ratspline::cuda
