// How the kernels read scattered knots and write their results.
#pragma once

#include "cpu/vector/pack.hpp"

namespace ratspline::cpu::RS_TARGET_NAME {

inline constexpr std::uintptr_t cache_line = 64;

/// Asks for the memory `distance` elements on, which need not exist.
template <class E>
RS_INLINE void fetch_ahead(const E* from, Index distance) {
  const std::uintptr_t address = reinterpret_cast<std::uintptr_t>(from) + distance * sizeof(E);
  // NOLINTNEXTLINE(performance-no-int-to-ptr): a pointer may not leave its array.
  __builtin_prefetch(reinterpret_cast<const void*>(address), 0, 2);
}

/// Writes vector_at(j) from result j on, for the j that it chooses. Stores past the cache are made
/// as the results come, so that the memory works while the divider does. Only whole cache lines go
/// that way; a part of one would have to be read after all.
template <class T, class VectorAt>
RS_INLINE void write_results(const Results<T>& out, const VectorAt& vector_at) {
  using V = Pack<T>;
  const typename V::Tag tag;
  constexpr Index line = cache_line / sizeof(T);
  const Index unit = out.past_cache ? line : V::lanes;
  const auto to_line = static_cast<Index>(-reinterpret_cast<std::uintptr_t>(out.data) % cache_line);
  const Index head = out.past_cache ? to_line / Index{sizeof(T)} : 0;
  const Index begin = head < out.count ? head : out.count;
  const Index end = begin + ((out.count - begin) & -unit);
  for (Index j = 0; j < out.count;) {
    const V values = vector_at(j);
    if (j >= begin && j < end) [[likely]] {
      if (out.past_cache) {
        hn::Stream(values.v, tag, out.data + j);
      } else {
        values.store(out.data + j);
      }
      j += V::lanes;
      continue;
    }
    const Index left = (j < begin ? begin : out.count) - j;
    const Index count = left < V::lanes ? left : V::lanes;
    T lanes[V::lanes];
    values.store(lanes);
    hn::SafeCopyN(count, tag, lanes, out.data + j);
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
  alignas(cache_line) E fours[4 * group];
  for (Index first = 0; first < count; first += group) {
    const Index left = (count - first + lanes - 1) & -lanes;
    const Index taken = left < group ? left : group;
    for (Index j = 0; j < taken; ++j) {
      const Index i = intervals[first + j];
      E* const four = fours + 4 * j;
      if (i > 0 && i + 2 < size) [[likely]] {
        std::memcpy(four, knots + i - 1, 4 * sizeof(E));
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
