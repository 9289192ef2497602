#include "stages/totals/rates.hpp"

#include <algorithm>

#include "math/piece.hpp"
#include "math/schemes/cubic.hpp"
#include "math/series_slopes.hpp"

namespace ratspline::stages::totals {

CellRun::CellRun(Slopes rule) : reach_(math::halo_of(!math::takes_whole_series(rule))) {}

void CellRun::open(const axis::Cells& cells, Index cell) {
  stamps.clear();
  lengths.clear();
  extend(cells, cell, -1);
  std::reverse(stamps.begin(), stamps.end());
  std::reverse(lengths.begin(), lengths.end());
}

Index CellRun::add(Index stamp, axis::Exact length) {
  stamps.push_back(stamp);
  lengths.push_back(stamp < 0 ? 1 : math::rounded<double>(length));
  return std::ssize(stamps) - 1;
}

void CellRun::close(const axis::Cells& cells, Index cell) { extend(cells, cell, 1); }

void CellRun::extend(const axis::Cells& cells, Index cell, Index side) {
  for (Index added = 0; added < reach_ && cells.stamp_of(cell) >= 0; ++added) {
    if (cells.edge(cell + side + 1) > cells.edge(cell + side)) break;
    cell += 2 * side;
    add(cells.stamp_of(cell), cells.edge(cell + 1) - cells.edge(cell));
  }
  add(-1, 0);
}

Rates::Rates(const RateSetup& setup) : setup_(setup) { rising_.shapes.monotone = true; }

void Rates::read(const CellRun& run, std::span<double> values) {
  size_ = std::ssize(values);
  lengths_ = run.lengths.data();
  means_ = values.data();
  next_cell_ = -1;
  if (setup_.options.repair) {
    for (double& value : values) value = std::clamp(value, setup_.limits.min, setup_.limits.max);
  }
  if (setup_.totals()) {
    quotients_.resize(size_);
    for (Index c = 0; c < size_; ++c) quotients_[c] = values[c] / lengths_[c];
    means_ = quotients_.data();
  }
  if (setup_.options.slopes == Slopes::spline) solve_spline();
}

double Rates::free_rate(Index cell) const {
  const auto side = [&](Index k) {
    // A run ends with a space, and nothing lies beyond that.
    const Index c = std::clamp<Index>(cell + k, 0, size_ - 1);
    return std::isnan(means_[c]) ? math::Side<double>{0, 0}
                                 : math::Side<double>{lengths_[c], means_[c]};
  };
  return math::free_rate(setup_.options.slopes, side, rising_.largest);
}

/// Makes the rate's slope continuous too, between ends that follow the arithmetic rule.
void Rates::solve_spline() {
  spline_.resize(3 * size_);
  const auto equation = [&](Index c) -> math::Equation {
    if (c == 0) return {0, 1, 0, 0};
    if (std::isnan(means_[c - 1]) || std::isnan(means_[c])) return {0, 1, 0, free_rate(c)};
    const double both = lengths_[c - 1] + lengths_[c];
    return {lengths_[c] / both, 2, lengths_[c - 1] / both, 3 * free_rate(c)};
  };
  math::solve_tridiagonal(
      size_, equation, [&](Index c, double rate) { spline_[c] = rate; }, spline_.data() + size_);
}

void Rates::fit(Index cell, Rate& piece) {
  const auto rate = [&](Index c) { return spline_.empty() ? free_rate(c) : spline_[c]; };
  const auto begin = [&](Index c, Rate& unjoined) {
    // The spaces at both ends of a run have no neighbour beyond them.
    const bool inner = c > 0 && c + 1 < size_;
    math::begin_rate(unjoined, means_[c], inner ? bounds(c, setup_.limits) : math::Range<double>{});
  };
  if (cell != next_cell_) {
    begin(cell - 1, piece);
    begin(cell, next_);
    math::join_rates(piece, next_, rate(cell));
  }
  piece.mean = next_.mean;
  piece.start = next_.start;
  piece.bounds = next_.bounds;
  next_cell_ = cell + 1;
  begin(next_cell_, next_);
  math::join_rates(piece, next_, rate(next_cell_));
  math::choose_tension(piece, rising_);
}

double rate_at(const Rate& piece, double t) {
  return math::derivative_at<math::Cubic>(math::running_total(piece, 0.0), math::Shapes<double>(),
                                          1, t, 1 - t);
}

}  // namespace ratspline::stages::totals
