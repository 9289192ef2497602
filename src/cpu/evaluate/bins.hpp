// Groups scattered targets by where they lie in a long series. Each target would otherwise wait for
// several loads from memory; a bin's knots stay in L2.
#pragma once

#include <algorithm>
#include <cstdint>

#include "core/rows.hpp"
#include "cpu/curve.hpp"
#include "cpu/evaluate/buckets.hpp"

namespace ratspline::cpu {

template <class X, class T>
class Bins {
 public:
  /// Their x, y and buckets take 136 KB, which leaves an L2 of 512 KB room for a block.
  static constexpr Index knots_per_bin = 8192;

  static Partition<X> bins_of(const Curve<X, T>& curve) {
    return partition_of(curve.x, curve.size, std::min(curve.size / knots_per_bin, most_bins));
  }

  /// How many targets each thread may sort at once. At 17 bytes each, all stay under 27 MB.
  static Index most_targets(int threads) {
    return std::min(Index{1} << 20, (Index{3} << 19) / threads + 1);
  }

  Bins(const Curve<X, T>& curve, Index capacity)
      : cells_(bins_of(curve)), bins_(capacity), sorted_(capacity), results_(capacity) {}

  /// Sorts some targets by bin, with a counting sort.
  View sort(const core::Row<X>& targets, Index begin, Index count) {
    count_ = count;
    std::uint8_t* const bins = bins_.data();
    Index next[most_bins]{};
    for_parts(targets, begin, [&](Index first, const X* part, Index size) {
      for_cells(part, size, cells_, [&next, own = bins + first](Index j, Index bin) {
        own[j] = static_cast<std::uint8_t>(bin);
        ++next[bin];
      });
    });
    for (Index bin = 0, start = 0; bin < most_bins; ++bin) {
      start += std::exchange(next[bin], start);
    }
    std::copy_n(next, most_bins, starts_);
    X* const sorted = sorted_.data();
    for_parts(targets, begin, [&next, bins, sorted](Index first, const X* part, Index size) {
      for (Index j = 0; j < size; ++j) {
        X* const slot = sorted + next[bins[first + j]]++;
        __builtin_prefetch(slot + ahead, 1);
        *slot = part[j];
      }
    });
    return {sorted, Layout::row(count)};
  }

  /// Room for the results of the sorted targets.
  T* results() const { return results_.data(); }

  /// Writes those in the targets' own order.
  void unsort(T* out, Index stride) {
    const std::uint8_t* const bins = bins_.data();
    const T* const results = results_.data();
    for (Index j = 0, count = count_; j < count; ++j) {
      const T* const slot = results + starts_[bins[j]]++;
      __builtin_prefetch(slot + ahead);
      out[j * stride] = *slot;
    }
  }

 private:
  static constexpr Index most_bins = 256;
  /// How far to prefetch in each bin: the hardware prefetcher cannot follow so many streams.
  static constexpr Index ahead = 16;

  /// Calls use(first's number, targets, their count) on contiguous parts.
  template <class Use>
  void for_parts(const core::Row<X>& targets, Index begin, const Use& use) const {
    X copy[block_size];
    for (Index first = 0; first < count_; first += block_size) {
      const Index size = std::min(block_size, count_ - first);
      use(first, targets.read(begin + first, size, copy), size);
    }
  }

  Partition<X> cells_;
  Index count_ = 0;
  Index starts_[most_bins]{};
  Buffer<std::uint8_t> bins_;
  Buffer<X> sorted_;
  Buffer<T> results_;
};

}  // namespace ratspline::cpu
