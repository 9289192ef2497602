// Seeded random batches with awkward data: zeros, flat runs, values over many decades, very uneven
// x, and series of 0, 1, 2 and 3 samples.
#pragma once

#include <functional>

#include "tests/library/support.hpp"

namespace ratspline::testing {

struct RandomJob : Job {
  /// Sorted, for each series: every knot, the numbers next to it, and points between.
  Rows targets{};
  std::string description{};

  bool is(Shape shape) const;

  /// Whether the scheme and shapes can lack a curve through samples that have the shape.
  bool may_be_infeasible() const;
};

/// The seeds take each of the schemes and each precision in turn. The samples are sorted and have
/// no holes.
RandomJob random_job(int seed, const std::vector<std::string_view>& names = smooth_schemes());

/// Calls `test` on `seeds` jobs of the smooth schemes, and then on a quarter as many of the
/// straight ones. It stops at the first failure.
void for_random_jobs(int seeds, const std::function<void(const RandomJob&)>& test);

/// RATSPLINE_TEST_SEEDS replaces the count, for a longer search.
int seed_count(int usual);

}  // namespace ratspline::testing
