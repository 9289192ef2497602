#include "stages/totals/verify.hpp"

#include <algorithm>

#include "core/shapes.hpp"
#include "stages/totals/running_totals.hpp"

namespace ratspline::stages::totals {
namespace {

constexpr Index run_stamps = 1024;

/// An interval that has a sample.
struct Found {
  Index series;
  Index interval;  ///< Counted without the holes.
  axis::Exact stamp;
  axis::Exact start;
  axis::Exact end;
  double value;
  Rate piece;
};

/// Calls take(found, rates, cell) in rising x.
template <class Take>
void for_each_piece(const IntervalBatch& batch, Index series, const Take& take) {
  const std::shared_ptr<const axis::Cells> cells = batch.cells(series);
  CellRun run(batch.setup().options.slopes);
  Rates rates(batch.setup());
  std::vector<double> values;
  Index interval = 0;
  for (Index first = 0; first < cells->stamps().size(); first += run_stamps) {
    const Index last_cell = 2 * std::min(first + run_stamps, cells->stamps().size()) - 1;
    run.open(*cells, 2 * first + 1);
    const Index begin = std::ssize(run.stamps);
    for (Index cell = 2 * first + 1; cell <= last_cell; ++cell) {
      const axis::Exact length = cells->edge(cell + 1) - cells->edge(cell);
      if (length > 0) run.add(cells->stamp_of(cell), length);
    }
    const Index end = std::ssize(run.stamps);
    run.close(*cells, last_cell);
    batch.load(*cells, run.stamps, {series, 1}, values);
    rates.read(run, values);
    for (Index c = begin; c < end; ++c) {
      if (std::isnan(values[c])) continue;
      const Index i = run.stamps[c];
      Rate piece{};
      rates.fit(c, piece);
      take(Found{series, interval++, cells->stamps()[i], cells->edge(2 * i + 1),
                 cells->edge(2 * i + 2), values[c], piece},
           rates, c);
    }
  }
}

/// A rate per step of x, in the caller's unit.
double in_unit(double rate, const RateSetup& setup) {
  return (setup.totals() ? rate / setup.options.x_unit : rate) + 0.0;
}

/// Collects claims that a rate keeps a bound, and has a back end test each as a series of its own.
class Prover {
 public:
  Prover(const IntervalBatch& batch, const Constraints& constraints, const Execution& execution,
         std::vector<Verdict>& verdicts)
      : batch_(batch),
        constraints_(constraints),
        limits_(limits_of(constraints, batch.setup().options.values, batch.samples().y.type())),
        execution_{execution.backend, 1, execution.device, execution.stop},
        verdicts_(verdicts) {}

  void add(Index series) {
    for_each_piece(batch_, series, [&](const Found& found, const Rates& rates, Index cell) {
      const math::Range<double> bounds = rates.bounds(cell, limits_);
      if (std::isfinite(bounds.low)) claims_.push_back({found, bounds.low, 1});
      if (std::isfinite(bounds.high)) claims_.push_back({found, bounds.high, -1});
      if (std::ssize(claims_) >= 4 * RunningTotals::most) prove();
    });
  }

  void prove() {
    if (claims_.empty()) return;
    pieces_.resize(std::ssize(claims_), 1);
    for (Index k = 0; k < std::ssize(claims_); ++k) {
      pieces_.set(k, 0, claims_[k].found.piece, claims_[k].level, claims_[k].sign);
    }
    const Verification tested = pieces_.pieces().check({Shape::increasing}, execution_);
    for (Index k = 0; k < std::ssize(claims_); ++k) {
      Verdict& verdict = verdicts_[claims_[k].found.series];
      verdict = std::max(verdict, tested.verdicts[k]);
    }
    for (const Violation& violation : tested.violations) {
      const Claim& claim = claims_[violation.series];
      const Found& found = claim.found;
      const double t = RunningTotals::share_at(std::get<std::int64_t>(violation.x));
      violations.push_back({found.series, found.interval, name_of(claim),
                            axis::coordinate_of(found.start + t * (found.end - found.start),
                                                batch_.samples().x.type()),
                            in_unit(rate_at(found.piece, t), batch_.setup())});
    }
    claims_.clear();
  }

  std::vector<Violation> violations;

 private:
  struct Claim {
    Found found;
    double level;
    double sign;  ///< 1 for a lower bound.
  };

  std::string_view name_of(const Claim& claim) const {
    if (claim.level != (claim.sign > 0 ? limits_.min : limits_.max)) return "monotone";
    if (claim.sign < 0) return "max";
    return claim.level == 0 && core::has(constraints_.shape, Shape::positive) ? "positive" : "min";
  }

  const IntervalBatch& batch_;
  const Constraints& constraints_;
  const math::RateLimits limits_;
  const Execution execution_;
  std::vector<Verdict>& verdicts_;
  RunningTotals pieces_;
  std::vector<Claim> claims_;
};

}  // namespace

SeriesFit describe(const IntervalBatch& batch, Index series) {
  SeriesFit fit;
  std::vector<double>& ends = fit.parameters["end_slope"];
  std::vector<double>& gammas = fit.parameters["gamma"];
  for_each_piece(batch, series, [&](const Found& found, const Rates& /*rates*/, Index /*cell*/) {
    fit.x.push_back(axis::coordinate_of(found.stamp, batch.samples().x.type()));
    fit.y.push_back(found.value + 0.0);
    fit.slopes.push_back(in_unit(found.piece.start, batch.setup()));
    ends.push_back(in_unit(found.piece.end, batch.setup()));
    gammas.push_back(found.piece.gamma);
  });
  return fit;
}

Verification verify(const IntervalBatch& batch, const Report& report,
                    const Constraints& constraints, const Execution& execution) {
  Verification result{std::vector(batch.size(), Verdict::proved), {}, execution.backend};
  std::mutex mutex;
  const core::Threads threads(
      {.threads = execution.backend == Backend::cuda ? 1 : execution.threads});
  const Index work = 16 * core::total_of(batch.samples().y.layout());
  threads.for_series(batch.size(), work, [&](Index begin, Index end) {
    Prover prover(batch, constraints, execution, result.verdicts);
    for (Index series = begin; series < end; ++series) {
      if (report.status[series] == Status::ok) prover.add(series);
    }
    prover.prove();
    const std::lock_guard lock(mutex);
    result.violations.insert(result.violations.end(), prover.violations.begin(),
                             prover.violations.end());
  });
  std::stable_sort(result.violations.begin(), result.violations.end(),
                   [](const Violation& a, const Violation& b) { return a.series < b.series; });
  return result;
}

}  // namespace ratspline::stages::totals
