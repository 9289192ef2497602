// The SIMD loops that smooth a table of series, one in each lane, or one series alone.
#pragma once

#include "cpu/simd/axis_kernels.hpp"

namespace ratspline::cpu::RS_TARGET_NAME {

/// A sweep's step waits for the one before it, so two vectors advance in turn. More would not fit
/// in AVX2's registers.
inline constexpr Index swept_vectors = 2;
inline constexpr Index smoothed_together = swept_vectors * Doubles::lanes;

template <class T>
void ranges_across(const T* table, Index rows, ColumnRanges& ranges) {
  using V = Doubles;
  V least[swept_vectors], most[swept_vectors], holes[swept_vectors];
  RS_UNROLL
  for (Index k = 0; k < swept_vectors; ++k) {
    least[k] = most[k] = V::load(table + k * V::lanes);
    holes[k] = V(0);
  }
  // Two rows a step, which halves the chain of dependent instructions.
  for (Index row = 0; row < rows; row += 2) {
    const T* const upper = table + row * smoothed_together;
    const T* const lower = row + 1 < rows ? upper + smoothed_together : upper;
    RS_UNROLL
    for (Index k = 0; k < swept_vectors; ++k) {
      const V a = V::load(upper + k * V::lanes);
      const V b = V::load(lower + k * V::lanes);
      least[k] = min(least[k], min(a, b));
      most[k] = max(most[k], max(a, b));
      holes[k] = mul_add(a - b, V(0), holes[k]);
    }
  }
  RS_UNROLL
  for (Index k = 0; k < swept_vectors; ++k) {
    (least[k] + holes[k]).store(ranges.least + k * V::lanes);
    (most[k] + holes[k]).store(ranges.most + k * V::lanes);
  }
}

/// Takes sweep 0 or 1 over some vectors of series. load(row, k) gives vector k's samples, and
/// use(row, k, sweep, step) takes its result.
template <int Side, Index Vectors, class Load, class Use>
RS_INLINE void sweep(Index rows, SweepSteps steps, const double* tilts, const Load& load,
                     const Use& use) {
  using V = Doubles;
  math::Sweep<V> sweeps[Vectors];
  RS_UNROLL
  for (Index k = 0; k < Vectors; ++k) sweeps[k] = {load(Side == 0 ? 0 : rows - 1, k), V(0), V(0)};
  for (Index i = 0; i < rows; ++i) {
    const Index row = Side == 0 ? i : rows - 1 - i;
    const auto& [push, carry, gain] = steps[i];
    const auto own = [](const math::BothSweeps& both) RS_LAMBDA { return V(both[Side]); };
    const math::SweepStep<V> step{
        {own(push[0]), own(push[1])},
        {{own(carry[0][0]), own(carry[0][1])}, {own(carry[1][0]), own(carry[1][1])}},
        {own(gain[0]), own(gain[1])}};
    RS_UNROLL
    for (Index k = 0; k < Vectors; ++k) {
      sweeps[k].advance(step, load(row, k), V::load(tilts + k * V::lanes));
      use(row, k, sweeps[k], step);
    }
  }
}

template <class T>
void smooth_across(T* table, Index rows, SweepSteps steps, const SweepUnits& units,
                   ColumnRanges& ranges, double* room, std::uintptr_t ahead) {
  using V = Doubles;
  const auto at = [](Index row, Index k)
                      RS_LAMBDA { return row * smoothed_together + k * V::lanes; };
  const auto load = [=](Index row, Index k) RS_LAMBDA { return V::load(table + at(row, k)); };
  const auto grain = [&](Index k) RS_LAMBDA { return V::load(units.grains + k * V::lanes); };
  // Each step of either sweep prefetches half a row; the memory cannot keep up with more.
  const auto prefetch_along = [&](Index k) RS_LAMBDA {
    if (k == 0) prefetch(ahead += smoothed_together * sizeof(T) / 2);
  };
  sweep<0, swept_vectors>(rows, steps, units.tilts, load,
                          [&](Index row, Index k, const auto& swept, const auto& step) RS_LAMBDA {
                            prefetch_along(k);
                            swept.added_to(grain(k), step).store(room + at(row, k));
                          });
  V least[swept_vectors], most[swept_vectors];
  RS_UNROLL
  for (Index k = 0; k < swept_vectors; ++k) {
    least[k] = V::load(ranges.least + k * V::lanes);
    most[k] = V::load(ranges.most + k * V::lanes);
  }
  sweep<1, swept_vectors>(rows, steps, units.tilts, load,
                          [&](Index row, Index k, const auto& swept, const auto& step) RS_LAMBDA {
                            prefetch_along(k);
                            const V sum = swept.added_to(V::load(room + at(row, k)), step);
                            const V value = swept.sample + (sum - grain(k));
                            value.store(table + at(row, k));
                            least[k] = min(least[k], value);
                            most[k] = max(most[k], value);
                          });
  RS_UNROLL
  for (Index k = 0; k < swept_vectors; ++k) {
    least[k].store(ranges.least + k * V::lanes);
    most[k].store(ranges.most + k * V::lanes);
  }
}

/// One series, in every lane, so that it rounds exactly as a column of a table does.
inline void smoothing_changes(const double* y, Index count, SweepSteps steps, double* changes) {
  using V = Doubles;
  double tilts[V::lanes];
  V(math::sweep_tilt).store(tilts);
  const auto load = [=](Index i, Index /*k*/) RS_LAMBDA { return V(y[i]); };
  sweep<0, 1>(count, steps, tilts, load,
              [=](Index i, Index /*k*/, const auto& swept, const auto& step) RS_LAMBDA {
                changes[i] = hn::GetLane(swept.added_to(V(math::sweep_grain), step).v);
              });
  sweep<1, 1>(count, steps, tilts, load,
              [=](Index i, Index /*k*/, const auto& swept, const auto& step) RS_LAMBDA {
                changes[i] = hn::GetLane(swept.added_to(V(changes[i]), step).v) - math::sweep_grain;
              });
}

}  // namespace ratspline::cpu::RS_TARGET_NAME
