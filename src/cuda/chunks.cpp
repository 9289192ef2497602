#include "cuda/chunks.hpp"

#include <algorithm>
#include <utility>

namespace ratspline::cuda {
namespace {

/// Half a millisecond on the bus, which hides the cost of a launch, and keeps the pinned buffers
/// and the host's fit under 64 MB together.
constexpr std::size_t most_chunk_bytes = std::size_t{12} << 20;

}  // namespace

void Mirror::reserve(std::size_t bytes) {
  if (bytes <= capacity_) return;
  // Freeing stalls every stream, so a buffer that has to grow leaves room for uneven chunks.
  if (capacity_ > 0 && bytes <= most_chunk_bytes) bytes += bytes / 4;
  release();
  device_ = kernels::allocate_device(bytes);
  host_ = kernels::allocate_pinned(bytes);
  capacity_ = bytes;
}

void Mirror::upload(const void* end, cudaStream_t stream) const {
  kernels::copy(device_.get(), host_.get(), static_cast<const std::byte*>(end) - device_.get(),
                stream);
}

kernels::DeviceMemory Mirror::release() {
  host_.reset();
  capacity_ = 0;
  return std::move(device_);
}

// Two slots of two buffers, each with room to grow, leave over a third of the free memory alone.
Chunks::Chunks(int device)
    : scope_(device),
      free_(kernels::free_bytes()),
      budget_(std::clamp<std::size_t>(free_ / 8, 4096, most_chunk_bytes)) {}

StreamSlot& Chunks::next(std::size_t curve_bytes) {
  if (curve_bytes <= free_ / 4) {
    last_ = 1 - last_;
    drain(slots_[last_]);
    return slots_[last_];
  }
  // A series that would not fit twice goes without overlap.
  finish();
  StreamSlot& other = slots_[1 - last_];
  other.curves.release();
  other.data.release();
  other.holds = -1;
  return slots_[last_];
}

void Chunks::finish() {
  drain(slots_[1 - last_]);
  drain(slots_[last_]);
}

void Chunks::drain(StreamSlot& slot) {
  if (!slot.deliver) return;
  slot.stream.wait();
  std::exchange(slot.deliver, nullptr)();
}

}  // namespace ratspline::cuda
