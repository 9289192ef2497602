// The vector loops that scan and move values.
#pragma once

#include "cpu/vector/moves.hpp"

namespace ratspline::cpu::RS_TARGET_NAME {

template <class T>
Spread spread_of(const T* y, Index count) {
  using V = Pack<T>;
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
  const auto take = [&](Index i) RS_LAMBDA {
    const V next = V::load(y + i + 1);
    const V step = next - V::load(y + i);
    least = min(least, next);
    most = max(most, next);
    least_step = min(least_step, step);
    most_step = max(most_step, step);
    finite = finite && abs(step) <= V(math::huge<T>);
  };
  // The last vector overlaps the one before it.
  const Index last = count - 1 - V::lanes;
  for (Index i = 0; i < last; i += V::lanes) take(i);
  take(last);
  return {least_of(least), most_of(most), least_of(least_step), most_of(most_step), !any(!finite)};
}

template <class T>
Spread spread_across(const T* y, Index stride, Index rows, Index columns, T* holes) {
  using V = Pack<T>;
  V least(math::infinity<T>);
  V most(-math::infinity<T>);
  V least_step = least;
  V most_step = most;
  for (Index column = 0; column < columns; column += V::lanes) V(0).store(holes + column);
  for (Index row = 0; row < rows; ++row) {
    const T* const here = y + row * stride;
    const T* const before = row > 0 ? here - stride : here;
    for (Index column = 0; column < columns; column += V::lanes) {
      // The processor would have to find each row's pattern anew.
      fetch(reinterpret_cast<std::uintptr_t>(here + column) + 2 * stride * sizeof(T));
      const V value = V::load(here + column);
      const V step = value - V::load(before + column);
      // A comparison with a hole is false.
      least = select(value < least, value, least);
      most = select(value > most, value, most);
      least_step = select(step < least_step, step, least_step);
      most_step = select(step > most_step, step, most_step);
      (V::load(holes + column) + select(is_number(value), V(0), V(1))).store(holes + column);
    }
  }
  return {least_of(least), most_of(most), least_of(least_step), most_of(most_step)};
}

template <class T>
void copy_samples(const T* y, Index count, T* out) {
  using V = Pack<T>;
  Index i = 0;
  for (; i + V::lanes <= count; i += V::lanes) (V::load(y + i) + V(0)).store(out + i);
  for (; i < count; ++i) out[i] = y[i] + T(0);
}

template <class T>
void fill(T value, const Results<T>& out) {
  write_results(
      out, [](Index j) RS_LAMBDA { return j; },
      [&](Index /*j*/) RS_LAMBDA { return Pack<T>(value); });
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
