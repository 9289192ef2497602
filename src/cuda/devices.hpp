// Which GPUs there are.
#pragma once

namespace ratspline::cuda {

/// Throws CudaError, with the reason, unless that GPU can run the kernels.
void require_gpu(int device);

}  // namespace ratspline::cuda
