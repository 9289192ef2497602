// Lays out up to a block of a curve's intervals for the kernels, and fits them if the curve is not
// fitted yet. The pieces of a fused pass never leave this scratch space.
#pragma once

#include "cpu/cpu.hpp"
#include "cpu/curve.hpp"
#include "cpu/locate.hpp"

namespace ratspline::cpu {

/// A result is good until the next call.
template <class X, class T>
class Intervals {
 public:
  explicit Intervals(Index capacity = block_size);

  /// The `count` intervals from `first`, with their gaps to the sloped lines of `shapes`.
  IntervalArrays<T> range(const Curve<X, T>& curve, Index first, Index count,
                          const Recipe<T>& recipe, const math::Shapes<T>& shapes);

  /// The interval of each target of a plan that is not in runs.
  IntervalArrays<T> gather(const Curve<X, T>& curve, const Plan<X, T>& plan,
                           const Recipe<T>& recipe);

  /// The halves of `gather` for a curve that is not fitted. The first puts its stencils after
  /// `earlier` ones, so that the second can take those of several curves. It adds to `settings`.
  void take_stencils(Index earlier, const Curve<X, T>& curve, const Plan<X, T>& plan);
  IntervalArrays<T> fit_stencils(IntervalArrays<T> settings, const Plan<X, T>& plan, Index count,
                                 const Recipe<T>& recipe);

  /// Those leave out what the scheme chooses, if the curve is not fitted. This adds it. The
  /// series has `knots` knots.
  void complete(IntervalArrays<T>& arrays, Index count, Index knots, const Recipe<T>& recipe);

  /// The pieces of intervals that are complete or not.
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
