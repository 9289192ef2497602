// Divides a block of device memory into arrays.
#pragma once

#include <cstddef>
#include <cstdint>
#include <ratspline/views.hpp>

#include "core/rows.hpp"

namespace ratspline::cuda {

/// One function lays out a call's arrays. Run on an arena without a block, it measures them.
class Arena {
 public:
  /// As cudaMalloc aligns, so that a warp's stores fill whole sectors.
  static constexpr std::size_t alignment = 256;

  Arena() = default;

  explicit Arena(void* block)
      : block_(static_cast<std::byte*>(block)),
        used_(-reinterpret_cast<std::uintptr_t>(block) % alignment) {}

  template <class E>
  E* take(Index count) {
    return static_cast<E*>(take_bytes(count * sizeof(E)));
  }

  void* take(Index count, Type type) { return take_bytes(count * core::size_of(type)); }

  void* take_bytes(std::size_t bytes) {
    void* const part = block_ != nullptr ? block_ + used_ : nullptr;
    used_ += (bytes + alignment - 1) / alignment * alignment;
    return part;
  }

  /// The size of a block, of any alignment, for what was taken.
  std::size_t needed() const { return used_ + alignment; }

  template <class LayOut>
  static std::size_t measure(const LayOut& lay_out) {
    Arena arena;
    lay_out(arena);
    return arena.needed();
  }

 private:
  std::byte* block_ = nullptr;
  std::size_t used_ = 0;
};

}  // namespace ratspline::cuda
