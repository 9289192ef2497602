#include "kernels/runtime.hpp"

#include <algorithm>
#include <ratspline/errors.hpp>
#include <string>

namespace ratspline::kernels {
namespace {

/// Takes an error off the runtime's record, so that the next call does not report it again.
void forget_error() { static_cast<void>(cudaGetLastError()); }

/// A destructor cannot throw. An error that harms the GPU's state comes back at the next call.
void in_destructor(cudaError_t result) {
  if (result != cudaSuccess) forget_error();
}

}  // namespace

void check(cudaError_t result, const char* action) {
  if (result == cudaSuccess) return;
  forget_error();
  throw CudaError(std::string("CUDA failed to ") + action + ": " + cudaGetErrorString(result));
}

void out_of_memory(std::size_t bytes) {
  forget_error();
  throw CudaError("the GPU is out of memory: " + std::to_string(bytes) +
                  " bytes are needed in one piece, and " + std::to_string(free_bytes()) +
                  " are free; free some, or use the cpu back end");
}

DeviceScope::DeviceScope(int device) : device_(device) {
  check(cudaGetDevice(&previous_), "find the current GPU");
  if (previous_ != device) check(cudaSetDevice(device), "select the GPU");
}

DeviceScope::~DeviceScope() {
  if (previous_ != device_) in_destructor(cudaSetDevice(previous_));
}

Stream::Stream() {
  check(cudaStreamCreateWithFlags(&stream_, cudaStreamNonBlocking), "create a stream");
}

Stream::~Stream() {
  in_destructor(cudaStreamSynchronize(stream_));
  in_destructor(cudaStreamDestroy(stream_));
}

void Stream::wait() const { check(cudaStreamSynchronize(stream_), "finish a stream's work"); }

void FreePinned::operator()(std::byte* memory) const noexcept {
  in_destructor(cudaFreeHost(memory));
}

PinnedMemory allocate_pinned(std::size_t bytes) {
  void* memory = nullptr;
  check(cudaMallocHost(&memory, bytes), "allocate pinned host memory");
  return PinnedMemory(static_cast<std::byte*>(memory));
}

std::size_t free_bytes() {
  std::size_t free = 0;
  std::size_t total = 0;
  check(cudaMemGetInfo(&free, &total), "find the GPU's free memory");
  return free;
}

unsigned resident_blocks(long long needed) {
  // Twice the blocks of 256 threads that a multiprocessor can hold, which evens out the last wave.
  constexpr long long per_processor = 16;
  int device = 0;
  int processors = 0;
  check(cudaGetDevice(&device), "find the current GPU");
  check(cudaDeviceGetAttribute(&processors, cudaDevAttrMultiProcessorCount, device),
        "count the GPU's multiprocessors");
  return static_cast<unsigned>(std::min(needed, per_processor * processors));
}

}  // namespace ratspline::kernels
