// Takes a host batch through the GPU in chunks: while the GPU has one, the host delivers the one
// before and packs the next.
#pragma once

#include <functional>
#include <type_traits>

#include "cuda/arena.hpp"
#include "kernels/runtime.hpp"

namespace ratspline::cuda {

/// Device memory, and pinned memory with the same layout.
class Mirror {
 public:
  /// Makes room for what `plan(arena)` takes, and returns what it returns. Loses the contents.
  template <class Plan>
  auto lay_out(const Plan& plan) {
    reserve(Arena::measure(plan));
    Arena arena(device_.get());
    return plan(arena);
  }

  /// The pinned twin of a device array.
  template <class E>
  std::remove_const_t<E>* host(E* device) const {
    const std::ptrdiff_t offset = static_cast<const std::byte*>(static_cast<const void*>(device)) -
                                  static_cast<const std::byte*>(device_.get());
    return static_cast<std::remove_const_t<E>*>(static_cast<void*>(host_.get() + offset));
  }

  /// Queues a copy to the GPU of everything that was laid out before `end`.
  void upload(const void* end, cudaStream_t stream) const;

  template <class E>
  void download(const E* device, Index count, cudaStream_t stream) const {
    kernels::copy(host(device), device, count, stream);
  }

  /// Hands over the device memory, and frees the rest.
  kernels::DeviceMemory release();

 private:
  void reserve(std::size_t bytes);

  kernels::DeviceMemory device_;
  kernels::PinnedMemory host_;
  std::size_t capacity_ = 0;
};

/// What one chunk occupies on its way.
struct StreamSlot {
  Mirror curves;
  Mirror data;
  Index holds = -1;               ///< The first series in `curves`.
  std::function<void()> deliver;  ///< Runs once the stream is done.
  kernels::Stream stream;         // Last, so that its work ends before the memory goes.
};

class Chunks {
 public:
  explicit Chunks(int device);

  /// What a chunk's knots may take, and likewise its targets and results.
  std::size_t budget() const { return budget_; }

  /// The end of the chunk that starts at `begin`, given each series' bytes. It is never empty.
  template <class Bytes>
  Index end_of(Index begin, Index count, const Bytes& bytes_of) const {
    Index end = begin + 1;
    for (std::size_t bytes = bytes_of(begin); end < count; ++end) {
      bytes += bytes_of(end);
      if (bytes > budget_) break;
    }
    // Whole warps, where series lie side by side.
    return end < count && end - begin > 32 ? end - (end - begin) % 32 : end;
  }

  /// An idle slot, for knots of that size.
  StreamSlot& next(std::size_t curve_bytes);

  /// Delivers what is still on its way, in order.
  void finish();

 private:
  static void drain(StreamSlot& slot);

  kernels::DeviceScope scope_;
  std::size_t free_;
  std::size_t budget_;
  StreamSlot slots_[2];
  int last_ = 0;
};

}  // namespace ratspline::cuda
