// Resamples a group of series that are interleaved in both y and the output, as along a cube's time
// axis. Each SIMD lane is a series, so nothing is transposed or permuted.
#pragma once

#include <optional>

#include "cpu/evaluate/grid_targets.hpp"
#include "cpu/fit/intervals.hpp"

namespace ratspline::cpu {

template <class X, class T>
class AcrossSeries {
 public:
  /// The results at one target then fill a page, and the pieces of one interval fit in L1.
  static constexpr Index most_series = 4096 / sizeof(T);

  AcrossSeries(const Samples& samples, const Grid<X, T>& grid, const Recipe<T>& recipe,
               const Targets& targets, const GridTargets<X, T>& on_grid);

  /// Takes the series from `first` that are neighbours in memory, and returns how many.
  Index take(Index first, Index end);

  /// Evaluates them on the whole grid, which is right except near a hole. Returns false, with
  /// nothing written, if they are better taken one by one.
  bool evaluate(const Threads& threads, bool non_temporal);

  const GridTargets<X, T>& on_grid() const { return targets_; }

  Index holes(Index series) const {
    return static_cast<Index>(array(hole_counts)[series - first_]);
  }

  bool is_empty(Index series) const { return holes(series) == grid_.size; }

  /// The part of the grid that has a series' holes and all knots that the results near them need.
  std::span<const X> around_holes(Index series) const;

  /// The series on that part alone, until the next call. Empty unless can_fuse() holds.
  std::optional<Curve<X, T>> fusable_curve(Index series, std::span<const X> part);

 private:
  /// The arrays in `rings_`. The first four are ring buffers, which keep what the next interval
  /// needs again.
  enum Ring {
    samples_at = 0,
    widths_at = 4,
    secants_at = 8,
    slopes_at = 12,
    hole_counts = 14,
    first_holes,
    last_holes,
    array_count
  };
  /// An odd number of cache lines, so that the arrays do not compete for a cache set.
  static constexpr Index pitch = most_series + 192 / sizeof(T);

  bool can_take_all();
  const T* fit(Index interval);
  T* array(Index slot) const { return rings_.data() + slot * pitch; }
  bool is_new(Index slot, Index number) { return std::exchange(held_[slot], number) != number; }
  const T* samples(Index knot);
  const T* widths(Index interval);
  const T* secants(Index interval);
  const T* slopes(Index knot);

  const View& y_;
  const Grid<X, T>& grid_;
  const Recipe<T>& recipe_;
  const MutableView& out_;
  const GridTargets<X, T>& targets_;
  Index first_ = 0;
  Index count_ = 0;
  const T* table_ = nullptr;
  Spread spread_;
  Buffer<X> own_x_;
  Buffer<T> own_y_;
  Index held_[hole_counts]{};
  Buffer<T> rings_{array_count * pitch};
  Lease<Intervals<X, T>> intervals_;
};

}  // namespace ratspline::cpu
