// The CUDA runtime, with owners for what it hands out. Every failure throws CudaError.
#pragma once

#include <cuda_runtime_api.h>

#include <cstddef>
#include <memory>

namespace ratspline::kernels {

/// Completes the sentence "CUDA failed to ...".
void check(cudaError_t result, const char* action);

[[noreturn]] void out_of_memory(std::size_t bytes);

/// Makes a GPU this thread's current one for a while.
class DeviceScope {
 public:
  explicit DeviceScope(int device);
  DeviceScope(const DeviceScope&) = delete;
  DeviceScope& operator=(const DeviceScope&) = delete;
  ~DeviceScope();

 private:
  int previous_ = 0;
  int device_;
};

/// A stream that does not wait for the default one. Its destructor waits for its work.
class Stream {
 public:
  Stream();
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  ~Stream();

  operator cudaStream_t() const { return stream_; }
  void wait() const;

 private:
  cudaStream_t stream_ = nullptr;
};

struct FreeDevice {
  void operator()(std::byte* memory) const noexcept;
};

struct FreePinned {
  void operator()(std::byte* memory) const noexcept;
};

using DeviceMemory = std::unique_ptr<std::byte, FreeDevice>;
using PinnedMemory = std::unique_ptr<std::byte, FreePinned>;

DeviceMemory allocate_device(std::size_t bytes);
PinnedMemory allocate_pinned(std::size_t bytes);

/// Of the current GPU.
std::size_t free_bytes();

/// Queues a copy in any direction.
template <class E>
void copy(E* to, const E* from, std::size_t count, cudaStream_t stream) {
  if (count == 0) return;
  check(cudaMemcpyAsync(to, from, count * sizeof(E), cudaMemcpyDefault, stream), "copy an array");
}

/// The grid of a kernel that strides over `needed` blocks' worth of work.
unsigned resident_blocks(long long needed);

}  // namespace ratspline::kernels
