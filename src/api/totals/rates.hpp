// Fits the rate on a few neighbouring cells. It is the derivative of a rational cubic through the
// running total, whose secants are the samples' mean rates, so the running total is never formed.
#pragma once

#include <span>
#include <vector>

#include "api/totals/rules.hpp"
#include "math/compare.hpp"

namespace ratspline::api::totals {

/// Consecutive cells that are not empty, with as many on each side as their fit looks at.
class Window {
 public:
  explicit Window(Slopes rule);

  /// Starts afresh, with the cells before `cell`.
  void open(const axis::Cells& cells, Index cell);

  /// Returns the cell's place in the window.
  Index add(Index stamp, axis::Exact length);

  /// Adds the cells after `cell`.
  void close(const axis::Cells& cells, Index cell);

  std::vector<Index> stamps;  ///< -1 for a space, which is also what both ends are.
  std::vector<double> lengths;

 private:
  void extend(const axis::Cells& cells, Index cell, Index side);

  Index reach_;
};

/// The rate over one interval, per step of x for totals.
struct Piece {
  double mean;
  double start;
  double end;
  double gamma;
  math::Range<double> bounds;
};

/// The rate at a share t of a piece's interval.
double rate_at(const Piece& piece, double t);

class Rates {
 public:
  explicit Rates(const Rules& rules);

  /// Takes one series' values on a window, which it repairs. Both must outlive the calls below.
  void read(const Window& window, std::span<double> values);

  /// NaN where the interval is missing.
  double mean(Index cell) const { return means_[cell]; }

  math::Range<double> bounds(Index cell, const Limits& limits) const;

  /// Of a cell that is not missing. It is quickest on one cell after the other.
  void fit(Index cell, Piece& piece);

 private:
  double free_rate(Index cell) const;
  void solve_spline();

  const Rules& rules_;
  math::Rules<double> rising_;  ///< Those of an increasing cubic.
  const double* lengths_ = nullptr;
  const double* means_ = nullptr;
  Index size_ = 0;
  std::vector<double> quotients_;
  std::vector<double> spline_;  ///< The rate at each cell's start, and then room to work in.

  Index next_cell_ = -1;
  Piece next_{};  ///< The one after the last piece, as far as its start.
};

}  // namespace ratspline::api::totals
