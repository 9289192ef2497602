// How the kernels read scattered knots and write their results.
#pragma once

#include "cpu/simd/pack.hpp"

namespace ratspline::cpu::RS_TARGET_NAME {

inline constexpr std::uintptr_t cache_line = 64;

/// Prefetches into L1 or L2. The address need not be valid.
template <int Cache = 2>
RS_INLINE void prefetch(std::uintptr_t address) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): a pointer may not leave its array.
  __builtin_prefetch(reinterpret_cast<const void*>(address), 0, 4 - Cache);
}

/// The same address, hidden from the optimiser. The compiler then keeps it in one register and
/// folds loads from it into other instructions. It also broadcasts a number from memory, which is
/// quicker than from the integer register that holds it.
template <class E>
RS_INLINE const E* opaque(const E* address) {
  asm("" : "+r"(address));
  return address;
}

template <class T>
RS_INLINE T load_as(const T* from, T /*kind*/) {
  return *from;
}

template <class T>
RS_INLINE Pack<T> load_as(const T* from, const Pack<T>& /*kind*/) {
  return Pack<T>::load(from);
}

template <class T>
RS_INLINE void store_as(T value, T* to) {
  *to = value;
}

template <class T>
RS_INLINE void store_as(const Pack<T>& value, T* to) {
  value.store(to);
}

/// Calls body(i, V()) to take the elements from number i on as a V, until it has taken exactly
/// `count`. The last vector overlaps the one before it, which spares a scalar tail whose
/// length would be mispredicted.
template <class T, class Body>
RS_INLINE void for_exactly(Index count, const Body& body) {
  using V = Pack<T>;
  if (count < V::lanes) {
    for (Index i = 0; i < count; ++i) body(i, T());
    return;
  }
  for (Index i = 0; i < count - V::lanes; i += V::lanes) body(i, V());
  body(count - V::lanes, V());
}

/// Writes all results, where finish(begin(j)) is the vector from result j on, for any j up to and
/// including the count. The loop is software-pipelined: it begins each vector before it finishes
/// the one before, as the processor cannot reorder that far.
///
/// A long row is written in whole cache lines. Only those get non-temporal stores, as a partial
/// line would have to be read first. edge(j) gives the vectors before and after those lines, and
/// may overlap them.
template <class T, class Begin, class Finish, class Edge>
RS_INLINE void write_results(const Results<T>& results, const Begin& begin, const Finish& finish,
                             const Edge& edge) {
  using V = Pack<T>;
  const typename V::Tag tag;
  const Results<T> out{results.data, results.count, results.non_temporal, results.ahead};
  constexpr Index line = cache_line / sizeof(T);
  constexpr Index whole = line > 2 * V::lanes ? line : 2 * V::lanes;
  const auto address = reinterpret_cast<std::uintptr_t>(out.data);
  const bool aligns = out.non_temporal || out.count >= 32 * line;
  const auto head = static_cast<Index>(aligns ? -address % cache_line / sizeof(T) : 0);
  const Index body = head < out.count ? head : out.count;
  const Index body_end = body + ((out.count - body) & -whole);
  const std::uintptr_t ahead = address + out.ahead * sizeof(T);
  const auto write_body = [&](auto non_temporal) RS_LAMBDA {
    const auto put = [&](const V& values, Index j, bool fetches) RS_LAMBDA {
      if (non_temporal) return hn::Stream(values.v, tag, out.data + j);
      if (fetches) prefetch<1>(ahead + j * sizeof(T));
      values.store(out.data + j);
    };
    // Unrolled by two, so that no begun vector has to be moved between registers.
    Index j = body;
    for (auto even = begin(j); j < body_end; j += 2 * V::lanes) {
      const auto odd = begin(j + V::lanes);
      put(finish(even), j, true);
      even = begin(j + 2 * V::lanes);
      put(finish(odd), j + V::lanes, V::lanes == line);
    }
  };
  for (Index j = 0; j < out.count;) {
    if (j == body && j < body_end) {
      out.non_temporal ? write_body(std::true_type()) : write_body(std::false_type());
      j = body_end;
      continue;
    }
    const Index left = (j < body ? body : out.count) - j;
    const Index count = left < V::lanes ? left : V::lanes;
    T lanes[V::lanes];
    edge(j).store(lanes);
    hn::SafeCopyN(count, tag, lanes, out.data + j);
    j += count;
  }
}

template <class T, class Begin, class Finish>
RS_INLINE void write_results(const Results<T>& results, const Begin& begin, const Finish& finish) {
  write_results(results, begin, finish, [&](Index j) RS_LAMBDA { return finish(begin(j)); });
}

/// A `begin` for a loop that is too short to need pipelining.
inline constexpr auto at_once = [](Index j) { return j; };

template <class T>
HWY_NOINLINE void copy_results(const T* from, const Results<T>& out) {
  write_results(out, at_once, [&](Index j) RS_LAMBDA { return Pack<T>::load(from + j); });
}

