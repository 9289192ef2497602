// Finds each target's interval and its position there.
#pragma once

#include <cstdint>

#include "core/paths.hpp"
#include "core/rows.hpp"
#include "cpu/cpu.hpp"
#include "cpu/curve.hpp"
#include "cpu/evaluate/buckets.hpp"
#include "cpu/fit/intervals.hpp"

namespace ratspline::cpu {

/// Where a block of targets lies among some knots. It depends on no value, so series that share
/// x and targets share it too.
template <class X, class T>
struct LocatedTargets : TargetIntervals<T> {
  using TargetIntervals<T>::count;
  using TargetIntervals<T>::intervals;
  using TargetIntervals<T>::h;

  explicit LocatedTargets(Index capacity = block_size);

  void locate(const core::Row<X>& targets, Index begin, Index size, const Curve<X, T>& curve,
              const core::Recipe<T>& recipe, int derivative, Buckets<X>& buckets);

  /// Locates a short row one target at a time, and puts its t, u and h after those of `earlier`
  /// targets. It is quicker if the row is the `same` as in the last call.
  void locate_after(Index earlier, const core::Row<X>& targets, bool same, const Curve<X, T>& curve,
                    const core::Recipe<T>& recipe);

  Positions<T> positions(Index first = 0) const { return {t.data() + first, u.data() + first}; }

  /// - `single_targets`: each has its own entry of TargetIntervals.
  /// - `sorted_runs`: they are sorted and outnumber their intervals. Then t, u and piece_numbers
  ///   start at first_target, and a piece's number counts from first_interval.
  /// - `copied_samples`: they are the knots from first_interval on, and have no t, u and pieces.
  core::Path path = core::Path::single_targets;

  const X* q = nullptr;
  Buffer<T> t, u;
  Index first_interval = 0;
  Index interval_count = 0;
  Index first_target = 0;
  Index target_count = 0;
  Buffer<PieceNumber<T>> piece_numbers;

  /// The targets that are on no piece: missing, outside, in a gap or at a lone sample.
  Index out_of_range_count = 0;
  Buffer<std::int32_t> out_of_range;

 private:
  OrderCheck take(const core::Row<X>& targets, Index begin, Index size, const Curve<X, T>& curve);
  bool locate_runs(const Curve<X, T>& curve, const core::Recipe<T>& recipe,
                   std::uintptr_t next_targets);
  void locate_points(const Curve<X, T>& curve, const core::Recipe<T>& recipe, bool all_inside,
                     Buckets<X>& buckets, Index earlier);
  const X* bring_inside(X low, X high);
  void add_out_of_range(Index begin, Index end);

  bool sorted_ = false;
  Buffer<X> own_q_;
  Buffer<X> spare_;
};

}  // namespace ratspline::cpu
