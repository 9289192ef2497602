// Lays out up to a block of a curve's intervals for the kernels, and fits them if the curve is not
// fitted yet. The pieces of a fused pass never leave this scratch space.
#pragma once

#include "cpu/cpu.hpp"
#include "cpu/curve.hpp"

namespace ratspline::cpu {

/// The interval of each of some targets, and the widths of the one before, it and the next.
template <class T>
struct TargetIntervals {
  Index count = 0;
  Buffer<Index> intervals;
  Buffer<T> h[3];
};

/// A result is good until the next call.
template <class X, class T>
class Intervals {
 public:
  explicit Intervals(Index capacity = block_size);

  /// The `count` intervals from `first`, with their gaps to the sloped lines of `shapes`.
  IntervalArrays<T> range(const Curve<X, T>& curve, Index first, Index count,
                          const Recipe<T>& recipe, const math::Shapes<T>& shapes);

  /// The interval of each target.
  IntervalArrays<T> gather(const Curve<X, T>& curve, const TargetIntervals<T>& located,
                           const Recipe<T>& recipe);

  /// The two halves of gather() for a curve that is not fitted, so that one fit can take the
  /// targets of several curves. The first appends the four samples around each target to those of
  /// `earlier` targets. The second finds the slopes, and returns `settings` with the rest filled
  /// in.
  void take_stencils(Index earlier, const Curve<X, T>& curve, const TargetIntervals<T>& located);
  IntervalArrays<T> fit_stencils(IntervalArrays<T> settings, const TargetIntervals<T>& located,
                                 Index count, const Recipe<T>& recipe);

  /// For a curve that is not fitted, the calls above leave out the numbers that the scheme chooses.
  /// This adds them. The series has `knots` knots.
  void complete(IntervalArrays<T>& arrays, Index count, Index knots, const Recipe<T>& recipe);

  /// The terms of the intervals' pieces. The arrays need not be complete.
  T* pieces(const IntervalArrays<T>& arrays, Index count, Index knots, const Recipe<T>& recipe);

 private:
  void choose(const IntervalArrays<T>& arrays, Index count, Index knots, const Recipe<T>& recipe,
              T* terms);
  const T* widths(const Curve<X, T>& curve, Index begin, Index end, double x_unit);

  Buffer<T> h_, y_[2], secants_[3], d_[2], c_[2], fitted_[2], settings_[math::max_parameters];
  Buffer<T> line_gaps_[2];
  Buffer<T> terms_{(most_terms + 3) * term_pitch};
};

}  // namespace ratspline::cpu
