// The few calls of the CUDA runtime that the extension makes itself. All throw CudaError.
#pragma once

#include <cstddef>
#include <memory>

namespace ratspline::python {

/// Memory on a GPU. Freeing it waits for the work that uses it.
std::shared_ptr<void> allocate_on_gpu(std::size_t bytes, int device);

/// Copies to or from a GPU, after the stream's earlier work, and waits for the stream.
void copy_and_wait(void* to, const void* from, std::size_t bytes, bool to_gpu, int device,
                   void* stream);

}  // namespace ratspline::python
