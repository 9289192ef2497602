#include "stages/totals/worker.hpp"

namespace ratspline::stages::totals {
namespace {

/// A group's arrays for so many overlaps fit in L2.
constexpr Index most_overlaps = 512;

}  // namespace

Worker::Worker(const IntervalBatch& batch, const Conversion& conversion, const Execution& execution,
               const Report& report)
    : batch_(batch),
      conversion_(conversion),
      execution_{execution.backend, 1, execution.device, execution.stop},
      report_(report),
      partition_(batch.setup().options.slopes),
      rates_(batch.setup()) {}

void Worker::run(const axis::Cells& cells, const Edges& edges, Group group, Index block) {
  const Index begin = block * block_targets;
  Partitioner partitioner(cells, edges, begin, std::min(begin + block_targets, edges.size()));
  while (partitioner.next(
      partition_, execution_.backend == Backend::cuda ? RunningTotals::most : most_overlaps)) {
    core::Threads(execution_).throw_if_stopped();
    batch_.load(cells, partition_.run.stamps, group, values_);
    fit(group);
    evaluate(group);
    results_.resize(group.count * partition_.closed);
    scales_.resize(conversion_.wants_scales ? results_.size() : 0);
    for (Index k = 0; k < group.count; ++k) {
      batch_.setup().totals() ? add_up<true>(k) : add_up<false>(k);
      if (conversion_.wants_scales) measure(k);
    }
    slots_.clear();
    for (Index column = 0; column < partition_.closed; ++column) {
      const Index j = partition_.first_target + column;
      for (Index copy = 0; copy < edges.copies(j); ++copy) {
        slots_.push_back({column, edges.position(j, copy)});
      }
    }
    conversion_.deliver({group, slots_, partition_.closed, results_.data(), scales_.data()});
  }
}

void Worker::deliver_missing(Group group, Index count,
                             const std::function<Index(Index)>& position) {
  for (Index first = 0; first < count; first += most_overlaps) {
    slots_.clear();
    for (Index j = first; j < std::min(first + most_overlaps, count); ++j)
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
    rates_.read(partition_.run, values);
    Rate* piece = fitted_.data() + k * piece_count();
    bool tense = false;
    for (const Index cell : partition_.cut_cells) {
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
      const Rate& piece = fitted_[k * piece_count() + p];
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
  if (partition_.cuts.empty()) return;
  const Index shape[] = {rows, cut_pitch() - 1};
  const Index strides[] = {cut_pitch(), 1};
  Report found;
  pieces_.pieces().evaluate(
      {partition_.cuts, {departures_.data() + 1, Layout::along(shape, 1, strides)}, {}}, execution_,
      found);
  paths.bits |= found.paths.bits;
}

template <bool totals>
void Worker::add_up(Index k) {
  const double* const values = values_.data() + k * cell_count();
  const double* const departures = departures_.data() + row_of_[k] * cut_pitch();
  const double* const next_row = departures + cut_pitch();
  const bool has_own_row = has_own_row_[k];
  const Rate* const pieces = fitted_.data() + k * piece_count();
  double* result = results_.data() + k * partition_.closed;
  Open open = open_[k];
  for (const Overlap& overlap : partition_.overlaps) {
    double value = values[overlap.cell];
    if (overlap.piece >= 0) {
      const Rate& piece = pieces[overlap.piece];
      double change = departures[overlap.to] - departures[overlap.from];
      if (!has_own_row) {
        change = (piece.start - piece.mean) * change +
                 (piece.end - piece.mean) * (next_row[overlap.to] - next_row[overlap.from]);
      }
      const double rate = piece.mean + change * overlap.per_share;
      value =
          math::clamp(rate, piece.bounds.low, piece.bounds.high) * (totals ? overlap.length : 1);
    }
    if (overlap.opens && overlap.closes) {
      *result++ = value;
      continue;
    }
    if (overlap.opens) open = {};
    open.amount.add(totals ? value : value * overlap.length);
    if constexpr (!totals) {
      open.length.add(overlap.length);
      open.least = std::min(open.least, value);
      open.most = std::max(open.most, value);
    }
    if (overlap.closes) *result++ = totals ? open.amount.total() : open.mean();
  }
  open_[k] = open;
}

/// A result is a difference of running totals, so its rounding is that of the whole intervals.
void Worker::measure(Index k) {
  const bool totals = batch_.setup().totals();
  double* scale = scales_.data() + k * partition_.closed;
  auto& [size, length] = open_scales_[k];
  for (const Overlap& overlap : partition_.overlaps) {
    if (overlap.opens) size = length = 0;
    const double whole = partition_.run.lengths[overlap.cell];
    if (overlap.piece < 0) {
      size += std::abs(values_[k * cell_count() + overlap.cell]) * (totals ? 1 : whole);
    } else {
      const Rate& piece = fitted_[k * piece_count() + overlap.piece];
      size += std::max({std::abs(piece.mean), std::abs(piece.start), std::abs(piece.end)}) * whole;
    }
    length += overlap.length;
    if (overlap.closes) *scale++ = totals ? size : size / length;
  }
}

}  // namespace ratspline::stages::totals
