// Groups scattered targets by where they lie in a long series. Each target would otherwise wait for
// several loads from memory; a bin's knots stay in the second cache.
#pragma once

#include <algorithm>
#include <cstdint>

#include "clean/rows.hpp"
#include "cpu/curve.hpp"
#include "cpu/memory.hpp"
#include "math/axis.hpp"

namespace ratspline::cpu {

template <class X, class T>
class Bins {
 public:
  /// Whether the series is too long for the cache, and its first targets jump about in it.
  static bool pay(const Curve<X, T>& curve, const clean::Row<X>& targets) {
    if (curve.size < 4 * knots_per_bin) return false;
    const Bins bins(curve, 0);
    constexpr Index looked_at = 64;
    Index jumps = 0;
    for (Index j = 1; j < std::min(looked_at, targets.size()); ++j) {
      jumps += bins.bin_of(targets[j]) != bins.bin_of(targets[j - 1]) ? 1 : 0;
    }
    return jumps > looked_at / 4;
  }

  /// How many targets each thread may sort at once. At 17 bytes each, all stay under 27 MB.
  static Index most_targets(int threads) {
    return std::min(Index{1} << 20, (Index{3} << 19) / threads + 1);
  }

  Bins(const Curve<X, T>& curve, Index capacity)
      : low_(curve.x[0]),
        last_bin_(static_cast<double>(std::min(curve.size / knots_per_bin, most_bins) - 1)),
        scale_((last_bin_ + 1) / math::distance(low_, curve.x[curve.size - 1])),
        bins_(capacity),
        sorted_(capacity),
        results_(capacity) {}

  /// Some targets, bin by bin.
  View sort(const clean::Row<X>& all, Index begin, Index count) {
    const clean::Row<X> targets = all;  // No store can change a copy.
    count_ = count;
    std::uint8_t* const bins = bins_.data();
    Index next[most_bins]{};
    const X low = low_;
    const double scale = scale_;
    const double last_bin = last_bin_;
    for (Index j = 0; j < count; ++j) {
      bins[j] = bin_of(targets[begin + j], low, scale, last_bin);
      ++next[bins[j]];
    }
    for (Index bin = 0, start = 0; bin < most_bins; ++bin) {
      start += std::exchange(next[bin], start);
    }
    std::copy_n(next, most_bins, starts_);
    X* const sorted = sorted_.data();
    for (Index j = 0; j < count; ++j) {
      X* const place = sorted + next[bins[j]]++;
      __builtin_prefetch(place + ahead, 1);
      *place = targets[begin + j];
    }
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
  /// Their x, y and buckets take 320 KB.
  static constexpr Index knots_per_bin = 16384;
  static constexpr Index most_bins = 256;
  /// The processor cannot follow so many streams by itself.
  static constexpr Index ahead = 16;

  /// Any bin will do for a target that is missing or outside.
  static std::uint8_t bin_of(X q, X low, double scale, double last_bin) {
    return static_cast<std::uint8_t>(math::clamp(math::distance(low, q) * scale, 0.0, last_bin));
  }

  std::uint8_t bin_of(X q) const { return bin_of(q, low_, scale_, last_bin_); }

  X low_;
  double last_bin_;
  double scale_;
  Index count_ = 0;
  Index starts_[most_bins]{};
  Buffer<std::uint8_t> bins_;
  Buffer<X> sorted_;
  Buffer<T> results_;
};

}  // namespace ratspline::cpu
