#include <ratspline/ratspline.hpp>

#include "python/runtime.hpp"

namespace ratspline::python {

std::shared_ptr<void> allocate_on_gpu(std::size_t, int) {
  throw CudaError(system_info().cuda_unavailable);
}

void copy_and_wait(void*, const void*, std::size_t, bool, int, void*) {
  throw CudaError(system_info().cuda_unavailable);
}

}  // namespace ratspline::python
