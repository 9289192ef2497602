// Cuts the targets' intervals into overlaps that each lie in one cell. It reads no value, so series
// on one axis share the work.
#pragma once

#include "stages/totals/edges.hpp"
#include "stages/totals/rates.hpp"

namespace ratspline::stages::totals {

struct Overlap {
  std::int32_t cell;  ///< In the run.
  std::int32_t
      piece;  ///< In Partition::cut_cells; -1 if the overlap is all of its cell, or in a space.
  std::int32_t from;  ///< The cuts at its ends, counted from 1; 0 at the cell's own edge.
  std::int32_t to;
  double length;
  double per_share;  ///< The cell's length over its own.
  bool opens;        ///< Whether it is its target's first overlap,
  bool closes;       ///< and its last.
};

/// The next so many overlaps.
struct Partition {
  explicit Partition(Slopes rule) : run(rule) {}

  CellRun run;
  std::vector<Overlap> overlaps;
  std::vector<Index> cut_cells;    ///< Those that a target starts or ends in.
  std::vector<std::int64_t> cuts;  ///< Where, on the axis of RunningTotals.
  Index first_target = 0;          ///< The first that closes here.
  Index closed = 0;
};

class Partitioner {
 public:
  /// For the targets from `begin` to `end`.
  Partitioner(const axis::Cells& cells, const Edges& edges, Index begin, Index end);

  /// Whether any overlap was left.
  bool next(Partition& partition, Index most);

 private:
  void enter(Index cell, axis::Exact start);
  axis::Exact tolerance(axis::Exact q) const { return edges_.tolerance(cells_, q); }

  const axis::Cells& cells_;
  const Edges& edges_;

  Index target_;
  Index end_;
  bool opens_ = true;
  Index cell_ = 0;
  axis::Exact cell_start_ = 0;
  axis::Exact cell_end_ = 0;
  axis::Exact at_ = 0;
};

}  // namespace ratspline::stages::totals
