#include "cpu/memory.hpp"

#include <cstring>
#include <new>

#if defined(__linux__)
#include <sys/mman.h>
#endif

namespace ratspline::cpu {

void* allocate(std::size_t bytes) {
  constexpr std::size_t huge_page = 2U << 20;
  const bool large = bytes >= 2 * huge_page;
  const std::size_t alignment = large ? huge_page : 64;
  bytes = (bytes + alignment - 1) / alignment * alignment;
  void* memory = std::aligned_alloc(alignment, bytes);
  if (memory == nullptr) throw std::bad_alloc();
#if defined(__linux__)
  // The page faults of small pages would take longer than the fit that fills them.
  if (large) madvise(memory, bytes, MADV_HUGEPAGE);
#endif
  // Leftover subnormal numbers in the spare lanes would slow every SIMD vector that holds one.
  if (bytes <= (1U << 16)) std::memset(memory, 0, bytes);
  return memory;
}

}  // namespace ratspline::cpu
