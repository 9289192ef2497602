// The vector loops that smooth a table of series, one in each lane, or one series alone.
#pragma once

#include "cpu/vector/axis_kernels.hpp"

namespace ratspline::cpu::RS_TARGET_NAME {

/// A sweep's step waits for the one before it, so two vectors advance in turn. More would not fit
/// in AVX2's registers.
inline constexpr Index swept_vectors = 2;
inline constexpr Index smoothed_together = swept_vectors * Doubles::lanes;

template <class T>
void sizes_across(const T* table, Index rows, double* sizes) {
  using V = Doubles;
  V largest[swept_vectors];
  V holes[swept_vectors];
  RS_UNROLL
  for (Index k = 0; k < swept_vectors; ++k) largest[k] = holes[k] = V(0);
  for (const T* row = table; row < table + rows * smoothed_together; row += smoothed_together) {
    RS_UNROLL
    for (Index k = 0; k < swept_vectors; ++k) {
      const V value = V::load(row + k * V::lanes);
      largest[k] = max(largest[k], abs(value));
      holes[k] = holes[k] + value * V(0);
    }
  }
  RS_UNROLL
  for (Index k = 0; k < swept_vectors; ++k) (largest[k] + holes[k]).store(sizes + k * V::lanes);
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
void smooth_across(T* table, Index rows, SweepSteps steps, const SweepUnits& units, double* room,
                   std::uintptr_t ahead) {
  using V = Doubles;
  const auto at = [](Index row, Index k)
                      RS_LAMBDA { return row * smoothed_together + k * V::lanes; };
  const auto load = [=](Index row, Index k) RS_LAMBDA { return V::load(table + at(row, k)); };
  const auto grain = [&](Index k) RS_LAMBDA { return V::load(units.grains + k * V::lanes); };
  const auto fetch_along = [&](std::uintptr_t from, Index row, Index k) RS_LAMBDA {
    if (k * V::lanes * sizeof(T) % cache_line == 0) fetch(from + at(row, k) * sizeof(T));
  };
  sweep<0, swept_vectors>(rows, steps, units.tilts, load,
                          [&](Index row, Index k, const auto& swept, const auto& step) RS_LAMBDA {
                            fetch_along(ahead, row, k);
                            swept.added_to(grain(k), step).store(room + at(row, k));
                          });
  sweep<1, swept_vectors>(rows, steps, units.tilts, load,
                          [&](Index row, Index k, const auto& swept, const auto& step) RS_LAMBDA {
                            const V change =
                                swept.added_to(V::load(room + at(row, k)), step) - grain(k);
                            (swept.sample + change).store(table + at(row, k));
                          });
}

/// All lanes do the same, which rounds as a column of a table does.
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
