// Fits and evaluates several short rows as one. A row of a few dozen targets is over before a
// vector loop gets going, and each loop's call costs as much as the row.
#pragma once

#include <utility>
#include <vector>

#include "cpu/intervals.hpp"

namespace ratspline::cpu {

template <class X, class T>
class Bundle {
 public:
  /// With more targets to an interval, fitting each interval once is quicker.
  static bool takes(const Curve<X, T>& curve, Index targets) {
    return !curve.is_fitted() && curve.size > 2 && targets > 0 &&
           targets <= std::min(2 * curve.size, capacity / 2);
  }

  /// Takes all that it needs of the curve now, and writes the values then or later. The recipe has
  /// no lists of settings. All rows have the same targets, if they are `shared`.
  void add(const Curve<X, T>& curve, const core::Row<X>& targets, bool shared,
           const Destination<T>& out, const Recipe<T>& recipe, const EvaluateOptions& options,
           Intervals<X, T>& spare);

  /// Writes all values that still wait.
  void finish(const Recipe<T>& recipe);

  /// Forgets them.
  void clear() {
    count_ = 0;
    rows_.clear();
    strays_.clear();
  }

 private:
  /// The score of arrays that these targets go through then fits the first cache, about.
  static constexpr Index capacity = 256;

  Index count_ = 0;
  std::vector<std::pair<Destination<T>, Index>> rows_;  // With their numbers of targets.
  std::vector<std::pair<Index, T>> strays_;             // Places and results.
  Plan<X, T> plan_{capacity};
  Intervals<X, T> intervals_{capacity};
  Buffer<T> results_{capacity};
};

}  // namespace ratspline::cpu
