// The intervals that a row of stamps stands for, and the space between them.
#pragma once

#include <optional>
#include <ratspline/results.hpp>
#include <vector>

#include "axis/exact.hpp"
#include "math/period.hpp"

namespace ratspline::axis {

/// The distinct finite x of a row, in rising order. A row that rises already is read where it lies.
class Stamps {
 public:
  Stamps(const View& view, Index series);

  Index size() const { return size_; }
  Exact operator[](Index i) const { return row_[position(i)]; }
  const ExactRow& row() const { return row_; }

  /// How often the row has stamp i, and where.
  Index copies(Index i) const { return firsts_.empty() ? 1 : firsts_[i + 1] - firsts_[i]; }
  Index position(Index i, Index copy = 0) const {
    return order_.empty() ? i : order_[(firsts_.empty() ? i : firsts_[i]) + copy];
  }

  /// The positions of the x that are missing or infinite.
  const std::vector<Index>& left_out() const { return left_out_; }

 private:
  ExactRow row_;
  Index size_;
  std::vector<Index> order_;
  std::vector<Index> firsts_;  ///< Where each stamp begins in the order, if any repeats.
  std::vector<Index> left_out_;
};

/// How intervals follow from stamps. Lengths are in steps of x.
struct Spacing {
  Stamp stamp = Stamp::end;
  Exact max_gap = math::infinity<Exact>;
  Exact period = 0;
};

/// The axis, cut into cells. Cell 2 i + 1 is the interval of stamp i, and cell 2 i is the space
/// before it, which is mostly empty. Under a period the numbers go on in both directions.
class Cells {
 public:
  /// Reads x, starts and ends.
  Cells(const Samples& samples, Index series, const Spacing& spacing);

  const Stamps& stamps() const { return stamps_; }
  Exact period() const { return spacing_.period; }

  /// Why there are no intervals, without the series and the value. The rest needs intervals.
  const std::optional<Problem>& fault() const { return fault_; }

  /// Where a cell starts, and so where the one before it ends.
  Exact edge(Index cell) const;

  /// The last cell that starts at or before q.
  Index find(Exact q) const;

  /// Whether a cell is empty whatever the stamps, which is quicker to tell than its edges are.
  bool is_closed(Index cell) const {
    return !has_spaces_ && cell % 2 == 0 && cell > 0 && cell < 2 * stamps_.size();
  }

  /// A cell's stamp, or -1 for a space.
  Index stamp_of(Index cell) const {
    return cell % 2 == 0 ? -1 : math::repeat_at((cell - 1) / 2, stamps_.size()).sample;
  }

  /// How far from an edge an x of that size and relative slack may lie, and still be on it.
  Exact tolerance(Exact size, double slack) const {
    return std::min(std::max(slack, slack_) * std::max(size, size_), narrowest_ / 256);
  }

  Exact narrowest() const { return narrowest_; }

 private:
  Exact neighbour(Index i, Index side) const;
  Exact side_of(Index i, Index side) const;
  std::optional<Problem> measure_steps();
  std::optional<Problem> measure_bounds();
  Problem problem(const char* cause, Index i, Index other = -1) const;

  Stamps stamps_;
  Spacing spacing_;
  bool has_spaces_;  ///< Whether there can be any between two of the intervals.
  Type type_;
  double slack_;
  std::optional<std::pair<ExactRow, ExactRow>> bounds_;
  Exact size_ = 0;  ///< Of the largest x.
  Exact narrowest_ = math::infinity<Exact>;
  std::optional<Problem> fault_;
};

}  // namespace ratspline::axis
