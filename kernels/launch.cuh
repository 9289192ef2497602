// How kernels are launched, and how their threads divide the work.
#pragma once

#include "kernels/kernels.hpp"

/// A kernel's argument that is read where it lies, and not copied for each thread.
#define RS_ARGUMENT const __grid_constant__

namespace ratspline::kernels {

inline constexpr int warp_size = 32;

/// Eight warps: enough to share a search, and few enough for several blocks a multiprocessor.
inline constexpr int block_size = 256;

/// Bounds for a kernel of formulas. Without a number of blocks, the assembler spills registers to
/// fit one more block on a multiprocessor.
#define RS_FORMULA_BOUNDS __launch_bounds__(block_size, 2)

RS_INLINE Index parts_of(Index count, Index part) { return (count + part - 1) / part; }

template <class... Parameters, class... Arguments>
void launch(void (*kernel)(Parameters...), Index blocks, int threads, cudaStream_t stream,
            const Arguments&... arguments) {
  if (blocks == 0) return;
  cudaLaunchConfig_t config{};
  config.gridDim = dim3(static_cast<unsigned>(blocks));
  config.blockDim = dim3(threads);
  config.stream = stream;
  check(cudaLaunchKernelEx(&config, kernel, arguments...), "launch a kernel");
}

/// Launches a kernel that calls for_each() on `count` items.
template <class... Parameters, class... Arguments>
void launch_each(void (*kernel)(Parameters...), Index count, cudaStream_t stream,
                 const Arguments&... arguments) {
  launch(kernel, resident_blocks(parts_of(count, block_size)), block_size, stream, arguments...);
}

template <class Body>
__device__ __forceinline__ void for_each(Index count, const Body& body) {
  const Index step = Index{gridDim.x} * blockDim.x;
#pragma unroll 1
  for (Index k = Index{blockIdx.x} * blockDim.x + threadIdx.x; k < count; k += step) body(k);
}

/// Calls `visitor(X{})` with the type of x beside values of type T. See axis_type().
#pragma nv_exec_check_disable
template <class T, class Visitor>
RS_INLINE auto with_axis(Type type, const Visitor& visitor) {
  if constexpr (std::is_same_v<T, float>) {
    if (type == Type::f32) return visitor(float{});
  }
  return type == Type::i64 ? visitor(std::int64_t{}) : visitor(double{});
}

struct Rank {
  int before;  ///< The chosen threads with a lower number.
  int total;
};

/// Counts the chosen threads of a block. All of its threads call it, and it is a barrier.
__device__ inline Rank rank_in_block(bool chosen) {
  __shared__ int counts[block_size / warp_size];
  const unsigned votes = __ballot_sync(~0U, chosen);
  const unsigned lane = threadIdx.x % warp_size;
  const unsigned warp = threadIdx.x / warp_size;
  __syncthreads();  // The last call may still be reading.
  if (lane == 0) counts[warp] = __popc(votes);
  __syncthreads();
  Rank rank{__popc(votes & ((1U << lane) - 1)), 0};
  for (unsigned other = 0; other < blockDim.x / warp_size; ++other) {
    if (other < warp) rank.before += counts[other];
    rank.total += counts[other];
  }
  return rank;
}

}  // namespace ratspline::kernels
