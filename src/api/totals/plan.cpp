#include "api/totals/plan.hpp"

#include "api/totals/pieces.hpp"

namespace ratspline::api::totals {

Planner::Planner(const axis::Cells& cells, const Edges& edges, Index begin, Index end)
    : cells_(cells), edges_(edges), target_(begin), end_(end) {
  const axis::Exact q = edges[begin];
  const Index cell = cells.find(q + tolerance(q));
  enter(cell, cells.edge(cell));
  at_ = q <= cell_start_ + tolerance(q) ? cell_start_ : q;
}

/// Goes to the first cell from `cell` on that is not empty.
void Planner::enter(Index cell, axis::Exact start) {
  cell_start_ = start;
  cell_ = cells_.is_closed(cell) ? cell + 1 : cell;
  while ((cell_end_ = cells_.edge(cell_ + 1)) <= start) ++cell_;
}

bool Planner::next(Plan& plan, Index most_parts) {
  if (target_ == end_) return false;
  plan.parts.clear();
  plan.cut_cells.clear();
  plan.cuts.clear();
  plan.first_target = target_;
  if (at_ == cell_end_) enter(cell_ + 1, cell_end_);
  plan.window.open(cells_, cell_);

  Part part{};
  double length = 0;
  const auto add_cell = [&] {
    part.cell =
        static_cast<std::int32_t>(plan.window.add(cells_.stamp_of(cell_), cell_end_ - cell_start_));
    part.piece = -1;
    length = plan.window.lengths.back();
  };
  const auto cut = [&](axis::Exact q) -> std::int32_t {
    if (q == cell_start_ || q == cell_end_ || plan.window.stamps.back() < 0) return 0;
    if (part.piece < 0) {
      part.piece = static_cast<std::int32_t>(plan.cut_cells.size());
      plan.cut_cells.push_back(part.cell);
    }
    plan.cuts.push_back(Pieces::x_of(part.piece, static_cast<double>(q - cell_start_) / length));
    return static_cast<std::int32_t>(plan.cuts.size());
  };
  add_cell();
  part.to = cut(at_);
  while (target_ < end_ && std::ssize(plan.parts) < most_parts) {
    if (at_ == cell_end_) {
      enter(cell_ + 1, cell_end_);
      add_cell();
    }
    const axis::Exact goal = edges_[target_ + 1];
    const axis::Exact near = tolerance(goal);
    const axis::Exact to = goal + near >= cell_end_ ? cell_end_ : goal;
    part.from = part.to;
    part.to = cut(to);
    part.length = math::rounded<double>(to - at_);
    part.per_share = part.length > length * math::tiny<double> ? length / part.length : 0;
    part.opens = opens_;
    part.closes = opens_ = goal <= cell_end_ + near;
    plan.parts.push_back(part);
    target_ += part.closes ? 1 : 0;
    at_ = to;
  }
  plan.window.close(cells_, cell_);
  plan.closed = target_ - plan.first_target;
  return true;
}

}  // namespace ratspline::api::totals
