// Stands in for the CUDA back end in a build without it.
#include <ratspline/cuda.hpp>

#include "api/gpu.hpp"

namespace ratspline::api {
namespace {

constexpr const char* reason = "this build has no CUDA back end; build it where nvcc is installed";

}  // namespace

bool use_gpu(const Execution& execution, const Work& /*work*/) {
  if (execution.backend == Backend::cuda) throw CudaError(reason);
  return false;
}

void describe_gpus(SystemInfo& info) { info.cuda_unavailable = reason; }

void gpu_evaluate(const detail::Fitted&, const core::Targets&, const Execution&, core::Reporter&) {
  throw CudaError(reason);
}

void gpu_resample(const Samples&, const FitOptions&, const core::Targets&, const Execution&,
                  core::Reporter&) {
  throw CudaError(reason);
}

cpu::Verdicts gpu_verify(const detail::Fitted&, const Constraints&, const Execution&) {
  throw CudaError(reason);
}

}  // namespace ratspline::api

namespace ratspline::device {

std::size_t workspace_bytes(const Samples&, const View&, const MutableView&, const FitOptions&,
                            const EvaluateOptions&) {
  throw CudaError(api::reason);
}

void resample(const Samples&, const View&, const MutableView&, Status*, const Launch&,
              const FitOptions&, const EvaluateOptions&) {
  throw CudaError(api::reason);
}

Spline::Spline(const ratspline::Spline&, int) { throw CudaError(api::reason); }

std::size_t Spline::workspace_bytes() const { throw CudaError(api::reason); }

void Spline::evaluate(const View&, const MutableView&, Status*, const Launch&,
                      const EvaluateOptions&) const {
  throw CudaError(api::reason);
}

void Spline::verify(Verdict*, const Launch&) const { throw CudaError(api::reason); }

void Spline::check(const Constraints&, Verdict*, const Launch&) const {
  throw CudaError(api::reason);
}

}  // namespace ratspline::device
