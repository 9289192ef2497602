// Fits and evaluates several short rows as one. A row of a few dozen targets fills only a
// few SIMD vectors, so calling each loop would cost as much as running it.
#pragma once

#include <utility>
#include <vector>

#include "cpu/evaluate/locate.hpp"
#include "cpu/path.hpp"

namespace ratspline::cpu {

template <class X, class T>
class ShortRows {
 public:
  /// Copies what it needs of the curve, and writes the values in this call or a later one. The
  /// recipe has no lists of settings. `shared` says that all rows have the same targets.
  void add(const Curve<X, T>& curve, const core::Row<X>& targets, bool shared,
           const Destination<T>& out, const Recipe<T>& recipe, const EvaluateOptions& options,
           Intervals<X, T>& spare);

  /// Writes all values that still wait.
  void finish(const Recipe<T>& recipe);

  /// Forgets them.
  void clear() {
    count_ = 0;
    rows_.clear();
    out_of_range_.clear();
  }

 private:
  static constexpr Index capacity = short_rows_capacity;

  Index count_ = 0;
  std::vector<std::pair<Destination<T>, Index>> rows_;  // With their numbers of targets.
  std::vector<std::pair<Index, T>> out_of_range_;       // Positions in results_, and their values.
  LocatedTargets<X, T> located_{capacity};
  Intervals<X, T> intervals_{capacity};
  Buffer<T> results_{capacity};
};

}  // namespace ratspline::cpu
