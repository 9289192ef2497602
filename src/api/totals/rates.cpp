#include "api/totals/rates.hpp"

#include <algorithm>

#include "math/piece.hpp"
#include "math/schemes/cubic.hpp"
#include "math/series_slopes.hpp"

namespace ratspline::api::totals {
namespace {

/// The rates at an edge that lie at most `reach` times as far from a bound as the mean does. An
/// infinite bound gives NaN, which min and max pass over; a branch here would be a guess at the
/// rain.
RS_INLINE math::Range<double> edge_range(const Piece& piece, double reach) {
  const auto& [low, high] = piece.bounds;
  return {math::max(high - reach * math::usable<double>(high - piece.mean), low),
          math::min(low + reach * math::usable<double>(piece.mean - low), high)};
}

RS_INLINE double within(double value, math::Range<double> range) {
  return math::clamp(value, range.low, range.high);
}

/// Sets the rate where two pieces meet. Past three times a light interval's mean it would crowd all
/// its rain against a heavy neighbour, and up to there a piece needs no tension. Between two bounds
/// no such rate may suit both pieces: then tension makes room, and past the largest the rate jumps.
RS_INLINE void join(Piece& left, Piece& right, double rate) {
  constexpr double reach = 2.9;  // It leaves room for the rounding of a bound.
  const math::Range<double> easy =
      math::intersect(edge_range(left, reach), edge_range(right, reach));
  if (easy.low <= easy.high) {
    left.end = right.start = within(rate, easy);
    return;
  }
  const math::Range<double> before = edge_range(left, math::max_tension / 2);
  const math::Range<double> after = edge_range(right, math::max_tension / 2);
  right.start = within(within(within(rate, {easy.high, easy.low}), before), after);
  left.end = within(right.start, before);
}

/// The running total of the rate less `level`, on an interval of length 1.
math::Interval<double> running_total(const Piece& piece, double level) {
  const auto& parameters = math::Cubic::about.parameters;
  return {1,
          0,
          piece.mean - level,
          piece.start - level,
          piece.end - level,
          0,
          0,
          {piece.gamma, 0},
          {parameters[0].fallback, parameters[1].fallback, parameters[2].fallback}};
}

}  // namespace

// A sample's pull on the spline's slopes at least halves from one cell to the next.
Window::Window(Slopes rule) : reach_(rule == Slopes::spline ? 64 : 2) {}

void Window::open(const axis::Cells& cells, Index cell) {
  stamps.clear();
  lengths.clear();
  extend(cells, cell, -1);
  std::reverse(stamps.begin(), stamps.end());
  std::reverse(lengths.begin(), lengths.end());
}

Index Window::add(Index stamp, axis::Exact length) {
  stamps.push_back(stamp);
  lengths.push_back(stamp < 0 ? 1 : math::rounded<double>(length));
  return std::ssize(stamps) - 1;
}

void Window::close(const axis::Cells& cells, Index cell) { extend(cells, cell, 1); }

void Window::extend(const axis::Cells& cells, Index cell, Index side) {
  for (Index added = 0; added < reach_ && cells.stamp_of(cell) >= 0; ++added) {
    if (cells.edge(cell + side + 1) > cells.edge(cell + side)) break;
    cell += 2 * side;
    add(cells.stamp_of(cell), cells.edge(cell + 1) - cells.edge(cell));
  }
  add(-1, 0);
}

Rates::Rates(const Rules& rules) : rules_(rules) { rising_.shapes.monotone = true; }

void Rates::read(const Window& window, std::span<double> values) {
  size_ = std::ssize(values);
  lengths_ = window.lengths.data();
  means_ = values.data();
  next_cell_ = -1;
  if (rules_.options.repair) {
    for (double& value : values) value = std::clamp(value, rules_.limits.min, rules_.limits.max);
  }
  if (rules_.totals()) {
    quotients_.resize(size_);
    for (Index c = 0; c < size_; ++c) quotients_[c] = values[c] / lengths_[c];
    means_ = quotients_.data();
  }
  if (rules_.options.slopes == Slopes::spline) solve_spline();
}

math::Range<double> Rates::bounds(Index cell, const Limits& limits) const {
  math::Range<double> range{limits.min, limits.max};
  if (!limits.keeps_sign) return range;
  // Means that change sign, as temperatures do, cross 0 wherever the curve takes them.
  const double own = means_[cell];
  const double before = rules_.totals() ? own : means_[cell - 1];
  const double after = rules_.totals() ? own : means_[cell + 1];
  if (!(before < 0 || own < 0 || after < 0)) range.low = math::max(range.low, 0.0);
  if (!(before > 0 || own > 0 || after > 0)) range.high = math::min(range.high, 0.0);
  return range;
}

/// The rate where a cell starts, by a local rule and whatever the bounds.
double Rates::free_rate(Index cell) const {
  const auto side = [&](Index c) {
    return std::isnan(means_[c]) ? math::Side<double>{0, 0}
                                 : math::Side<double>{lengths_[c], means_[c]};
  };
  const Slopes rule = rules_.options.slopes;
  const math::Side<double> left = side(cell - 1);
  const math::Side<double> right = side(cell);
  if (left.h > 0 && right.h > 0) return math::inner_slope(rule, left, right);
  if (left.h > 0) return math::end_slope(rule, left, side(cell - 2), rising_.largest);
  return right.h > 0 ? math::end_slope(rule, right, side(cell + 1), rising_.largest) : 0;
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

void Rates::fit(Index cell, Piece& piece) {
  const auto rate = [&](Index c) { return spline_.empty() ? free_rate(c) : spline_[c]; };
  // A missing neighbour has no bounds, and so asks nothing of the rate.
  const auto begin = [&](Index c, Piece& unjoined) {
    const bool missing = std::isnan(means_[c]);
    constexpr math::Range<double> all{-math::infinity<double>, math::infinity<double>};
    unjoined.mean = missing ? 0 : means_[c];
    unjoined.bounds = missing ? all : bounds(c, rules_.limits);
  };
  if (cell != next_cell_) {
    begin(cell - 1, piece);
    begin(cell, next_);
    join(piece, next_, rate(cell));
  }
  piece.mean = next_.mean;
  piece.start = next_.start;
  piece.bounds = next_.bounds;
  next_cell_ = cell + 1;
  begin(next_cell_, next_);
  join(piece, next_, rate(next_cell_));
  // The rate keeps a bound exactly if the running total of the rate less the bound is monotone.
  piece.gamma = 0;
  const auto keep = [&](double bound, double steepest) {
    if (!(steepest > math::three_secants<double> * std::abs(piece.mean - bound))) return;
    math::Interval<double> total = running_total(piece, bound);
    math::Cubic::choose(total, {}, {}, rising_);
    piece.gamma = math::max(piece.gamma, total.fitted[0]);
  };
  keep(piece.bounds.low, math::max(piece.start, piece.end) - piece.bounds.low);
  keep(piece.bounds.high, piece.bounds.high - math::min(piece.start, piece.end));
}

double rate_at(const Piece& piece, double t) {
  return math::derivative_at<math::Cubic>(running_total(piece, 0), math::Shapes<double>(), 1, t,
                                          1 - t);
}

}  // namespace ratspline::api::totals
