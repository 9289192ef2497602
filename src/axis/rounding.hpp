// How far apart a target and a sample may lie, and still be meant as the same x.
#pragma once

#include <algorithm>

#include "axis/intervals.hpp"

namespace ratspline::axis {

/// The error of a stored x, relative to its size. An f32 was rounded once, from something more
/// precise; an f64 has usually been through a few operations.
inline double rounding_of(Type x_type) { return eps_of(x_type) * (x_type == Type::f32 ? 0.5 : 2); }

/// An edge or a seam is a sum of x, such as 2 x0 - x1, and has the errors of all its terms.
inline constexpr int roundings_in_a_sum = 4;

/// The largest part of a distance that is taken for rounding. An f32 in "days since" two decades
/// ago resolves 42 s, which is 7 % of ten minutes.
inline constexpr double most_rounding = 0.25;

/// The error of an x of this size, but small beside the samples' spacing and the targets'.
inline Exact tolerance_at(Exact size, Type x_type, const SampleRange& samples,
                          Exact step = math::infinity<Exact>) {
  if (samples.low < samples.high) {
    step = std::min(step, (samples.high - samples.low) / static_cast<Exact>(samples.samples));
  }
  return std::min(rounding_of(x_type) * std::abs(size), most_rounding * step);
}

/// The same for an edge of the samples' intervals.
inline Exact edge_tolerance(Type x_type, const SampleRange& samples,
                            Exact step = math::infinity<Exact>) {
  if (samples.empty()) return 0;
  return tolerance_at(roundings_in_a_sum * std::max(-samples.low, samples.high), x_type, samples,
                      step);
}

}  // namespace ratspline::axis
