#include "python/runtime.hpp"

#include <cuda_runtime_api.h>

#include <algorithm>
#include <ratspline/errors.hpp>
#include <string>

namespace ratspline::python {
namespace {

void check(cudaError_t error) {
  if (error == cudaSuccess) return;
  cudaGetLastError();
  throw CudaError(std::string("CUDA: ") + cudaGetErrorString(error));
}

/// Leaves the thread's current device as the caller's library set it.
class OnDevice {
 public:
  explicit OnDevice(int device) {
    check(cudaGetDevice(&before_));
    check(cudaSetDevice(device));
  }
  OnDevice(const OnDevice&) = delete;
  OnDevice& operator=(const OnDevice&) = delete;
  ~OnDevice() { cudaSetDevice(before_); }

 private:
  int before_ = 0;
};

}  // namespace

std::shared_ptr<void> allocate_on_gpu(std::size_t bytes, int device) {
  const OnDevice on(device);
  void* memory = nullptr;
  check(cudaMalloc(&memory, std::max<std::size_t>(bytes, 1)));
  return {memory, cudaFree};
}

void copy_and_wait(void* to, const void* from, std::size_t bytes, bool to_gpu, int device,
                   void* stream) {
  const OnDevice on(device);
  auto* const queue = static_cast<cudaStream_t>(stream);
  const auto direction = to_gpu ? cudaMemcpyHostToDevice : cudaMemcpyDeviceToHost;
  if (bytes > 0) check(cudaMemcpyAsync(to, from, bytes, direction, queue));
  check(cudaStreamSynchronize(queue));
}

}  // namespace ratspline::python
