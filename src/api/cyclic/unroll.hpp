// Turns series that wrap into plain ones: x is folded into one period and repeated on both sides
// of it, and directions gain a turn wherever the short way crosses the wrap.
#pragma once

#include <ratspline/results.hpp>
#include <vector>

#include "api/cyclic/rules.hpp"

namespace ratspline::api::cyclic {

/// Series one after the other, in rising x and without holes. A failed one has no knots.
template <class X>
struct Unrolled {
  Index size(Index series) const { return offsets[series + 1] - offsets[series]; }

  std::vector<Index> offsets{0};
  std::vector<X> x;
  std::vector<double> y;
  std::vector<double> slopes;      ///< Where they are given.
  std::vector<double> directions;  ///< y without its turns, where values wrap.
};

/// Unrolls the `count` series from `first`. The report numbers them from 0.
template <class X>
Unrolled<X> unroll(const Samples& samples, Index first, Index count, const Rules& rules,
                   Report& report);

/// Restates a problem of an unrolled series, which is `series` of the samples, in their terms.
template <class X>
void restate(Problem& problem, const Unrolled<X>& unrolled, const Samples& samples, Index series,
             const Rules& rules);

}  // namespace ratspline::api::cyclic
