#include "stages/totals/partition.hpp"

#include "stages/totals/running_totals.hpp"

namespace ratspline::stages::totals {

Partitioner::Partitioner(const axis::Cells& cells, const Edges& edges, Index begin, Index end)
    : cells_(cells), edges_(edges), target_(begin), end_(end) {
  const axis::Exact q = edges[begin];
  const Index cell = cells.find(q + tolerance(q));
  enter(cell, cells.edge(cell));
  at_ = q <= cell_start_ + tolerance(q) ? cell_start_ : q;
}

/// Goes to the first cell from `cell` on that is not empty.
void Partitioner::enter(Index cell, axis::Exact start) {
  cell_start_ = start;
  cell_ = cells_.is_closed(cell) ? cell + 1 : cell;
  while ((cell_end_ = cells_.edge(cell_ + 1)) <= start) ++cell_;
}

bool Partitioner::next(Partition& partition, Index most) {
  if (target_ == end_) return false;
  partition.overlaps.clear();
  partition.cut_cells.clear();
  partition.cuts.clear();
  partition.first_target = target_;
  if (at_ == cell_end_) enter(cell_ + 1, cell_end_);
  partition.run.open(cells_, cell_);

  Overlap overlap{};
  double length = 0;
  const auto add_cell = [&] {
    overlap.cell = static_cast<std::int32_t>(
        partition.run.add(cells_.stamp_of(cell_), cell_end_ - cell_start_));
    overlap.piece = -1;
    length = partition.run.lengths.back();
  };
  const auto cut = [&](axis::Exact q) -> std::int32_t {
    if (q == cell_start_ || q == cell_end_ || partition.run.stamps.back() < 0) return 0;
    if (overlap.piece < 0) {
      overlap.piece = static_cast<std::int32_t>(partition.cut_cells.size());
      partition.cut_cells.push_back(overlap.cell);
    }
    partition.cuts.push_back(
        RunningTotals::x_of(overlap.piece, static_cast<double>(q - cell_start_) / length));
    return static_cast<std::int32_t>(partition.cuts.size());
  };
  add_cell();
  overlap.to = cut(at_);
  while (target_ < end_ && std::ssize(partition.overlaps) < most) {
    if (at_ == cell_end_) {
      enter(cell_ + 1, cell_end_);
      add_cell();
    }
    const axis::Exact goal = edges_[target_ + 1];
    const axis::Exact near = tolerance(goal);
    const axis::Exact to = goal + near >= cell_end_ ? cell_end_ : goal;
    overlap.from = overlap.to;
    overlap.to = cut(to);
    overlap.length = math::rounded<double>(to - at_);
    overlap.per_share = overlap.length > length * math::tiny<double> ? length / overlap.length : 0;
    overlap.opens = opens_;
    overlap.closes = opens_ = goal <= cell_end_ + near;
    partition.overlaps.push_back(overlap);
    target_ += overlap.closes ? 1 : 0;
    at_ = to;
  }
  partition.run.close(cells_, cell_);
  partition.closed = target_ - partition.first_target;
  return true;
}

}  // namespace ratspline::stages::totals
