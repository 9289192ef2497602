// Narrows the search in a long series to the few knots in a target's bucket of equal width.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <mutex>

#include "cpu/memory.hpp"
#include "math/axis.hpp"

namespace ratspline::cpu {

template <class X>
Partition<X> partition_of(const X* x, Index size, Index count) {
  return {x[0], static_cast<double>(count) / math::distance(x[0], x[size - 1]), count};
}

/// Calls use(j, cell) for each of `count` values.
template <class X, class Use>
void for_cells(const X* x, Index count, const Partition<X>& cells, const Use& use) {
  constexpr Index group = 256;
  std::int32_t found[group + max_lanes];
  for (Index first = 0; first < count; first += group) {
    const Index taken = std::min(group, count - first);
    kernels<double>().axis<X>().cells(x + first, taken, cells, found);
    for (Index j = 0; j < taken; ++j) use(first + j, found[j]);
  }
}

template <class X>
class Buckets {
 public:
  Buckets(const X* x, Index size, Index targets) : x_(x), size_(size) {
    // Fewer knots fit in L1, where a binary search is quick. The table takes 32 MB at most.
    constexpr Index least_knots = 1024;
    constexpr Index most_buckets = Index{1} << 23;
    // One step of the search passes eight knots, which leaves room for uneven ones.
    constexpr Index knots_per_bucket = 4;
    if (size < least_knots || targets < size / 16) return;
    if (size > std::numeric_limits<std::int32_t>::max()) return;
    const Partition<X> cells =
        partition_of(x, size, std::min(size / knots_per_bucket, most_buckets));
    if (cells.scale > 0 && cells.scale < math::infinity<double>) cells_ = cells;
  }

  /// Whether the targets are many enough to pay for the table.
  bool pays() const { return cells_.count > 0; }

  /// Whether search() has been called. No other thread may be searching.
  bool was_built() const { return before_.data() != nullptr; }

  /// As AxisKernels::search.
  void search(const X* q, Index count, Index* intervals) {
    std::call_once(built_, [this] { build(); });
    const std::int32_t* const before = before_.data();
    const X* const x = x_;
    // A loop of its own, so that its cache misses overlap.
    for_cells(q, count, cells_, [=](Index j, Index bucket) {
      intervals[j] = before[bucket];
      __builtin_prefetch(x + before[bucket], 0, 2);
    });
    kernels<double>().axis<X>().search_from(x, size_, q, count, intervals);
  }

 private:
  void build() {
    std::int32_t* const before = before_.reserve(cells_.count + 1);
    std::fill_n(before, cells_.count + 1, 0);
    for_cells(x_, size_ - 1, cells_,
              [=](Index i, Index bucket) { before[bucket + 1] = static_cast<std::int32_t>(i); });
    std::int32_t most = 0;
    for (Index b = 0; b < cells_.count; ++b) before[b] = most = std::max(most, before[b]);
  }

  const X* x_;
  Index size_;
  Partition<X> cells_{};
  std::once_flag built_;
  Buffer<std::int32_t> before_;  // The last knot in an earlier bucket, or the first of all.
};

}  // namespace ratspline::cpu
