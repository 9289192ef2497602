// Finds each target's interval and its position there.
#pragma once

#include <cstdint>
#include <mutex>

#include "clean/rows.hpp"
#include "cpu/cpu.hpp"
#include "cpu/curve.hpp"

namespace ratspline::cpu {

/// A plan that series share takes up to 72 bytes a target; this keeps it under 19 MB.
inline constexpr Index most_shared_targets = Index{1} << 18;

/// Narrows the search in a long series to the few knots in a target's bucket of equal width.
template <class X>
class Buckets {
 public:
  Buckets(const X* x, Index size, Index targets);

  /// Whether the targets are many enough to pay for the table.
  bool pays() const { return count_ > 0; }

  /// As math::last_knot_before for the first knots of the intervals. q lies within the knots.
  void search(const X* q, Index count, Index* intervals);

 private:
  void build();

  const X* x_;
  Index size_;
  Index count_ = 0;
  double scale_ = 0;
  std::once_flag built_;
  Buffer<std::uint32_t> before_;  // The number of knots in earlier buckets.
};

/// Where a block of targets lies among some knots. It depends on no value, so series that share
/// x and targets share it too.
template <class X, class T>
struct Plan {
  explicit Plan(Index capacity = block_size);

  void locate(const clean::Row<X>& targets, Index begin, Index size, const Curve<X, T>& curve,
              const math::Rules<T>& rules, int derivative, Buckets<X>& buckets);

  Positions<T> positions() const { return {t.data(), u.data()}; }

  Index count = 0;
  Buffer<X> q;
  Buffer<T> t, u;

  /// Sorted targets that outnumber their intervals are taken in runs. Then t, u and
  /// places start at first_target, and a place counts from first_interval.
  bool in_runs = false;
  Index first_interval = 0;
  Index interval_count = 0;
  Index first_target = 0;
  Index target_count = 0;
  Buffer<Place<T>> places;

  /// Other targets each have their interval, and the widths of the one before, it and the next.
  Buffer<Index> intervals;
  Buffer<T> h[3];

  /// The targets that are on no piece: missing, outside, in a gap or at a lone sample.
  Index stray_count = 0;
  Buffer<std::int32_t> strays;

 private:
  bool locate_runs(const Curve<X, T>& curve, const math::Rules<T>& rules,
                   std::uintptr_t next_targets);
  void locate_points(const Curve<X, T>& curve, const math::Rules<T>& rules, bool all_inside,
                     Buckets<X>& buckets);
  const X* bring_inside(X low, X high);
  void add_strays(Index begin, Index end);

  Buffer<X> spare_;
};

}  // namespace ratspline::cpu
