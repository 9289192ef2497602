// The SIMD loops that scan and move values.
#pragma once

#include "cpu/simd/memory_access.hpp"

namespace ratspline::cpu::RS_TARGET_NAME {

/// The least and most of `count` values, where value(i, V()) gives those from number i on as a V.
template <class T, class Value>
RS_INLINE Spread range_of(Index count, const Value& value) {
  using V = Pack<T>;
  Spread range;
  if (count < V::lanes) {
    for (Index i = 0; i < count; ++i) {
      const T one = value(i, T());
      range.complete = range.complete && math::abs(one) <= math::huge<T>;
      range.least = math::min<double>(range.least, one);
      range.most = math::max<double>(range.most, one);
    }
    return range;
  }
  // The last vector overlaps the one before it. The loop takes pairs, and starts with the first
  // vector again where the others are an odd number.
  const Index last = count - V::lanes;
  const V ends[] = {value(0, V()), value(last, V())};
  V least = min(ends[0], ends[1]);
  V most = max(ends[0], ends[1]);
  auto numbers = is_number(ends[0]) && is_number(ends[1]);
  for (Index i = (last - 1) & V::lanes ? 0 : V::lanes; i + V::lanes < last; i += 2 * V::lanes) {
    const V a = value(i, V());
    const V b = value(i + V::lanes, V());
    least = min(least, min(a, b));
    most = max(most, max(a, b));
    numbers = numbers && is_number(a) && is_number(b);
  }
  range.least = least_of(least);
  range.most = most_of(most);
  range.complete = !any(!numbers) && range.least >= -math::huge<T> && range.most <= math::huge<T>;
  return range;
}

template <class T>
Spread spread_of(const T* y, Index count) {
  const Spread range = range_of<T>(count, [&](Index i, const auto& kind) RS_LAMBDA {
    // After a short series, this most often reaches the next.
    prefetch(reinterpret_cast<std::uintptr_t>(y + i) + 2048);
    return load_as(y + i, kind);
  });
  return Spread::within(range.least, range.most, range.complete);
}

template <class T>
Spread steps_of(const T* y, Index count) {
  const Spread range = range_of<T>(count - 1, [&](Index i, const auto& kind) RS_LAMBDA {
    return load_as(y + i + 1, kind) - load_as(y + i, kind);
  });
  return {.least_step = range.least,
          .most_step = range.most,
          .complete = range.complete && (count == 0 || math::abs(y[0]) <= math::huge<T>)};
}

template <class T>
Spread spread_across(const T* y, Index stride, Index rows, Index columns, HoleArrays<T> holes) {
  using V = Pack<T>;
  V least(math::infinity<T>);
  V most(-math::infinity<T>);
  V least_step = least;
  V most_step = most;
  for (Index column = 0; column < columns; column += V::lanes) V(0).store(holes.counts + column);
  for (Index row = 0; row < rows; ++row) {
    const T* const here = y + row * stride;
    const T* const before = row > 0 ? here - stride : here;
    for (Index column = 0; column < columns; column += V::lanes) {
      // The hardware prefetcher would have to start anew on each row.
      prefetch(reinterpret_cast<std::uintptr_t>(here + column) + 2 * stride * sizeof(T));
      const V value = V::load(here + column);
      const V step = value - V::load(before + column);
      // A comparison with a hole is false.
      least = select(value < least, value, least);
      most = select(value > most, value, most);
      least_step = select(step < least_step, step, least_step);
      most_step = select(step > most_step, step, most_step);
      const auto is_hole = !is_number(value);
      if (!any(is_hole)) continue;
      const V count = V::load(holes.counts + column);
      const V number(static_cast<T>(row));
      select(count > V(0), V::load(holes.firsts + column), number).store(holes.firsts + column);
      select(is_hole, number, V::load(holes.lasts + column)).store(holes.lasts + column);
      select(is_hole, count + V(1), count).store(holes.counts + column);
    }
  }
  return {least_of(least), most_of(most), least_of(least_step), most_of(most_step)};
}

template <class T>
void copy_samples(const T* y, Index count, T* out) {
  for_exactly<T>(count, [=]<class V>(Index i, const V& kind)
                            RS_LAMBDA { store_as(load_as(y + i, kind) + V(0), out + i); });
}

/// write_results() reads past its count, and the caller's samples have no padding. So the last few
/// are copied exactly.
template <class T>
void write_samples(const T* y, const Results<T>& out) {
  using V = Pack<T>;
  const Index whole = out.count > padding ? out.count - padding : 0;
  const Index early =
      whole - static_cast<Index>(reinterpret_cast<std::uintptr_t>(out.data + whole) % cache_line /
                                 sizeof(T));
  if (early <= 0) return copy_samples(y, out.count, out.data);
  write_results(Results<T>{out.data, early, out.non_temporal}, at_once,
                [&](Index j) RS_LAMBDA { return V::load(y + j) + V(0); });
  copy_samples(y + early, out.count - early, out.data + early);
}

template <class T>
void fill(T value, const Results<T>& out) {
  write_results(out, at_once, [&](Index /*j*/) RS_LAMBDA { return Pack<T>(value); });
}

inline void fence_stores() { hwy::FlushStream(); }

#if HWY_TARGET != HWY_SCALAR
/// The vectors that transpose. Wider ones would leave too many rows over.
template <class T>
using SquareTag = hn::CappedTag<T, 32 / sizeof(T)>;

/// Transposes a square in each 128 bits of a vector, where every instruction set shuffles in one
/// instruction. The squares lie below each other in the tile.
template <bool NonTemporal, class T>
RS_INLINE void transpose_squares(const T* tile, Index pitch, T* out, Index stride) {
  const SquareTag<T> tag;
  const hn::Full128<T> square;
  constexpr Index side = 16 / sizeof(T);
  hn::Vec<SquareTag<T>> rows[side];
  RS_UNROLL
  for (Index k = 0; k < side; ++k) {
    const auto upper = hn::LoadU(square, tile + k * pitch);
    if constexpr (hn::MaxLanes(SquareTag<T>()) == side) {
      rows[k] = upper;
    } else {
      rows[k] = Combine(tag, hn::LoadU(square, tile + (side + k) * pitch), upper);
    }
  }
  RS_UNROLL
  for (Index round = 1; round < side; round *= 2) {
    hn::Vec<SquareTag<T>> mixed[side];
    RS_UNROLL
    for (Index k = 0; k < side / 2; ++k) {
      mixed[2 * k] = hn::InterleaveLower(tag, rows[k], rows[k + side / 2]);
      mixed[2 * k + 1] = hn::InterleaveUpper(tag, rows[k], rows[k + side / 2]);
    }
    RS_UNROLL
    for (Index k = 0; k < side; ++k) rows[k] = mixed[k];
  }
  RS_UNROLL
  for (Index k = 0; k < side; ++k) {
    if constexpr (NonTemporal) {
      hn::Stream(rows[k], tag, out + k * stride);
    } else {
      hn::StoreU(rows[k], tag, out + k * stride);
    }
  }
}
#endif

template <class T>
void transpose(const T* tile, Index pitch, Index rows, Index columns, T* out, Index stride,
               [[maybe_unused]] bool non_temporal) {
  Index done_rows = 0;
  Index done_columns = 0;
#if HWY_TARGET != HWY_SCALAR
  constexpr Index side = 16 / sizeof(T);
  constexpr Index height = hn::MaxLanes(SquareTag<T>());
  // Each column of squares reads the same lines again, so they must stay in L1.
  constexpr Index most_rows = 64;
  done_rows = rows / height * height;
  done_columns = columns / side * side;
  const bool whole_lines =
      (reinterpret_cast<std::uintptr_t>(out) | stride * sizeof(T) | rows * sizeof(T)) %
          cache_line ==
      0;
  for (Index begin = 0; begin < done_rows; begin += most_rows) {
    const Index end = begin + most_rows < done_rows ? begin + most_rows : done_rows;
    for (Index column = 0; column < done_columns; column += side) {
      const T* from = tile + column;
      T* to = out + column * stride;
      if (non_temporal && whole_lines) {
        for (Index row = begin; row < end; row += height) {
          transpose_squares<true>(from + row * pitch, pitch, to + row, stride);
        }
      } else {
        for (Index row = begin; row < end; row += height) {
          transpose_squares<false>(from + row * pitch, pitch, to + row, stride);
        }
      }
    }
  }
#endif
  for (Index column = done_rows == rows ? done_columns : 0; column < columns; ++column) {
    for (Index row = column < done_columns ? done_rows : 0; row < rows; ++row) {
      out[column * stride + row] = tile[row * pitch + column];
    }
  }
}

}  // namespace ratspline::cpu::RS_TARGET_NAME
