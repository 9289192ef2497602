// The coefficients that clean::Smoother computes for its sweeps.
#pragma once

#include <limits>

namespace ratspline::math {

/// The samples behind a sweep make a value f above the sample and a slope d cost
/// a f^2 - 2 b f d + c d^2 - 2 (p f + r d). Only p and r depend on y.
template <class V>
struct SweepStep {
  V push[2];      ///< -a and b: what a rise from the knot before adds to p and r.
  V carry[2][2];  ///< Takes p and r from that knot.
  V gain[2];      ///< Turns them into this sweep's part of the sample's change.
};

/// A number of the sweep from the left, and one of its mirror image from the right. Step k of a
/// stretch reaches its k-th knot from either end.
using BothSweeps = double __attribute__((vector_size(16)));

// The next two constants are relative to about the largest sample.

/// Along a flat run a sweep would decay into subnormal numbers, which are slow. Adding this at each
/// step keeps it above them.
inline constexpr double sweep_tilt = 1e-150;

/// A change is summed onto this, which then is taken away. That drops a change too small to be
/// more than the tilt or rounding.
inline constexpr double sweep_grain = std::numeric_limits<double>::epsilon();

}  // namespace ratspline::math
