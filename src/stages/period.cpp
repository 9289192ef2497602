#include "stages/period.hpp"

#include "axis/period.hpp"
#include "core/message.hpp"
#include "core/shapes.hpp"
#include "core/traits.hpp"
#include "math/period.hpp"
#include "stages/knots.hpp"
#include "stages/owned_rows.hpp"

namespace ratspline::stages {
namespace {

struct PeriodSetup {
  /// A sample's pull on the smoother falls to rounding over eight spans.
  Index smoothing_periods() const {
    if (!options.smooth) return 0;
    const double periods = options.smooth->span ? 8 * *options.smooth->span / *options.period : 2;
    return static_cast<Index>(std::clamp(std::ceil(periods), 1.0, 32.0));
  }

  FitOptions options;
  axis::Exact length;  ///< In steps of x.
  Index halo;
  /// Where the curve jumps or ends at a sample, the share of its size by which a folded target may
  /// miss that sample and still be on it; else 0.
  double slack;
  math::Range<double> bounds;  ///< Rounded to the precision of y.
  NextStage smoother;
  NextStage next;
};

/// One period of one series.
template <class X>
struct Cycle {
  void read(const Samples& samples, Index series) {
    const auto copy = [&]<class E>(const View& view, std::vector<E>& to) {
      to.resize(view.layout().count() > 0 ? samples.y.layout().length(series) : 0);
      if (!to.empty()) core::Row<E>(view, series).copy(0, std::ssize(to), to.data());
    };
    copy(samples.x, x);
    copy(samples.y, y);
    copy(samples.slopes, slopes);
  }

  Index size() const { return std::ssize(y); }

  /// Appends it, with the knot that closes it and `halo` more on each side.
  void repeat(Index halo, X period, Knots<X>& out) const {
    const Index end = size() + 1 + halo;
    for (Index place = -halo; place < end;) {
      const auto [i, periods] = math::repeat_at(place, size());
      const Index run = std::min(size() - i, end - place);
      out.x.insert(out.x.end(), &x[i], &x[i] + run);
      out.y.insert(out.y.end(), &y[i], &y[i] + run);
      if (!slopes.empty()) out.slopes.insert(out.slopes.end(), &slopes[i], &slopes[i] + run);
      for (auto at = out.x.end() - run; periods != 0 && at != out.x.end(); ++at) {
        *at = math::shifted(*at, periods, period);
      }
      place += run;
    }
  }

  std::vector<X> x;
  std::vector<double> y, slopes;
};

template <class X>
class PeriodicCurves final : public Forwarding {
 public:
  PeriodicCurves(const PeriodSetup& setup, const Samples& samples, const Execution& execution)
      : period_(static_cast<X>(setup.length)),
        slack_(setup.slack),
        origins_(samples.y.layout().count()),
        x_(slack_ > 0 ? OwnedRows(samples.x) : OwnedRows()) {
    const Index count = std::ssize(origins_);
    Knots<X> repeated;
    repeated.reserve(core::total_of(samples.y.layout()) + count * (2 * setup.halo + 1));
    Report own = fresh_report(samples);
    Cycle<X> cycle;
    for (Index series = 0; series < count; ++series) {
      cycle.read(samples, series);
      if (prepare(setup, series, cycle, own)) {
        origins_[series] = cycle.x[0];
        cycle.repeat(setup.halo, period_, repeated);
      }
      repeated.close();
    }
    fit_next(*setup.next, repeated.samples(samples.y.type()), execution);
    for (Problem& problem : report.problems) {
      for (Index* knot : {&problem.sample, &problem.other_sample}) {
        const Index size = samples.y.layout().length(problem.series);
        if (*knot >= 0) *knot = math::repeat_at(*knot - setup.halo, size).sample;
      }
    }
    fail(own.problems);
    report.repaired = own.repaired;
    report.largest_repair = own.largest_repair;
    report.smoothing_spans = std::move(own.smoothing_spans);
  }

  void evaluate(const core::Targets& targets, const Execution& execution,
                Report& found) const override {
    const bool shared = targets.at.layout().count() == 1 && x_.count() <= 1 &&
                        std::ranges::count(origins_, origins_[0]) == std::ssize(origins_);
    const OwnedRows at(type_of<X>, shared ? targets.at.layout() : targets.out.layout());
    for (Index series = 0; series < at.count(); ++series) {
      const core::Row<X> from(targets.at, series);
      const std::span<X> to = at.row<X>(series);
      for (Index j = 0; j < from.size(); ++j) to[j] = folded(from[j], series);
    }
    next->evaluate({at.view(), targets.out, targets.options}, execution, found);
  }

  std::optional<math::Range<axis::Exact>> ends(Index /*series*/) const override { return {}; }

  Reference reference(Index series) const override {
    return [this, series, at = next->reference(series)](axis::Exact q,
                                                        const EvaluateOptions& options) {
      return at(axis::exact_of(folded(axis::nearest<X>(q), series)), options);
    };
  }

  double integral(Index series, axis::Exact a, axis::Exact b, Backend backend) const override {
    if (b < a) return -integral(series, b, a, backend);
    const auto between = [&](axis::Exact from, axis::Exact to) -> axis::Exact {
      return next->integral(series, from, to, backend);
    };
    const axis::Exact from = axis::exact_of(folded(axis::nearest<X>(a), series));
    const axis::Exact to = axis::exact_of(folded(axis::nearest<X>(b), series));
    const auto one = next->ends(series);
    const axis::Exact seams = std::round((b - to - (a - from)) / axis::exact_of(period_));
    if (!one || !(seams > 0)) return math::rounded<double>(between(from, to));
    const axis::Exact whole = seams > 1 ? (seams - 1) * between(one->low, one->high) : 0;
    return math::rounded<double>(between(from, one->high) + whole + between(one->low, to));
  }

