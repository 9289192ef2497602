// An x that all series share, put in order once.
#pragma once

#include <limits>
#include <vector>

#include "core/rows.hpp"
#include "cpu/memory.hpp"

namespace ratspline::cpu {

/// A row with a stride of 1: where it lies, or else copied into the buffer.
template <class E>
const E* contiguous(const core::Row<E>& row, Buffer<E>& buffer) {
  if (const E* in_place = row.in_place()) return in_place;
  row.copy(0, row.size(), buffer.reserve(row.size()));
  return buffer.data();
}

/// The row's elements at the positions of `order`, copied into the buffer.
template <class E>
const E* in_order(const core::Row<E>& row, const std::vector<Index>& order, Buffer<E>& buffer) {
  E* out = buffer.reserve(row.size());
  for (const Index from : order) *out++ = row[from];
  return buffer.data();
}

template <class X, class T>
class Grid {
 public:
  /// No grid.
  Grid() = default;

  /// There is no grid unless several series share x, nor if x is strided and too long to copy.
  Grid(const Samples& samples, const math::Rules<T>& rules,
       Index longest_copy = std::numeric_limits<Index>::max());

  bool exists() const { return exists_; }

  /// Whether it has no repeats, so that a series without holes has it for its knots.
  bool is_strict() const { return exists_ && spread.rises(); }

  Index size = 0;
  const X* x = nullptr;
  const T* h = nullptr;  ///< Its widths, from padded_widths(); null on a long grid.
  Spread spread;
  bool reordered = false;
  std::vector<Index> order;  ///< If reordered, each knot's position in the caller's row.

 private:
  bool exists_ = false;
  Buffer<X> x_;
  Buffer<T> h_;
};

}  // namespace ratspline::cpu
