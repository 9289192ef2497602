// Evaluates one series at its row of targets, block by block.
#pragma once

#include <vector>

#include "cpu/evaluate/short_rows.hpp"
#include "cpu/path.hpp"

namespace ratspline::cpu {

template <class X, class T>
class RowEvaluator {
 public:
  /// If the targets are shared and `grid` has knots, they are located on it once.
  RowEvaluator(const Recipe<T>& recipe, const Targets& targets, const Threads& threads,
               const Curve<X, T>& grid, Reporter& reporter);

  const Shortcuts& shortcuts() const { return allowed_; }

  struct Scratch {
    void trim() {
      short_rows.clear();
      paths = {};
    }

    LocatedTargets<X, T> located;
    Intervals<X, T> intervals;
    Buffer<T> results{block_size};
    ShortRows<X, T> short_rows;
    PathSet paths;  ///< Those taken with this scratch space.
  };

  /// A curve without knots gives missing results. Those of a short row may wait for `finish`.
  void evaluate(const Curve<X, T>& curve, Index series, const Destination<T>& out,
                Scratch& scratch) const;

  /// Writes the results that still wait, and reports the paths.
  void finish(Scratch& scratch) const {
    scratch.short_rows.finish(recipe_);
    reporter_.took(scratch.paths);
  }

  /// The targets from `begin` to `end` alone, on this thread, whatever Outside::error would say.
  /// For a curve on the grid, `begin` is a multiple of block_size.
  void evaluate_blocks(const Curve<X, T>& curve, const core::Row<X>& targets, Index begin,
                       Index end, const Destination<T>& out, Buckets<X>& buckets,
                       Scratch& scratch) const;

 private:
  void evaluate_in_bins(const Curve<X, T>& curve, const core::Row<X>& targets,
                        const Destination<T>& out, Buckets<X>& buckets) const;
  void evaluate_located(const Curve<X, T>& curve, const LocatedTargets<X, T>& located,
                        Intervals<X, T>& intervals, const Results<T>& out) const;

  const Recipe<T>& recipe_;
  const Targets& targets_;
  const Threads& threads_;
  Reporter& reporter_;
  Shortcuts allowed_;
  std::vector<LocatedTargets<X, T>> shared_;
};

}  // namespace ratspline::cpu
