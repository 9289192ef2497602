// Groups scattered targets by where they lie in a long series. Each target would otherwise wait for
// several loads from memory; a bin's knots stay in the second cache.
#pragma once

#include <algorithm>
#include <cstdint>

#include "core/rows.hpp"
#include "cpu/buckets.hpp"
#include "cpu/curve.hpp"

namespace ratspline::cpu {

template <class X, class T>
class Bins {
 public:
  /// Whether the series is too long for the cache, and its first targets jump about in it.
  static bool pay(const Curve<X, T>& curve, const core::Row<X>& targets) {
    if (curve.size < 8 * knots_per_bin) return false;
    constexpr Index looked_at = 64;
    X first[looked_at];
    const Index count = std::min(looked_at, targets.size());
    targets.copy(0, count, first);
    Index jumps = 0;
    Index before = 0;
    for_cells(first, count, bins_of(curve),
              [&](Index /*j*/, Index bin) { jumps += std::exchange(before, bin) != bin ? 1 : 0; });
    return jumps > looked_at / 4;
  }

  /// How many targets each thread may sort at once. At 17 bytes each, all stay under 27 MB.
  static Index most_targets(int threads) {
    return std::min(Index{1} << 20, (Index{3} << 19) / threads + 1);
  }

  Bins(const Curve<X, T>& curve, Index capacity)
      : cells_(bins_of(curve)), bins_(capacity), sorted_(capacity), results_(capacity) {}

  /// Some targets, bin by bin.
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
        X* const place = sorted + next[bins[first + j]]++;
        __builtin_prefetch(place + ahead, 1);
        *place = part[j];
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
      const T* const place = results + starts_[bins[j]]++;
      __builtin_prefetch(place + ahead);
      out[j * stride] = *place;
    }
  }

 private:
  /// Their x, y and buckets take 136 KB, which leaves a second cache of 512 KB room for a block.
  static constexpr Index knots_per_bin = 8192;
  static constexpr Index most_bins = 256;
  /// The processor cannot follow so many streams by itself.
  static constexpr Index ahead = 16;

  static Cells<X> bins_of(const Curve<X, T>& curve) {
    return cells_over(curve.x, curve.size, std::min(curve.size / knots_per_bin, most_bins));
  }

  /// Calls use(first's number, targets, their count) on parts that lie side by side.
  template <class Use>
  void for_parts(const core::Row<X>& targets, Index begin, const Use& use) const {
    X copy[block_size];
    for (Index first = 0; first < count_; first += block_size) {
      const Index size = std::min(block_size, count_ - first);
      use(first, targets.read(begin + first, size, copy), size);
    }
  }

  Cells<X> cells_;
  Index count_ = 0;
  Index starts_[most_bins]{};
  Buffer<std::uint8_t> bins_;
  Buffer<X> sorted_;
  Buffer<T> results_;
};

}  // namespace ratspline::cpu
