// How the kernels read scattered knots and write their results.
#pragma once

#include "cpu/vector/pack.hpp"

namespace ratspline::cpu::RS_TARGET_NAME {

inline constexpr std::uintptr_t cache_line = 64;

/// Asks for memory, which need not exist, to come to the second cache.
RS_INLINE void fetch(std::uintptr_t address) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): a pointer may not leave its array.
  __builtin_prefetch(reinterpret_cast<const void*>(address), 0, 2);
}

/// Writes finish(begin(j)) from result j on, for the j that it chooses, up to the count itself. It
/// begins each vector before it finishes the last: the processor cannot look that far ahead.
///
/// Stores past the cache are made as the results come, so that the memory works while the divider
/// does. Only whole cache lines go that way; a part of one would have to be read after all.
template <class T, class Begin, class Finish>
RS_INLINE void write_results(const Results<T>& results, const Begin& begin, const Finish& finish) {
  using V = Pack<T>;
  const typename V::Tag tag;
  const Results<T> out{results.data, results.count, results.past_cache};
  constexpr Index line = cache_line / sizeof(T);
  const auto to_line = static_cast<Index>(-reinterpret_cast<std::uintptr_t>(out.data) % cache_line);
  const Index head = out.past_cache ? to_line / Index{sizeof(T)} : 0;
  const Index streams = head < out.count ? head : out.count;
  const Index streams_end = out.past_cache ? streams + ((out.count - streams) & -line) : 0;
  auto begun = begin(0);
  for (Index j = 0; j < out.count;) {
    if (j == streams) {
      for (; j < streams_end; j += V::lanes) {
        const auto next = begin(j + V::lanes);
        hn::Stream(finish(begun).v, tag, out.data + j);
        begun = next;
      }
      if (j == out.count) break;
    }
    const Index left = (j < streams ? streams : out.count) - j;
    const Index count = left < V::lanes ? left : V::lanes;
    const auto next = begin(j + count);
    const V values = finish(begun);
    begun = next;
    if (count == V::lanes) [[likely]] {
      values.store(out.data + j);
    } else {
      T lanes[V::lanes];
      values.store(lanes);
      hn::SafeCopyN(count, tag, lanes, out.data + j);
    }
    j += count;
  }
}

/// Calls use(j, four vectors) with the four knots around each interval from number j on, or the end
/// knot again where the series has no more. Four neighbours are one load, so this is several times
/// as quick as four gathers.
template <class E, class Use>
RS_INLINE void for_stencils(const E* knots, Index size, const Index* intervals, Index count,
                            const Use& use) {
  const hn::ScalableTag<E> tag;
  constexpr Index lanes = hn::MaxLanes(tag);
  // Enough loads in a row to overlap their cache misses.
  constexpr Index group = 128;
  const auto inner = static_cast<std::uint64_t>(size > 3 ? size - 3 : 0);
  // Short series come in tables, so fetch the one after the next meanwhile.
  const bool is_short = size <= 8 * count && size <= 1024;
  const std::uintptr_t step =
      is_short ? static_cast<std::uint32_t>(size * sizeof(E)) / static_cast<std::uint32_t>(count)
               : 0;
  std::uintptr_t ahead =
      reinterpret_cast<std::uintptr_t>(knots) + (is_short ? 2 * size * sizeof(E) : 0);
  alignas(cache_line) E fours[4 * group];
  for (Index first = 0; first < count; first += group) {
    const Index left = (count - first + lanes - 1) & -lanes;
    const Index taken = left < group ? left : group;
    for (Index j = 0; j < taken; ++j) {
      fetch(ahead += step);
      const Index i = intervals[first + j];
      E* const four = fours + 4 * j;
      if (static_cast<std::uint64_t>(i - 1) < inner) [[likely]] {
        const hn::CappedTag<E, 4> part;
        RS_UNROLL
        for (std::size_t k = 0; k < 4; k += hn::MaxLanes(part)) {
          hn::Store(hn::LoadU(part, knots + i - 1 + k), part, four + k);
        }
      } else {
        four[0] = knots[i > 0 ? i - 1 : i];
        four[1] = knots[i];
        four[2] = knots[i + 1];
        four[3] = knots[i + 2 < size ? i + 2 : i + 1];
      }
    }
    for (Index j = 0; j < taken; j += lanes) {
      hn::Vec<hn::ScalableTag<E>> v[4];
      hn::LoadInterleaved4(tag, fours + 4 * j, v[0], v[1], v[2], v[3]);
      use(first + j, v);
    }
  }
}

}  // namespace ratspline::cpu::RS_TARGET_NAME
