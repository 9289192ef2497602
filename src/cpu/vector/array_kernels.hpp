// The vector loops that scan and move values.
#pragma once

#include "cpu/vector/pack.hpp"

namespace ratspline::cpu::RS_TARGET_NAME {

template <class T>
Spread spread_of(const T* y, Index count) {
  using V = Pack<T>;
  const typename V::Tag tag;
  Spread spread;
  if (count <= V::lanes) {
    for (Index i = 0; i < count; ++i) {
      spread.complete = spread.complete && math::abs(y[i]) <= math::huge<T>;
      spread.least = math::min<double>(spread.least, y[i]);
      spread.most = math::max<double>(spread.most, y[i]);
      if (i == 0) continue;
      spread.least_step = math::min<double>(spread.least_step, y[i] - y[i - 1]);
      spread.most_step = math::max<double>(spread.most_step, y[i] - y[i - 1]);
    }
    return spread;
  }
  V least(y[0]);
  V most(y[0]);
  V least_step(math::infinity<T>);
  V most_step(-math::infinity<T>);
  auto finite = V(0) < V(1);
  // The last vector overlaps the one before it.
  const Index last = count - 1 - V::lanes;
  for (Index i = 0;; i = i + V::lanes < last ? i + V::lanes : last) {
    const V next = V::load(y + i + 1);
    const V step = next - V::load(y + i);
    least = min(least, next);
    most = max(most, next);
    least_step = min(least_step, step);
    most_step = max(most_step, step);
    finite = finite && abs(step) <= V(math::huge<T>);
    if (i == last) break;
  }
  return {hn::GetLane(hn::MinOfLanes(tag, least.v)), hn::GetLane(hn::MaxOfLanes(tag, most.v)),
          hn::GetLane(hn::MinOfLanes(tag, least_step.v)),
          hn::GetLane(hn::MaxOfLanes(tag, most_step.v)), !any(!finite)};
}

template <class T>
void copy_samples(const T* y, Index count, T* out) {
  using V = Pack<T>;
  Index i = 0;
  for (; i + V::lanes <= count; i += V::lanes) (V::load(y + i) + V(0)).store(out + i);
  for (; i < count; ++i) out[i] = y[i] + T(0);
}

template <class T>
void secants(const T* f0, const T* f1, const T* h, Index count, T* out) {
  using V = Pack<T>;
  for (Index i = 0; i < count; i += V::lanes) {
    const V width = V::load(h + i);
    select(width > V(0), (V::load(f1 + i) - V::load(f0 + i)) / width, V(0)).store(out + i);
  }
}

inline constexpr std::uintptr_t cache_line = 64;

/// Only whole cache lines go past the cache; a part of one would have to be read after all.
template <class T>
void stream(const T* values, Index count, T* out) {
  using V = Pack<T>;
  constexpr Index line = cache_line / sizeof(T);
  Index i = 0;
  for (; i < count && reinterpret_cast<std::uintptr_t>(out + i) % cache_line != 0; ++i) {
    out[i] = values[i];
  }
  for (; i + line <= count; i += line) {
    RS_UNROLL
    for (Index k = 0; k < line; k += V::lanes) {
      hn::Stream(V::load(values + i + k).v, typename V::Tag(), out + i + k);
    }
  }
  for (; i < count; ++i) out[i] = values[i];
}

inline void finish_streams() { hwy::FlushStream(); }

#if HWY_TARGET != HWY_SCALAR
/// Transposes a square of 128-bit vectors, which every instruction set shuffles in one step.
template <bool PastCache, class T>
RS_INLINE void transpose_square(const T* tile, Index pitch, T* out, Index stride) {
  const hn::Full128<T> tag;
  constexpr Index side = 16 / sizeof(T);
  hn::Vec<hn::Full128<T>> rows[side];
  RS_UNROLL
  for (Index k = 0; k < side; ++k) rows[k] = hn::LoadU(tag, tile + k * pitch);
  RS_UNROLL
  for (Index round = 1; round < side; round *= 2) {
    hn::Vec<hn::Full128<T>> mixed[side];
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
    if constexpr (PastCache) {
      hn::Stream(rows[k], tag, out + k * stride);
    } else {
      hn::StoreU(rows[k], tag, out + k * stride);
    }
  }
}
#endif

template <class T>
void transpose(const T* tile, Index pitch, Index rows, Index columns, T* out, Index stride,
               [[maybe_unused]] bool past_cache) {
  Index done_rows = 0;
  Index done_columns = 0;
#if HWY_TARGET != HWY_SCALAR
  constexpr Index side = 16 / sizeof(T);
  done_rows = rows / side * side;
  done_columns = columns / side * side;
  const bool whole_lines =
      (reinterpret_cast<std::uintptr_t>(out) | stride * sizeof(T) | rows * sizeof(T)) %
          cache_line ==
      0;
  for (Index column = 0; column < done_columns; column += side) {
    const T* from = tile + column;
    T* to = out + column * stride;
    if (past_cache && whole_lines) {
      for (Index row = 0; row < done_rows; row += side) {
        transpose_square<true>(from + row * pitch, pitch, to + row, stride);
      }
    } else {
      for (Index row = 0; row < done_rows; row += side) {
        transpose_square<false>(from + row * pitch, pitch, to + row, stride);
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
