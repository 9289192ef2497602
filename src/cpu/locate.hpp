// Finds each target's interval and its position there.
#pragma once

#include <cstdint>

#include "core/rows.hpp"
#include "cpu/buckets.hpp"
#include "cpu/cpu.hpp"
#include "cpu/curve.hpp"

namespace ratspline::cpu {

/// A plan that series share takes up to 72 bytes a target; this keeps it under 19 MB.
inline constexpr Index most_shared_targets = Index{1} << 18;

/// Where a block of targets lies among some knots. It depends on no value, so series that share
/// x and targets share it too.
template <class X, class T>
struct Plan {
  explicit Plan(Index capacity = block_size);

  void locate(const core::Row<X>& targets, Index begin, Index size, const Curve<X, T>& curve,
              const core::Recipe<T>& recipe, int derivative, Buckets<X>& buckets);

  /// Locates a short row one target at a time, and puts its t, u and h after those of `earlier`
  /// targets. It is quicker if the row is the `same` as in the last call.
  void locate_after(Index earlier, const core::Row<X>& targets, bool same, const Curve<X, T>& curve,
                    const core::Recipe<T>& recipe);

  Positions<T> positions(Index first = 0) const { return {t.data() + first, u.data() + first}; }

  Index count = 0;
  const X* q = nullptr;
  Buffer<T> t, u;

  /// Sorted targets that outnumber their intervals are taken in runs. Then t, u and
  /// places start at first_target, and a place counts from first_interval.
  bool in_runs = false;
  Index first_interval = 0;
  Index interval_count = 0;
  Index first_target = 0;
  Index target_count = 0;
  Buffer<Place<T>> places;
  /// The values are asked for at the knots themselves, from first_interval on, so they need no
  /// pieces. Then there are no t, u and places.
  bool at_knots = false;

  /// Other targets each have their interval, and the widths of the one before, it and the next.
  Buffer<Index> intervals;
  Buffer<T> h[3];

  /// The targets that are on no piece: missing, outside, in a gap or at a lone sample.
  Index stray_count = 0;
  Buffer<std::int32_t> strays;

 private:
  Survey take(const core::Row<X>& targets, Index begin, Index size, const Curve<X, T>& curve);
  bool locate_runs(const Curve<X, T>& curve, const core::Recipe<T>& recipe,
                   std::uintptr_t next_targets);
  void locate_points(const Curve<X, T>& curve, const core::Recipe<T>& recipe, bool all_inside,
                     Buckets<X>& buckets, Index earlier);
  const X* bring_inside(X low, X high);
  void add_strays(Index begin, Index end);

  bool sorted_ = false;
  Buffer<X> own_q_;
  Buffer<X> spare_;
};

}  // namespace ratspline::cpu
