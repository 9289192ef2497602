#include "api/totals/convert.hpp"

#include <algorithm>

#include "api/totals/pieces.hpp"
#include "api/totals/plan.hpp"
#include "cpu/sum.hpp"

namespace ratspline::api::totals {
namespace {

/// A task's targets. Plans start afresh here, so that the threads cannot change a result.
constexpr Index block_targets = 8192;

/// A group's arrays for so many parts fit in the second cache.
constexpr Index plan_parts = 512;

/// A point here takes about as long as this many of an instant series.
constexpr Index slowness = 8;

/// Every period that a target covers is added up.
constexpr Place most_periods = 4096;

/// A target of several parts, so far.
struct Open {
  cpu::Sum amount;
  cpu::Sum length;
  double least = math::infinity<double>;
  double most = -math::infinity<double>;

  /// Rounding takes no mean past its parts', which keep the bounds.
  double mean() const {
    return std::clamp(amount.total() / length.total(), std::min(least, most), most);
  }
};

/// Works through the plans of one block of targets, for one group of series.
class Worker {
 public:
  Worker(const Batch& batch, const Conversion& conversion, const Execution& execution,
         const Report& report)
      : batch_(batch),
        conversion_(conversion),
        execution_{execution.backend, 1, execution.device, execution.stop},
        report_(report),
        plan_(batch.rules().options.slopes),
        rates_(batch.rules()) {}

