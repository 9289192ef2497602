// `plot`.
#include <algorithm>
#include <cmath>

#include "axis/intervals.hpp"
#include "cli/commands.hpp"
#include "cli/plot/curve.hpp"
#include "cli/problems.hpp"
#include "core/traits.hpp"
#include "formats/error.hpp"
#include "formats/output_file.hpp"
#include "formats/progress.hpp"
#include "plot/figure.hpp"

namespace ratspline::cli {
namespace {

using axis::Exact;

/// What other tools draw: the not-a-knot cubic spline, with no shape and no bound.
FitOptions ordinary_spline(const FitOptions& options) {
  return {.constraints = {.shape = Shape::none},
          .slopes = Slopes::spline,
          .x_unit = options.x_unit,
          .max_gap = options.max_gap,
          .duplicates = options.duplicates,
          .values = options.values,
          .stamp = options.stamp,
          .period = options.period};
}

bool is_empty(const Constraints& constraints) {
  return constraints.shape == Shape::unset && !constraints.min && !constraints.max &&
         !constraints.above && !constraints.below;
}

/// The ticks that the figure counts from: those of the first sample.
Index origin_of(const formats::Batch& batch) {
  const auto* ticks = std::get_if<std::vector<Index>>(&batch.x);
  if (ticks == nullptr) return 0;
  const auto first = std::ranges::find_if(*ticks, [](Index tick) { return tick != missing_tick; });
  return first == ticks->end() ? 0 : *first;
}

/// Draws one series.
class PanelMaker {
 public:
  PanelMaker(const Request& request, const formats::Batch& batch, const FitOptions& options,
             const formats::Limits& limits, Index series)
      : request_(request),
        batch_(batch),
        options_(options),
        series_(series),
        samples_(batch.samples(series, series + 1)),
        frame_{origin_of(batch)},
        tracing_{.type = samples_.y.type(), .values = options.values} {
    if (options.values != Values::instant) measure_intervals();
    frame_.span = span(limits);
    panel_ = {.title = batch.name(series), .x = frame_.span};
    if (!batch.key_names.empty() && batch.columns() == 1) panel_.remark = batch.value_names[0];
    if (uneven_totals_)
      panel_.remark +=
          std::string(panel_.remark.empty() ? "" : ", ") + "scaled to the median interval";
    for_each_sample([&](double x, double y) { panel_.samples.add(x, y); });
    add_bounds(options.constraints);
    if (request.check) add_bounds(*request.check);
  }

  /// The summary counts the series once, with the worst outcome among its schemes.
  plot::Panel make(const std::vector<std::string>& schemes, Summary& summary) {
    std::optional<Report> worst;
    std::string worst_scheme;
    Verification verification;
    for (const std::string& scheme : schemes) {
      FitOptions options = options_;
      options.scheme = scheme;
      const Spline spline = fit(samples_, options, request_.execution);
      Verification own = draw(spline, options, request_.check);
      if (verification.verdicts < own.verdicts) verification = std::move(own);
      if (worst && !worst->ok()) continue;
      worst = spline.report();
      worst_scheme = schemes.size() > 1 ? scheme + ": " : "";
    }
    if (request_.unconstrained) draw_ordinary_spline();
    if (!worst->ok()) mark(worst->problems[0], worst_scheme);
    if (worst->status[0] == Status::empty) panel_.remark = "no samples";
    summary.add(*worst, [&](Problem problem) {
      problem.series = series_;
      return worst_scheme + describe(batch_, problem);
    });
    if (request_.check) summary.add(verification);
    return std::move(panel_);
  }

 private:
  [[nodiscard]] std::optional<Exact> period() const {
    return options_.period ? std::optional<Exact>(*options_.period / options_.x_unit)
                           : std::nullopt;
  }

  void measure_intervals() {
    intervals_ = axis::intervals_of(samples_, 0, axis::spacing_of(options_, samples_.x.type()));
    std::vector<double> lengths;
    for (const auto& [start, end] : intervals_) {
      if (end > start) lengths.push_back(static_cast<double>(end - start));
    }
    if (lengths.empty() || tracing_.values != Values::totals) return;
    std::ranges::sort(lengths);
    tracing_.interval = lengths[lengths.size() / 2];
    uneven_totals_ = lengths.back() > 1.001 * lengths.front();
  }

  /// A total or a mean stands in the middle of its interval, and a direction within one turn.
  [[nodiscard]] plot::Point point_of(Index sample, double x, double y) const {
    if (const auto turn = options_.circular) return {x, y - *turn * std::floor(y / *turn)};
    if (intervals_.empty()) return {x, y};
    const auto [start, end] = intervals_[sample];
    return {static_cast<double>((start + end) / 2 - frame_.origin),
            uneven_totals_ ? y * tracing_.interval / static_cast<double>(end - start) : y};
  }

  template <class Visit>
  void for_each_sample(Visit visit) const {
    const formats::Batch& batch = batch_;
    const auto walk = [&](const auto& x, const auto& y) {
      for (Index i = 0; i < batch.offsets[series_ + 1] - batch.offsets[series_]; ++i) {
        const plot::Point point =
            point_of(i, frame_.place(x[batch.x_start(series_) + i]), y[batch.offsets[series_] + i]);
        visit(point.x, point.y);
      }
    };
    std::visit(walk, batch.x, batch.y);
  }

