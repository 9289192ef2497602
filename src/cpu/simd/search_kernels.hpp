// The SIMD loops that find the intervals of targets.
#pragma once

#include "cpu/simd/axis_kernels.hpp"

namespace ratspline::cpu::RS_TARGET_NAME {

/// Whether a <= b, and so false beside a NaN. Highway has no such comparison of integers.
template <class Vector>
RS_INLINE auto at_most(Vector a, Vector b) {
  if constexpr (std::is_same_v<Vector, AxisVector<double>>) {
    return hn::Le(a, b);
  } else {
    return hn::Not(hn::Gt(a, b));
  }
}

/// How many of a vector of knots are not beyond a target.
template <class X>
RS_INLINE Index passed(AxisVector<X> knots, X q) {
  const hn::ScalableTag<X> tag;
  return hn::CountTrue(tag, at_most(knots, hn::Set(tag, q)));
}

template <class X>
OrderCheck check_order(const X* q, Index count, X low, X high) {
  const hn::ScalableTag<X> tag;
  auto sorted = hn::FirstN(tag, Doubles::lanes);
  for (Index j = 0; j < count; j += Doubles::lanes) {
    sorted = hn::And(sorted, at_most(load_axis(q + j), load_axis(q + j + 1)));
  }
  if (hn::AllTrue(tag, sorted)) return {true, q[0] >= low && q[count - 1] <= high};
  for (Index j = 0; j < count; j += Doubles::lanes) {
    const auto at = load_axis(q + j);
    const auto inside = hn::And(at_most(hn::Set(tag, low), at), at_most(at, hn::Set(tag, high)));
    if (!hn::AllFalse(tag, hn::AndNot(inside, hn::FirstN(tag, count - j)))) return {};
  }
  return {false, true};
}

template <class P>
RS_INLINE void store_pieces(AxisVector<std::int64_t> pieces, P* out) {
  if constexpr (sizeof(P) == sizeof(std::int64_t)) {
    hn::StoreU(pieces, hn::ScalableTag<P>(), out);
  } else {
    const hn::ScalableTag<std::uint64_t> wide;
    const hn::Rebind<std::uint32_t, decltype(wide)> narrow;
    const hn::RebindToSigned<decltype(narrow)> tag;
    hn::StoreU(hn::BitCast(tag, hn::TruncateTo(narrow, hn::BitCast(wide, pieces))), tag, out);
  }
}

/// For each target, the last of a vector of knots that is not beyond it, or 0. It reads half a
/// vector more.
template <class X>
RS_INLINE AxisVector<Index> last_before(const X* knots, AxisVector<X> targets) {
  const hn::ScalableTag<X> tag;
  const hn::ScalableTag<Index> numbers;
  auto lane = hn::Zero(numbers);
  if constexpr (Doubles::lanes <= 4) {
    // So few comparisons are quicker all at once than as a binary search.
    RS_UNROLL
    for (Index k = 1; k < Doubles::lanes; ++k) {
      const auto beyond = hn::RebindMask(numbers, at_most(hn::Set(tag, knots[k]), targets));
      lane = hn::Sub(lane, hn::VecFromMask(numbers, beyond));
    }
    return lane;
  }
  RS_UNROLL
  for (Index step = Doubles::lanes / 2; step > 0; step /= 2) {
    const bool is_first = step == Doubles::lanes / 2;
    const auto knot =
        is_first ? hn::Set(tag, knots[step])
                 : hn::TableLookupLanes(load_axis(knots + step), hn::IndicesFromVec(tag, lane));
    const auto beyond = hn::RebindMask(numbers, at_most(knot, targets));
    lane = is_first ? hn::IfThenElseZero(beyond, hn::Set(numbers, step))
                    : hn::IfThenElse(beyond, hn::Add(lane, hn::Set(numbers, step)), lane);
  }
  return lane;
}

/// A vector of sorted targets nearly always lies within the next vector of knots, so it is searched
/// in registers. Any targets beyond those knots are taken again by the next step. Each step depends
/// on how many knots the last one passed, so it takes two vectors to hide that latency.
template <class X, class T>
void walk(const X* x, Index intervals, const X* q, Index count, PieceNumber<T>* pieces,
          Positions<T> out, const Prefetches& later) {
  const hn::ScalableTag<X> tag;
  const hn::ScalableTag<Index> numbers;
  constexpr Index lanes = Doubles::lanes;
  const Prefetches ahead{later.x, later.y, later.q};
  // A vector's t and u are computed two searches later, so that the division need not wait.
  Bracket<X> older{hn::Zero(tag), hn::Zero(tag), hn::Set(tag, 1), 0};
  Bracket<X> old = older;
  const auto locate = [&](Index base, Index j) RS_LAMBDA {
    const X* const knots = opaque(x + base);
    const auto at = load_axis(q + j);
    const auto offset = last_before(knots, at);
    const auto pick = hn::IndicesFromVec(tag, offset);
    store_pieces(hn::Add(offset, hn::Set(numbers, base)), pieces + j);
    store_position(older, out);
    older = old;
    old = {at, hn::TableLookupLanes(load_axis(knots), pick),
           hn::TableLookupLanes(load_axis(knots + 1), pick), j};
  };
  const auto located_until = [&](Index base, Index j) RS_LAMBDA {
    return j + hn::CountTrue(tag, hn::Lt(load_axis(q + j), hn::Set(tag, x[base + lanes])));
  };
  Index inner = count;
  while (inner > 0 && q[inner - 1] == x[intervals]) --inner;
  for (Index j = 0, base = 0; j < inner;) {
    for (Index more = lanes; more == lanes; base += more) {
      more = passed(load_axis(x + base + 1), q[j]);
    }
    do {
      prefetch(ahead.x + base * sizeof(X));
      prefetch(ahead.y + base * sizeof(T));
      prefetch(ahead.q + j * sizeof(X));
      if (lanes == 8) prefetch(ahead.q + j * sizeof(X) + cache_line);
      const auto ends = load_axis(x + base + 1);
      const Index middle = base + passed(ends, q[j + lanes]);
      const Index next = base + passed(ends, q[j + 2 * lanes]) +
                         passed(load_axis(x + base + 1 + lanes), q[j + 2 * lanes]);
      locate(base, j);
      if (middle - base == lanes) [[unlikely]] {
        j = located_until(base, j);
        break;
      }
      locate(middle, j + lanes);
      if (next - middle >= lanes) [[unlikely]] {
        j = located_until(base = middle, j + lanes);
        break;
      }
      base = next;
      j += 2 * lanes;
    } while (j < inner);
  }
  store_position(older, out);
  store_position(old, out);
  // The last knot has no interval of its own.
  for (Index j = inner; j < count; ++j) {
    pieces[j] = static_cast<PieceNumber<T>>(intervals - 1);
    out.t[j] = 1;
    out.u[j] = 0;
  }
}

template <class X>
void cells(const X* x, Index count, const Partition<X>& all, std::int32_t* out) {
  const hn::Rebind<std::int32_t, Doubles::Tag> narrow;
  const auto low = hn::Set(hn::ScalableTag<X>(), all.low);
  const Doubles scale(all.scale);
  const Doubles last(all.count - 1);
  const auto take = [&](const X* from, std::int32_t* to) RS_LAMBDA {
    const Doubles cell = distances(low, load_axis(from)) * scale;
    hn::StoreU(hn::DemoteTo(narrow, select(cell > Doubles(0), min(cell, last), Doubles(0)).v),
               narrow, to);
  };
  Index i = 0;
  for (; i + Doubles::lanes <= count; i += Doubles::lanes) take(x + i, out + i);
  X rest[Doubles::lanes]{};
  std::memcpy(rest, x + i, (count - i) * sizeof(X));
  take(rest, out + i);
}

/// Bit j says whether target j of up to 64 has reached a limit.
template <class X>
RS_INLINE std::uint64_t reached(const X* q, Index count, X limit) {
  const hn::ScalableTag<X> tag;
  std::uint64_t bits = 0;
  for_exactly<double>(count, [&]<class V>(Index j, const V& /*kind*/) RS_LAMBDA {
    std::uint8_t some[8]{};
    if constexpr (std::is_same_v<V, double>) {
      some[0] = limit <= q[j] ? 1 : 0;
    } else {
      hn::StoreMaskBits(tag, at_most(hn::Set(tag, limit), load_axis(q + j)), some);
    }
    bits |= std::uint64_t{some[0]} << j;
  });
  return bits;
}

template <class X>
Index between(const X* q, Index count, const X* low, const X* high, Index* listed) {
  Index found = 0;
  for (Index first = 0; first < count; first += 64) {
    const Index taken = count - first < 64 ? count - first : 64;
    std::uint64_t bits =
        low != nullptr ? reached(q + first, taken, *low) : ~std::uint64_t{0} >> (64 - taken);
    if (high != nullptr) bits &= ~reached(q + first, taken, *high);
    for (; bits != 0; bits &= bits - 1) listed[found++] = first + std::countr_zero(bits);
  }
  return found;
}

/// The targets' binary searches advance together, so that their loads overlap.
template <class X>
RS_INLINE void search_together(const X* x, Index size, const X* q, Index count, Index* intervals) {
  constexpr Index group = 8;
  for (Index first = 0; first < count; first += group) {
    const X* low[group];
    RS_UNROLL
    for (const X*& knot : low) knot = x;
    for (Index left = size - 1; left > 1; left -= left / 2) {
      RS_UNROLL
      for (Index k = 0; k < group; ++k) {
        const X* middle = low[k] + left / 2;
        low[k] = *middle <= q[first + k] ? middle : low[k];
      }
    }
    RS_UNROLL
    for (Index k = 0; k < group; ++k) intervals[first + k] = low[k] - x;
  }
}

/// The knots that one step of a search passes at most.
inline constexpr Index stride = 8;

template <class X>
RS_INLINE Index passed_after(const X* knot, X q) {
  Index count = 0;
  RS_UNROLL
  for (Index k = 0; k < stride; k += Doubles::lanes) count += passed(load_axis(knot + k + 1), q);
  return count;
}

template <class X>
void search_from(const X* x, Index size, const X* q, Index count, Index* intervals) {
  for (Index j = 0; j < count; ++j) {
    Index knot = intervals[j];
    if (knot + stride < size - 1) [[likely]] {
      const Index more = passed_after(x + knot, q[j]);
      intervals[j] = knot + more;
      if (more < stride) [[likely]] {
        continue;
      }
    }
    Index reach = stride;
    for (; knot + reach < size - 1 && x[knot + reach] <= q[j]; reach *= 2) knot += reach;
    if (knot + reach > size - 1) reach = size - 1 - knot;
    intervals[j] = knot + math::last_knot_before(x + knot, reach, q[j]);
  }
}

/// A short series, such as a model's levels, takes two steps: vectors of targets at once among
/// every ninth knot, and then each among the eight knots after its key.
template <class X>
void search(const X* x, Index size, const X* q, Index count, Index* intervals) {
  const hn::ScalableTag<X> tag;
  const hn::ScalableTag<Index> numbers;
  constexpr Index lanes = Doubles::lanes;
  constexpr Index most_keys = 32;
  if (lanes < 4 || size <= stride + 1 || size > most_keys * (stride + 1)) {
    return search_together(x, size, q, count, intervals);
  }
  // These vectors share each key's load, and still fit AVX2's registers.
  constexpr Index together = 3;
  static_assert(together * lanes <= padding);
  for (Index j = 0; j < count; j += together * lanes) {
    AxisVector<X> at[together];
    AxisVector<Index> keys[together];
    RS_UNROLL
    for (Index k = 0; k < together; ++k) {
      at[k] = load_axis(q + j + k * lanes);
      keys[k] = hn::Zero(numbers);
    }
    auto key = hn::Zero(numbers);
    for (Index i = stride + 1; i < size - 1; i += stride + 1) {
      key = hn::Add(key, hn::Set(numbers, stride + 1));
      RS_UNROLL
      for (Index k = 0; k < together; ++k) {
        const auto beyond = hn::RebindMask(numbers, at_most(hn::Set(tag, x[i]), at[k]));
        keys[k] = hn::IfThenElse(beyond, key, keys[k]);
      }
    }
    // The last knot has no interval, so the second step must stop short of it.
    const auto last = hn::Set(numbers, size - 2 - stride);
    RS_UNROLL
    for (Index k = 0; k < together; ++k) {
      hn::StoreU(hn::Min(keys[k], last), numbers, intervals + j + k * lanes);
    }
  }
  for (Index j = 0; j < count; j += 4) {
    RS_UNROLL
    for (Index k = 0; k < 4; ++k) intervals[j + k] += passed_after(x + intervals[j + k], q[j + k]);
  }
}

}  // namespace ratspline::cpu::RS_TARGET_NAME
