// Cuts the targets' intervals into parts that each lie in one cell. It reads no value, so series
// on one axis share the work.
#pragma once

#include "api/totals/edges.hpp"
#include "api/totals/rates.hpp"

namespace ratspline::api::totals {

struct Part {
  std::int32_t cell;   ///< In the window.
  std::int32_t piece;  ///< In Plan::cut_cells; -1 if the part is all of its cell, or in a space.
  std::int32_t from;   ///< The cuts at its ends, counted from 1; 0 at the cell's own edge.
  std::int32_t to;
  double length;
  double per_share;  ///< The cell's length over its own.
  bool opens;        ///< Whether it is its target's first part,
  bool closes;       ///< and its last.
};

/// The next so many parts.
struct Plan {
  explicit Plan(Slopes rule) : window(rule) {}

  Window window;
  std::vector<Part> parts;
  std::vector<Index> cut_cells;    ///< Those that a target starts or ends in.
  std::vector<std::int64_t> cuts;  ///< Where, on the axis of Pieces.
  Index first_target = 0;          ///< The first that closes here.
  Index closed = 0;
};

class Planner {
 public:
  /// For the targets from `begin` to `end`.
  Planner(const axis::Cells& cells, const Edges& edges, Index begin, Index end);

  /// Whether any part was left.
  bool next(Plan& plan, Index most_parts);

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

}  // namespace ratspline::api::totals
