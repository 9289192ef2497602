// Fits the rate on a few neighbouring cells of one series, by the formulas of math/totals.hpp.
#pragma once

#include <span>
#include <vector>

#include "math/compare.hpp"
#include "stages/totals/setup.hpp"

namespace ratspline::stages::totals {

/// Consecutive cells that are not empty, with as many on each side as their fit looks at.
class CellRun {
 public:
  explicit CellRun(Slopes rule);

  /// Starts afresh, with the cells before `cell`.
  void open(const axis::Cells& cells, Index cell);

  /// Returns the cell's place in the run.
  Index add(Index stamp, axis::Exact length);

  /// Adds the cells after `cell`.
  void close(const axis::Cells& cells, Index cell);

  std::vector<Index> stamps;  ///< -1 for a space, which is also what both ends are.
  std::vector<double> lengths;

 private:
  void extend(const axis::Cells& cells, Index cell, Index side);

  Index reach_;
};

using Rate = math::Rate<double>;

/// The rate at a share t of a piece's interval.
double rate_at(const Rate& piece, double t);

class Rates {
 public:
  explicit Rates(const RateSetup& setup);

  /// Takes one series' values on a run, which it repairs. Both must outlive the calls below.
  void read(const CellRun& run, std::span<double> values);

  /// NaN where the interval is missing.
  double mean(Index cell) const { return means_[cell]; }

  RS_INLINE math::Range<double> bounds(Index cell, const math::RateLimits& limits) const {
    const double own = means_[cell];
    return setup_.totals() ? math::rate_bounds(limits, own, own, own)
                           : math::rate_bounds(limits, means_[cell - 1], own, means_[cell + 1]);
  }

  /// Of a cell that is not missing. It is quickest on one cell after the other.
  void fit(Index cell, Rate& piece);

 private:
  /// The rate where a cell starts, by a local rule and whatever the bounds.
  double free_rate(Index cell) const;
  void solve_spline();

  const RateSetup& setup_;
  math::Rules<double> rising_;  ///< Those of an increasing cubic.
  const double* lengths_ = nullptr;
  const double* means_ = nullptr;
  Index size_ = 0;
  std::vector<double> quotients_;
  std::vector<double> spline_;  ///< The rate at each cell's start, and then room to work in.

  Index next_cell_ = -1;
  Rate next_{};  ///< The one after the last piece, as far as its start.
};

}  // namespace ratspline::stages::totals
