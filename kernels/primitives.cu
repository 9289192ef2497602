// Everything that instantiates CUB or Thrust. They compile slowly, so this includes no formula.
#include <thrust/device_free.h>
#include <thrust/device_malloc.h>
#include <thrust/iterator/counting_iterator.h>
#include <thrust/system_error.h>

#include <algorithm>
#include <cub/device/device_segmented_reduce.cuh>
#include <cub/device/device_select.cuh>

#include "kernels/primitives.hpp"

namespace ratspline::kernels {
namespace {

struct IsViolated {
  __device__ bool operator()(Index index) const { return verdicts[index] == Verdict::violated; }
  const Verdict* verdicts;
};

// With null scratch data, these two only set its size.

void reduce(const Verdict* verdicts, const Index* offsets, Index count, Verdict* worst,
            Scratch& scratch, cudaStream_t stream) {
  // An empty range gives the lowest value of the type.
  static_assert(static_cast<std::uint8_t>(Verdict::proved) == 0);
  check(cub::DeviceSegmentedReduce::Max(
            scratch.data, scratch.bytes, reinterpret_cast<const std::uint8_t*>(verdicts),
            reinterpret_cast<std::uint8_t*>(worst), count, offsets, offsets + 1, stream),
        "reduce the verdicts");
}

void select(const Verdict* verdicts, Index count, Index* indices, Index* found, Scratch& scratch,
            cudaStream_t stream) {
  check(cub::DeviceSelect::If(scratch.data, scratch.bytes, thrust::counting_iterator<Index>(0),
                              indices, found, count, IsViolated{verdicts}, stream),
        "select the violations");
}

}  // namespace

DeviceMemory allocate_device(std::size_t bytes) {
  try {
    return DeviceMemory(thrust::device_malloc<std::byte>(bytes).get());
  } catch (const std::bad_alloc&) {
    out_of_memory(bytes);
  }
}

void FreeDevice::operator()(std::byte* memory) const noexcept {
  try {
    thrust::device_free(thrust::device_pointer_cast(memory));
  } catch (const thrust::system_error&) {
    // The runtime is shutting down, or has an error that its next call reports.
  }
}

std::size_t scratch_bytes(Index count, Index knots) {
  const Index offsets[2] = {};
  Scratch reducing;
  Scratch selecting;
  reduce(nullptr, offsets, count, nullptr, reducing, nullptr);
  select(nullptr, knots, nullptr, nullptr, selecting, nullptr);
  return std::max(reducing.bytes, selecting.bytes);
}

void worst_of_each(const Verdict* verdicts, const Index* offsets, Index count, Verdict* worst,
                   Scratch scratch, cudaStream_t stream) {
  reduce(verdicts, offsets, count, worst, scratch, stream);
}

void select_violated(const Verdict* verdicts, Index count, Index* indices, Index* found,
                     Scratch scratch, cudaStream_t stream) {
  select(verdicts, count, indices, found, scratch, stream);
}

}  // namespace ratspline::kernels
