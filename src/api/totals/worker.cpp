#include "api/totals/worker.hpp"

namespace ratspline::api::totals {
namespace {

/// A group's arrays for so many parts fit in the second cache.
constexpr Index plan_parts = 512;

}  // namespace

Worker::Worker(const Batch& batch, const Conversion& conversion, const Execution& execution,
               const Report& report)
    : batch_(batch),
      conversion_(conversion),
      execution_{execution.backend, 1, execution.device, execution.stop},
      report_(report),
      plan_(batch.rules().options.slopes),
      rates_(batch.rules()) {}

void Worker::run(const axis::Cells& cells, const Edges& edges, Group group, Index block) {
  const Index begin = block * block_targets;
  Planner planner(cells, edges, begin, std::min(begin + block_targets, edges.size()));
  while (planner.next(plan_, execution_.backend == Backend::cuda ? Pieces::most : plan_parts)) {
    core::Threads(execution_).throw_if_stopped();
    batch_.load(cells, plan_.window.stamps, group, values_);
    fit(group);
    evaluate(group);
    results_.resize(group.count * plan_.closed);
    scales_.resize(conversion_.wants_scales ? results_.size() : 0);
    for (Index k = 0; k < group.count; ++k) {
      batch_.rules().totals() ? add_up<true>(k) : add_up<false>(k);
      if (conversion_.wants_scales) measure(k);
    }
    slots_.clear();
    for (Index column = 0; column < plan_.closed; ++column) {
      const Index j = plan_.first_target + column;
      for (Index copy = 0; copy < edges.copies(j); ++copy) {
        slots_.push_back({column, edges.position(j, copy)});
      }
    }
    conversion_.deliver({group, slots_, plan_.closed, results_.data(), scales_.data()});
  }
}

void Worker::deliver_missing(Group group, Index count,
                             const std::function<Index(Index)>& position) {
  for (Index first = 0; first < count; first += plan_parts) {
    slots_.clear();
    for (Index j = first; j < std::min(first + plan_parts, count); ++j)
      slots_.push_back({0, position(j)});
    conversion_.deliver({group, slots_, 0, &math::missing<double>, &math::missing<double>});
  }
}

void Worker::fit(Group group) {
  constexpr double nan = math::missing<double>;
  fitted_.resize(group.count * piece_count());
  for (Index k = 0; k < group.count; ++k) {
    const std::span<double> values(values_.data() + k * cell_count(), cell_count());
    if (report_.status[group.first + k] != Status::ok) std::fill(values.begin(), values.end(), nan);
    rates_.read(plan_.window, values);
    Piece* piece = fitted_.data() + k * piece_count();
    bool tense = false;
    for (const Index cell : plan_.cut_cells) {
      if (std::isnan(rates_.mean(cell))) {
        *piece = {nan, nan, nan, 0, {nan, nan}};
      } else {
        rates_.fit(cell, *piece);
      }
      tense |= piece++->gamma > 0;
    }
    has_own_row_[k] = tense || execution_.backend != Backend::cpu;
  }
}

/// The back end gets each running total less its chord, which a large mean does not swamp. Without
/// tension that is linear in the rates at the two ends, so on the CPU two rows serve a whole group.
void Worker::evaluate(Group group) {
  const Index own_rows = std::count(has_own_row_, has_own_row_ + group.count, true);
  const Index rows = own_rows + (own_rows < group.count ? 2 : 0);
  pieces_.resize(rows, piece_count());
  for (Index k = 0, row = 0; k < group.count; ++k) {
    row_of_[k] = has_own_row_[k] ? row++ : own_rows;
    for (Index p = 0; has_own_row_[k] && p < piece_count(); ++p) {
      const Piece& piece = fitted_[k * piece_count() + p];
      std::isnan(piece.mean) ? pieces_.set(row_of_[k], p, {}, 0)
                             : pieces_.set(row_of_[k], p, piece, piece.mean);
    }
  }
  for (Index p = 0; rows > own_rows && p < piece_count(); ++p) {
    pieces_.set(own_rows, p, {0, 1, 0, 0, {}}, 0);
    pieces_.set(own_rows + 1, p, {0, 0, 1, 0, {}}, 0);
  }
  departures_.resize(rows * cut_pitch());
  for (Index row = 0; row < rows; ++row) departures_[row * cut_pitch()] = 0;
  if (plan_.cuts.empty()) return;
  const Index shape[] = {rows, cut_pitch() - 1};
  const Index strides[] = {cut_pitch(), 1};
  pieces_.spline().evaluate(plan_.cuts, {departures_.data() + 1, Layout::along(shape, 1, strides)},
                            {}, execution_);
}

template <bool totals>
void Worker::add_up(Index k) {
  const double* const values = values_.data() + k * cell_count();
  const double* const departures = departures_.data() + row_of_[k] * cut_pitch();
  const double* const next_row = departures + cut_pitch();
  const bool has_own_row = has_own_row_[k];
  const Piece* const pieces = fitted_.data() + k * piece_count();
  double* result = results_.data() + k * plan_.closed;
  Open open = open_[k];
  for (const Part& part : plan_.parts) {
    double value = values[part.cell];
    if (part.piece >= 0) {
      const Piece& piece = pieces[part.piece];
      double change = departures[part.to] - departures[part.from];
      if (!has_own_row) {
        change = (piece.start - piece.mean) * change +
                 (piece.end - piece.mean) * (next_row[part.to] - next_row[part.from]);
      }
      const double rate = piece.mean + change * part.per_share;
      value = math::clamp(rate, piece.bounds.low, piece.bounds.high) * (totals ? part.length : 1);
    }
    if (part.opens && part.closes) {
      *result++ = value;
      continue;
    }
    if (part.opens) open = {};
    open.amount.add(totals ? value : value * part.length);
    if constexpr (!totals) {
      open.length.add(part.length);
      open.least = std::min(open.least, value);
      open.most = std::max(open.most, value);
    }
    if (part.closes) *result++ = totals ? open.amount.total() : open.mean();
  }
  open_[k] = open;
}

/// A result is a difference of running totals, so its rounding is that of the whole intervals.
void Worker::measure(Index k) {
  const bool totals = batch_.rules().totals();
  double* scale = scales_.data() + k * plan_.closed;
  auto& [size, length] = open_scales_[k];
  for (const Part& part : plan_.parts) {
    if (part.opens) size = length = 0;
    const double whole = plan_.window.lengths[part.cell];
    if (part.piece < 0) {
      size += std::abs(values_[k * cell_count() + part.cell]) * (totals ? 1 : whole);
    } else {
      const Piece& piece = fitted_[k * piece_count() + part.piece];
      size += std::max({std::abs(piece.mean), std::abs(piece.start), std::abs(piece.end)}) * whole;
    }
    length += part.length;
    if (part.closes) *scale++ = totals ? size : size / length;
  }
}

}  // namespace ratspline::api::totals
