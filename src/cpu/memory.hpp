// Arrays for the SIMD kernels, and scratch space that outlives a call.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>
#include <utility>
#include <vector>

#include "cpu/simd/kernels.hpp"

namespace ratspline::cpu {

struct Free {
  void operator()(void* memory) const { std::free(memory); }
};

/// Aligned to a cache line. Throws std::bad_alloc.
void* allocate(std::size_t bytes);

template <class T>
inline constexpr Index per_cache_line = 64 / sizeof(T);

/// Room for a row of a tile and its padding. It is an odd number of cache lines, so that the rows
/// do not compete for a cache set.
template <class T>
Index odd_pitch(Index length) {
  return (((length + padding) / per_cache_line<T> + 1) | 1) * per_cache_line<T>;
}

/// An array with `padding` spare elements. The kernels may load those, but no result
/// depends on them.
template <class E>
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(Index count) { reserve(count); }

  /// Growing loses the contents.
  E* reserve(Index count) {
    if (count > capacity_) {
      release();
      data_.reset(static_cast<E*>(allocate((count + padding) * sizeof(E))));
      capacity_ = count;
    }
    return data_.get();
  }

  E* data() const { return data_.get(); }

  /// Frees an array that is too large to keep between calls.
  void trim() {
    if (capacity_ * sizeof(E) > (1U << 20)) release();
  }

 private:
  void release() {
    data_.reset();
    capacity_ = -1;
  }

  std::unique_ptr<E[], Free> data_;
  Index capacity_ = -1;
};

/// Borrows scratch space from a pool of this thread, so that a small call allocates nothing.
template <class Scratch>
class Lease {
 public:
  Lease() {
    auto& spare = pool();
    if (spare.empty()) {
      spare.reserve(spare.capacity() + 1);
      scratch_ = std::make_unique<Scratch>();
    } else {
      scratch_ = std::move(spare.back());
      spare.pop_back();
    }
  }

  Lease(const Lease&) = delete;
  Lease& operator=(const Lease&) = delete;

  ~Lease() {
    if constexpr (requires { scratch_->trim(); }) scratch_->trim();
    pool().push_back(std::move(scratch_));  // The constructor made room.
  }

  Scratch* operator->() const { return scratch_.get(); }
  Scratch& operator*() const { return *scratch_; }

 private:
  static std::vector<std::unique_ptr<Scratch>>& pool() {
    thread_local std::vector<std::unique_ptr<Scratch>> spare;
    return spare;
  }

  std::unique_ptr<Scratch> scratch_;
};

}  // namespace ratspline::cpu