/// A vector of the four elements at each of some addresses.
template <class Tag>
RS_INLINE hn::Vec<Tag> load_fours(Tag tag, const std::uint64_t* addresses) {
  if constexpr (hn::MaxLanes(Tag()) == 4) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): vectors compute the addresses.
    return hn::LoadU(tag, reinterpret_cast<const hn::TFromD<Tag>*>(*addresses));
  } else {
    const hn::Half<Tag> half;
    return Combine(tag, load_fours(half, addresses + hn::MaxLanes(half) / 4),
                   load_fours(half, addresses));
  }
}

/// Lane j of out[k] is element k at addresses[j].
template <class E, class Vector>
RS_INLINE void load_stencils(const std::uint64_t* addresses, Vector* out) {
  const hn::ScalableTag<E> tag;
  constexpr std::size_t lanes = hn::MaxLanes(tag);
  if constexpr (lanes < 4) {
    E fours[4 * lanes];
    for (std::size_t j = 0; j < lanes; ++j) {
      // NOLINTNEXTLINE(performance-no-int-to-ptr): as above.
      std::memcpy(fours + 4 * j, reinterpret_cast<const E*>(addresses[j]), 4 * sizeof(E));
    }
    hn::LoadInterleaved4(tag, fours, out[0], out[1], out[2], out[3]);
  } else {
    Vector v[4];
    RS_UNROLL
    for (int k = 0; k < 4; ++k) v[k] = load_fours(tag, addresses + k * (lanes / 4));
    const Vector even[] = {ConcatEven(tag, v[1], v[0]), ConcatEven(tag, v[3], v[2])};
    const Vector odd[] = {ConcatOdd(tag, v[1], v[0]), ConcatOdd(tag, v[3], v[2])};
    out[0] = ConcatEven(tag, even[1], even[0]);
    out[1] = ConcatEven(tag, odd[1], odd[0]);
    out[2] = ConcatOdd(tag, even[1], even[0]);
    out[3] = ConcatOdd(tag, odd[1], odd[0]);
  }
}

/// Calls use(j, four vectors) with the four knots around each interval from number j on, or the end
/// knot again where the series has no more. Four neighbours are one load, so this is several times
/// as quick as four gathers.
template <class E, class Use>
RS_INLINE void for_stencils(const E* knots, Index size, const Index* intervals, Index count,
                            const Use& use) {
  constexpr Index lanes = hn::MaxLanes(hn::ScalableTag<E>());
  const hn::ScalableTag<std::uint64_t> wide;
  const auto address = [](const E* element) { return reinterpret_cast<std::uintptr_t>(element); };
  const E* const end = knots + size;
  const E ends[][4] = {{knots[0], knots[0], knots[1], knots[size > 2 ? 2 : 1]},
                       {end[size > 2 ? -3 : -2], end[-2], end[-1], end[-1]}};
  // Short series mostly lie one after the other, so prefetch the one after the next.
  constexpr Index fetches = (lanes + 1) / 2;
  const bool is_short = size <= 8 * count && size <= 1024;
  const auto bytes = static_cast<std::uint32_t>(is_short ? size * sizeof(E) : 0);
  const std::uintptr_t step =
      bytes / static_cast<std::uint32_t>((count + lanes - 1) / lanes * fetches);
  std::uintptr_t ahead = address(knots) + std::uintptr_t{2} * bytes;

  constexpr Index group = 128;
  alignas(cache_line) std::uint64_t addresses[group];
  for (Index first = 0; first < count; first += group) {
    const Index left = (count - first + lanes - 1) & -lanes;
    const Index taken = left < group ? left : group;
    for (Index j = 0; j < taken; j += hn::MaxLanes(wide)) {
      const auto i = hn::BitCast(wide, hn::LoadU(hn::ScalableTag<Index>(), intervals + first + j));
      auto at = hn::Add(hn::ShiftLeft<std::countr_zero(sizeof(E))>(i),
                        hn::Set(wide, address(knots) - sizeof(E)));
      at = hn::IfThenElse(hn::Eq(i, hn::Set(wide, size - 2)), hn::Set(wide, address(ends[1])), at);
      at = hn::IfThenElse(hn::Eq(i, hn::Zero(wide)), hn::Set(wide, address(ends[0])), at);
      hn::Store(at, wide, addresses + j);
    }
    // `ends` is read only through integer addresses, so the compiler could drop the stores to it.
    asm volatile("" : : "r"(ends) : "memory");
    for (Index j = 0; j < taken; j += lanes) {
      RS_UNROLL
      for (Index k = 0; k < fetches; ++k) prefetch(ahead += step);
      hn::Vec<hn::ScalableTag<E>> v[4];
      load_stencils<E>(addresses + j, v);
      use(first + j, v);
    }
  }
}

}  // namespace ratspline::cpu::RS_TARGET_NAME