  [[nodiscard]] plot::Span span(const formats::Limits& limits) const {
    plot::Span span{INFINITY, -INFINITY};
    for_each_sample([&](double x, double) {
      if (std::isfinite(x)) span = {std::min(span.low, x), std::max(span.high, x)};
    });
    if (!intervals_.empty()) {
      span = {INFINITY, -INFINITY};
      for (const auto& [start, end] : intervals_) {
        span = {std::fmin(span.low, static_cast<double>(start - frame_.origin)),
                std::fmax(span.high, static_cast<double>(end - frame_.origin))};
      }
    }
    if (span.low > span.high) span = {};
    if (period()) span.high = std::max(span.high, static_cast<double>(span.low + *period()));
    if (limits.from) span.low = static_cast<double>(*limits.from - frame_.origin);
    if (limits.to) span.high = static_cast<double>(*limits.to - frame_.origin);
    if (span.high / 2 > span.low / 2) return span;
    const double middle = limits.to ? span.high : span.low;
    const double room = std::max(1 / options_.x_unit, std::abs(middle) * 1e-6);
    return {middle - room, middle + room};
  }

  void add_bounds(const Constraints& constraints) {
    const auto add = [&](const Line& line) {
      const auto at = [&](double x) {
        return static_cast<double>(line.slope * (static_cast<long double>(frame_.origin) + x) *
                                       options_.x_unit +
                                   line.intercept);
      };
      panel_.bounds.push_back({at(frame_.span.low), at(frame_.span.high)});
    };
    if ((constraints.shape | Shape::positive) == constraints.shape) add({});
    for (const auto& level : {constraints.min, constraints.max}) {
      if (level) add({0, *level});
    }
    for (const auto& line : {constraints.above, constraints.below}) {
      if (line) add(*line);
    }
  }

  Verification draw(const Spline& spline, const FitOptions& options,
                    const std::optional<Constraints>& check) {
    const Execution& execution = request_.execution;
    tracing_.circular = options.circular;
    panel_.curves.push_back(trace_curve(spline, frame_, tracing_, execution));
    if (!check) return {};
    Verification verification = spline.check(*check, execution);
    // Under totals, the curve is a rate.
    const double scale = options.values == Values::totals ? tracing_.interval * options.x_unit : 1;
    for (const Violation& violation : verification.violations)
      panel_.violations.add(frame_.place(violation.x), scale * violation.value);
    return verification;
  }

  /// It is there to show what the shape prevents, so its violations fail nothing.
  void draw_ordinary_spline() {
    Constraints check = request_.check.value_or(options_.constraints);
    if (is_empty(check)) check.shape = Shape::monotone;
    const FitOptions options = ordinary_spline(options_);
    Samples samples = samples_;
    samples.slopes = {};
    draw(fit(samples, options, request_.execution), options, check);
  }

  void mark(const Problem& problem, const std::string& scheme) {
    panel_.remark = scheme + std::string(problem.cause);
    panel_.violations.add(frame_.place(problem.x), problem.value);
  }

  const Request& request_;
  const formats::Batch& batch_;
  const FitOptions& options_;
  Index series_;
  Samples samples_;
  Frame frame_;
  Tracing tracing_;
  std::vector<axis::StampInterval> intervals_;  // Of totals and means.
  bool uneven_totals_ = false;
  plot::Panel panel_;
};

}  // namespace

int run_plot(const Request& request, formats::Input& input, Summary& summary) {
  const formats::Overview overview = input.inspect();
  const formats::Batch& batch = input.head(request.panels);
  const formats::Limits limits = input.limits();
  if (limits.from && limits.to && *limits.from >= *limits.to)
    throw formats::Error("--from must lie before --to");
  const std::vector schemes =
      request.schemes.empty() ? std::vector{overview.fit.scheme} : request.schemes;
  formats::OutputFile output(request.output);
  plot::Figure figure{overview.x_name};
  if (!overview.x_units.empty()) figure.x_label += " (" + overview.x_units + ")";
  if (overview.calendar) {
    const long double unit = *overview.unit_seconds;
    figure.clock = {*overview.calendar, overview.origin_seconds + origin_of(batch) * unit, unit};
  }
  for (const std::string& scheme : schemes) {
    const bool curved = core::traits_of(FitOptions{.scheme = scheme}).uses_slopes;
    figure.curves.push_back({curved ? "rational " + scheme : scheme});
  }
  if (request.unconstrained) figure.curves.push_back({"ordinary cubic spline", true});

  const Index panels = std::min(batch.size(), request.panels);
  formats::Progress progress("plot", panels);
  for (Index series = 0; series < panels; ++series) {
    figure.panels.push_back(
        PanelMaker(request, batch, overview.fit, limits, series).make(schemes, summary));
    progress.advance(1);
  }
  summary.timings().lap("draw", batch.offsets[panels]);
  output.write(plot::render(figure));
  output.commit();
  summary.timings().lap("write", 0);
  if (panels < overview.series) {
    formats::note(fmt::format("the plot shows {} of {} series; --panels sets how many", panels,
                              overview.series));
  }
  return summary.finish("plotted");
}

}  // namespace ratspline::cli
