// Stands in for the CUDA back end in a build without it.
#include <ratspline/errors.hpp>

#include "cuda/backend.hpp"

namespace ratspline::cuda {
namespace {

constexpr const char* reason = "this build has no CUDA back end; build it where nvcc is installed";

}  // namespace

bool use_gpu(const Execution& execution, const Work& /*work*/) {
  if (execution.backend == Backend::cuda) throw CudaError(reason);
  return false;
}

void describe_gpus(SystemInfo& info) { info.cuda_unavailable = reason; }

void evaluate(const cpu::AnyModel&, const core::Targets&, const Execution&, core::Reporter&) {
  throw CudaError(reason);
}

template <class X, class T>
void resample(const Samples&, const core::OwnedRecipe<T>&, const core::Targets&, const Execution&,
              core::Reporter&) {
  throw CudaError(reason);
}

#define RS_INSTANTIATE(X, T)                                                                   \
  template void resample<X>(const Samples&, const core::OwnedRecipe<T>&, const core::Targets&, \
                            const Execution&, core::Reporter&);
RS_FOR_HOST_TYPES(RS_INSTANTIATE)
#undef RS_INSTANTIATE

cpu::Verdicts verify(const cpu::AnyModel&, const Constraints&, const Execution&) {
  throw CudaError(reason);
}

}  // namespace ratspline::cuda