  void run(const Cells& cells, const Edges& edges, Group group, Index block) {
    const Index begin = block * block_targets;
    Planner planner(cells, edges, begin, std::min(begin + block_targets, edges.size()));
    while (planner.next(plan_, execution_.backend == Backend::cuda ? Pieces::most : plan_parts)) {
      cpu::Threads(execution_).throw_if_stopped();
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

  /// Delivers NaN to position(0), ... position(count - 1).
  template <class Position>
  void deliver_missing(Group group, Index count, const Position& position) {
    for (Index first = 0; first < count; first += plan_parts) {
      slots_.clear();
      for (Index j = first; j < std::min(first + plan_parts, count); ++j)
        slots_.push_back({0, position(j)});
      conversion_.deliver({group, slots_, 0, &math::missing<double>, &math::missing<double>});
    }
  }

 private:
  Index cell_count() const { return std::ssize(plan_.window.stamps); }
  Index piece_count() const { return std::ssize(plan_.cut_cells); }
  Index cut_pitch() const { return std::ssize(plan_.cuts) + 1; }

  /// The back end gets each running total less its chord, which a large mean does not swamp.
  void fit(Group group) {
    constexpr double nan = math::missing<double>;
    pieces_.resize(group.count, piece_count());
    fitted_.resize(group.count * piece_count());
    for (Index k = 0; k < group.count; ++k) {
      const std::span<double> values(values_.data() + k * cell_count(), cell_count());
      if (report_.status[group.first + k] != Status::ok)
        std::fill(values.begin(), values.end(), nan);
      rates_.read(plan_.window, values);
      for (Index p = 0; p < piece_count(); ++p) {
        Piece& piece = fitted_[k * piece_count() + p];
        if (std::isnan(rates_.mean(plan_.cut_cells[p]))) {
          piece = {nan, nan, nan, nan, {nan, nan}};
          pieces_.set(k, p, {}, 0);
        } else {
          piece = rates_.piece(plan_.cut_cells[p]);
          pieces_.set(k, p, piece, piece.mean);
        }
      }
    }
  }

  void evaluate(Group group) {
    departures_.resize(group.count * cut_pitch());
    for (Index k = 0; k < group.count; ++k) departures_[k * cut_pitch()] = 0;
    if (plan_.cuts.empty()) return;
    const Index shape[] = {group.count, cut_pitch() - 1};
    const Index strides[] = {cut_pitch(), 1};
    pieces_.spline().evaluate(
        plan_.cuts, {departures_.data() + 1, Layout::along(shape, 1, strides)}, {}, execution_);
  }

  template <bool totals>
  void add_up(Index k) {
    const double* const values = values_.data() + k * cell_count();
    const double* const departures = departures_.data() + k * cut_pitch();
    const Piece* const pieces = fitted_.data() + k * piece_count();
    double* result = results_.data() + k * plan_.closed;
    Open open = open_[k];
    for (const Part& part : plan_.parts) {
      double value = part.length > 0 || !totals ? values[part.cell] : 0 * values[part.cell];
      if (part.piece >= 0) {
        const Piece& piece = pieces[part.piece];
        const double rate =
            piece.mean + (departures[part.to] - departures[part.from]) * part.per_share;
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
  void measure(Index k) {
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
        size +=
            std::max({std::abs(piece.mean), std::abs(piece.start), std::abs(piece.end)}) * whole;
      }
      length += part.length;
      if (part.closes) *scale++ = totals ? size : size / length;
    }
  }

  const Batch& batch_;
  const Conversion& conversion_;
  const Execution execution_;
  const Report& report_;
  Plan plan_;
  Rates rates_;
  Pieces pieces_;
  std::vector<Piece> fitted_;
  std::vector<double> values_, departures_, results_, scales_;
  std::vector<Delivery::Slot> slots_;
  Open open_[group_size];
  std::pair<double, double> open_scales_[group_size];
};

/// Why the targets cannot be served, if they cannot, without the series.
std::optional<Problem> targets_fault(const Cells& cells, const Edges& edges, Outside outside) {
  const auto fault = [&](const char* cause, Place q) {
    return Problem{0, Status::invalid, cause, coordinate_of(q, edges.type()),
                   math::missing<double>};
  };
  const Place first = edges[0];
  const Place last = edges[edges.size()];
  if (cells.period() > 0) {
    for (const Place q : {first, last}) {
      if (std::abs(q - cells.edge(1)) < cells.narrowest() * 0x1p40L) continue;
      return fault("the target lies too many periods from the samples", q);
    }
    for (Index j = 0; last - first > most_periods * cells.period() && j < edges.size(); ++j) {
      if (edges[j + 1] - edges[j] <= most_periods * cells.period()) continue;
      return fault("the target's interval is longer than 4096 periods", edges[j]);
    }
  } else if (outside == Outside::error) {
    const auto near = [&](Place q) { return cells.tolerance(std::abs(q), slack_of(edges.type())); };
    const char* const cause = "the target's interval reaches outside the samples' intervals";
    if (first + near(first) < cells.edge(1)) return fault(cause, first);
    if (last > cells.edge(2 * cells.stamps().size()) + near(last)) return fault(cause, last);
  }
  return {};
}

}  // namespace

void convert(const Batch& batch, const Conversion& conversion, const Execution& execution,
             Report& report) {
  check_options(conversion.options, batch.rules().options.values);
  report.backend = execution.backend;
  if (batch.size() == 0) return;
  const auto edges_of = [&](Index series) {
    return Edges(conversion.targets, series, conversion.results.length(series),
                 batch.rules().spacing.stamp);
  };
  const bool shared = conversion.targets.layout().count() == 1 &&
                      (conversion.results.offsets() == nullptr || batch.size() == 1);
  const std::optional<Edges> shared_edges = shared ? std::optional(edges_of(0)) : std::nullopt;
  const cpu::Threads threads(
      {.threads = execution.backend == Backend::cuda ? 1 : execution.threads});
  cpu::Reporter reporter(report);

  const auto convert_group = [&](Group group, const Edges& edges, Worker& worker) {
    const std::shared_ptr<const Cells> cells = batch.cells(group.first);
    const Status* const status = report.status.data() + group.first;
    const auto any_ok = [&] { return std::count(status, status + group.count, Status::ok) > 0; };
    std::optional<Problem> fault;
    if (any_ok() && edges.size() > 0)
      fault = targets_fault(*cells, edges, conversion.options.outside);
    for (Index k = 0; fault && k < group.count; ++k) {
      fault->series = group.first + k;
      if (status[k] == Status::ok) reporter.fail(*fault);
    }
    if (!any_ok()) {
      return worker.deliver_missing(group, conversion.results.length(group.first), std::identity());
    }
    const std::span<const Index> left_out = edges.left_out();
    worker.deliver_missing(group, std::ssize(left_out), [&](Index j) { return left_out[j]; });
    const Index blocks = (edges.size() + block_targets - 1) / block_targets;
    if (blocks == 1) return worker.run(*cells, edges, group, 0);
    threads.for_parts(blocks, 2, [&](Index begin, Index end) {
      Worker own(batch, conversion, execution, report);
      for (Index block = begin; block < end; ++block) own.run(*cells, edges, group, block);
    });
  };
  const Index work =
      clean::total_of(batch.samples().y.layout()) + clean::total_of(conversion.results);
  batch.for_ranges(shared, slowness * work, threads, [&](Index begin, Index end, Index step) {
    Worker worker(batch, conversion, execution, report);
    for (Index first = begin; first < end; first += step) {
      const Group group{first, std::min(step, end - first)};
      if (shared) {
        convert_group(group, *shared_edges, worker);
      } else {
        convert_group(group, edges_of(first), worker);
      }
    }
  });
}

}  // namespace ratspline::api::totals