  std::vector<Crossing> crossings(Index series, double level) const override {
    std::vector<Crossing> found = next->crossings(series, level);
    // The knot that closes a period is the first one again.
    std::erase_if(found, [&](const Crossing& crossing) {
      return axis::exact_of(crossing.from) >= next->ends(series)->high;
    });
    return found;
  }

 private:
  X folded(X q, Index series) const {
    if (!origins_[series]) return q;
    const X origin = *origins_[series];
    if (q >= origin && q < origin + period_) return q;
    const X at = math::folded(q, origin, period_);
    if constexpr (std::is_floating_point_v<X>) {
      if (slack_ == 0) return at;
      const X near = slack_ * std::max({std::abs(q), std::abs(origin), period_});
      const std::span<X> x = x_.row<X>(series);
      const auto sample = std::ranges::lower_bound(x, at - near);
      if (sample != x.end() && *sample <= at + near) return *sample;
      if (at + near >= origin + period_) return origin;
    }
    return at;
  }

  /// Smooths and repairs. Returns whether there is anything to fit.
  bool prepare(const PeriodSetup& setup, Index series, Cycle<X>& cycle, Report& own) const {
    const std::optional<Smoothing>& smooth = setup.options.smooth;
    if (smooth && !smooth->span) own.smoothing_spans.push_back(math::missing<double>);
    if (cycle.size() == 0) return false;
    const Index copies = std::max(setup.halo / cycle.size(), setup.smoothing_periods()) + 2;
    const axis::Exact room = std::is_integral_v<X> ? 0x1p63L : math::huge<double>;
    if (!(std::abs(axis::exact_of(cycle.x[0])) + axis::exact_of(copies) * setup.length < room)) {
      own.problems.push_back({series, Status::invalid, "the period is too long for this type of x",
                              cycle.x[0], cycle.y[0], 0});
      return false;
    }
    if (smooth) smooth_among_copies(setup, cycle, own);
    // The shapes that go with a period need no other repair than clipping.
    for (Index i = 0; (smooth || setup.options.repair) && i < cycle.size(); ++i) {
      const double clipped = std::clamp(cycle.y[i], setup.bounds.low, setup.bounds.high);
      own.repaired += clipped != cycle.y[i] ? 1 : 0;
      own.largest_repair = std::max(own.largest_repair, std::abs(clipped - cycle.y[i]));
      cycle.y[i] = clipped;
    }
    return true;
  }

  /// The copies reach past what the smoother sees from the period in their middle.
  void smooth_among_copies(const PeriodSetup& setup, Cycle<X>& cycle, Report& own) const {
    const Index halo = cycle.size() * setup.smoothing_periods();
    Knots<X> copies;
    cycle.repeat(halo, period_, copies);
    const auto smoothed = setup.smoother->fit_points({copies.x, copies.y}, {Backend::cpu, 1});
    // The fit of the samples as they are will meet the same problem.
    if (!smoothed->report.ok()) return;
    std::copy_n(smoothed->series(0).y.begin() + halo, cycle.size(), cycle.y.begin());
    const std::vector<double>& spans = smoothed->report.smoothing_spans;
    if (!spans.empty()) own.smoothing_spans.back() = spans[0];
  }

  X period_;
  double slack_;
  std::vector<std::optional<X>> origins_;  ///< Where each series' period starts.
  OwnedRows x_;                            ///< The samples', if there is any slack.
};

class PeriodStage final : public PointStage {
 public:
  explicit PeriodStage(PeriodSetup setup) : setup_(std::move(setup)) {}

  std::unique_ptr<const PointCurves> fit_points(const Samples& samples,
                                                const Execution& execution) const override {
    if (samples.x.type() == Type::i64) {
      return std::make_unique<PeriodicCurves<std::int64_t>>(setup_, samples, execution);
    }
    return std::make_unique<PeriodicCurves<double>>(setup_, samples, execution);
  }

 private:
  PeriodSetup setup_;
};

}  // namespace

Index period_halo(const core::Job& job) {
  const core::OwnedRecipe<double> recipe(job.options, job.x_type, job.slopes_given);
  const math::Rules<double>& rules = recipe.rules;
  const char* const refusal = "period cannot go with ";
  if (rules.shapes.has_lines()) {
    core::refuse(refusal, rules.shapes.sloped[0] ? "above" : "below",
                 ": a sloped line does not repeat");
  }
  const math::About& about = core::abouts()[recipe.scheme];
  if (rules.chained) {
    core::refuse(refusal, "the scheme ", about.name, job.slopes_given ? " and given slopes" : "",
                 ": each piece follows from the one before, so the last cannot meet the first");
  }
  for (int k = 0; k < math::max_parameters; ++k) {
    if (recipe.list_sizes[k] < 0) continue;
    core::refuse(refusal, "a list for ", about.parameters[k].name, ": give one value");
  }
  return math::halo_of(rules.is_local() && recipe.candidates.empty());
}

NextStage period_stage(const core::Job& job, Index halo, NextStage smoother, NextStage next) {
  const auto bounds = core::with_types(job.x_type, job.y_type, [&]<class X, class T>() {
    const math::Shapes<T> shapes = core::shapes_of<T>(job.options.constraints);
    return math::Range<double>{shapes.min, shapes.max};
  });
  const bool jumps =
      job.options.max_gap || core::traits_of({.scheme = job.options.scheme}, {}).picks_samples;
  return std::make_unique<PeriodStage>(PeriodSetup{
      job.options, axis::period_of(job.options, job.x_type), halo,
      jumps ? axis::slack_of(job.x_type) : 0, bounds, std::move(smoother), std::move(next)});
}

}  // namespace ratspline::stages
