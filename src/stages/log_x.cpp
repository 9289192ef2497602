#include "stages/log_x.hpp"

#include <algorithm>

#include "core/message.hpp"
#include "core/rows.hpp"
#include "math/logarithm.hpp"
#include "stages/owned_rows.hpp"

namespace ratspline::stages {
namespace {

/// Rows like the view's, of change(series, position, element).
template <class E, class Change>
OwnedRows changed(const View& view, const Change& change) {
  OwnedRows rows(type_of<E>, view.layout());
  for (Index series = 0; series < rows.count(); ++series) {
    const core::Row<E> from(view, series);
    const std::span<E> to = rows.row<E>(series);
    for (Index i = 0; i < from.size(); ++i) to[i] = change(series, i, from[i]);
  }
  return rows;
}

OwnedRows log_targets(const core::Targets& targets) {
  return changed<double>(targets.at, [&](Index, Index, double q) {
    return math::log_target(q, targets.options.outside);
  });
}

/// Samples on the axis of logarithms. The caller's must outlive them.
class LogSamples {
 public:
  LogSamples(const Samples& given, double x_unit)
      : given_(given),
        x_(changed<double>(given.x, [](Index, Index, double x) { return math::logarithm(x); })) {
    core::with_types(Type::f64, given.y.type(), [&]<class X, class T>() {
      slopes_ = changed<T>(given.slopes, [&](Index series, Index i, T slope) {
        return math::slope_in_log(slope, core::Row<double>(given.x, series)[i] * x_unit);
      });
    });
  }

  Samples samples() const { return {x_.view(), given_.y, slopes_.view()}; }

  /// Restates the problems that lie at a sample.
  void restate(Report& report) const {
    for (Problem& problem : report.problems) {
      if (problem.sample < 0) continue;
      const core::Row<double> x(given_.x, problem.series);
      problem.x = x[problem.sample];
      if (x[problem.sample] > 0) continue;
      problem.cause = "x is not above 0, so it has no logarithm";
      problem.other_sample = -1;
    }
  }

 private:
  const Samples& given_;
  OwnedRows x_, slopes_;
};

/// Restates the problems that lie at a target.
void restate_targets(const core::Targets& targets, Report& report) {
  for (Problem& problem : report.problems) {
    if (problem.sample >= 0) continue;
    const core::Row<double> q(targets.at, problem.series);
    Index j = 0;
    while (math::logarithm(q[j]) != std::get<double>(problem.x)) ++j;
    problem.x = q[j];
  }
}

/// Takes places of one series from the logarithms back to x.
class Antilog {
 public:
  Antilog(const OwnedRows& x, Index series) {
    const core::Row<double> row(x.view(), series);
    for (Index i = 0; i < row.size(); ++i) {
      if (row[i] > 0) x_.push_back(row[i]);
    }
    std::ranges::sort(x_);
  }

  /// A sample's own x where the place is one, which exp() could miss by an ulp.
  double operator()(const Coordinate& place) const {
    const double log = std::get<double>(place);
    const auto after =
        std::ranges::partition_point(x_, [&](double x) { return math::logarithm(x) < log; });
    if (after != x_.end() && math::logarithm(*after) == log) return *after;
    const double x = after == x_.end() ? std::exp(log) : std::min(std::exp(log), *after);
    return after == x_.begin() ? x : std::max(x, after[-1]);
  }

 private:
  std::vector<double> x_;
};

class LogCurves final : public Forwarding {
 public:
  LogCurves(double x_unit, const PointStage& stage, const Samples& samples,
            const Execution& execution)
      : x_unit_(x_unit), x_(samples.x) {
    const LogSamples logs(samples, x_unit);
    fit_next(stage, logs.samples(), execution);
    logs.restate(report);
  }

  SeriesFit series(Index index) const override {
    SeriesFit fit = next->series(index);
    const Antilog x_at(x_, index);
    for (std::size_t i = 0; i < fit.x.size(); ++i) {
      fit.x[i] = x_at(fit.x[i]);
      const double x = std::get<double>(fit.x[i]) * x_unit_;
      if (!fit.second_derivatives.empty()) {
        const double sum = fit.second_derivatives[i] + math::chain_weight(2, 1) * fit.slopes[i];
        fit.second_derivatives[i] = math::over_power(sum, x, 2);
      }
      fit.slopes[i] /= x;
      if (auto& first = fit.first_slope; first && i == 0) {
        first = {first->min / x, first->max / x, first->free / x};
      }
    }
    return fit;
  }

  void evaluate(const core::Targets& targets, const Execution& execution,
                Report& found) const override {
    const OwnedRows at = log_targets(targets);
    next->evaluate({at.view(), targets.out, targets.options}, execution, found);
    restate_targets(targets, found);
    if (targets.options.derivative == 0) return;
    targets.out.type() == Type::f32 ? differentiate_in_x<float>(targets, at.view(), execution)
                                    : differentiate_in_x<double>(targets, at.view(), execution);
  }

  Verification check(const Constraints& constraints, const Execution& execution) const override {
    Verification result = next->check(constraints, execution);
    std::optional<Antilog> x_at;
    Index series = -1;
    for (Violation& violation : result.violations) {
      if (violation.series != series) x_at.emplace(x_, series = violation.series);
      violation.x = (*x_at)(violation.x);
    }
    return result;
  }

  std::optional<math::Range<axis::Exact>> ends(Index series) const override {
    const auto logs = next->ends(series);
    if (!logs) return {};
    const Antilog x_at(x_, series);
    return {{x_at(static_cast<double>(logs->low)), x_at(static_cast<double>(logs->high))}};
  }

  /// It takes the same rounded logarithms as the other back ends: they are the curve's axis.
  Reference reference(Index series) const override {
    return [this, at = next->reference(series)](axis::Exact q, const EvaluateOptions& options) {
      const double log = math::log_target(static_cast<double>(q), options.outside);
      const int order = options.derivative;
      Expected sum{0, 0};
      for (int own = std::min(order, 1); own <= order; ++own) {
        const Expected term = at(log, {own, options.outside});
        sum.value += math::chain_weight(order, own) * term.value;
        sum.scale += std::abs(math::chain_weight(order, own)) * term.scale;
      }
      return Expected{math::over_power(sum.value, q * x_unit_, order),
                      math::over_power(sum.scale, std::abs(q * x_unit_), order)};
    };
  }

  double integral(Index /*series*/, axis::Exact /*a*/, axis::Exact /*b*/,
                  Backend /*backend*/) const override {
    core::refuse(
        "log_x cannot go with integrate: the pieces are not rational in x; for the "
        "integral over log x, fit the logarithms themselves");
  }

  std::vector<Crossing> crossings(Index series, double level) const override {
    std::vector<Crossing> found = next->crossings(series, level);
    const Antilog x_at(x_, series);
    for (Crossing& crossing : found) {
      crossing = {x_at(crossing.from), x_at(crossing.to)};
    }
    return found;
  }

 private:
  /// The output holds the derivative in log x, and takes in the lower ones.
  template <class T>
  void differentiate_in_x(const core::Targets& targets, const View& logs,
                          const Execution& execution) const {
    const int order = targets.options.derivative;
    // A refused series is missing already.
    const Outside outside =
        targets.options.outside == Outside::error ? Outside::missing : targets.options.outside;
    std::vector<OwnedRows> lower;
    for (int own = 1; own < order; ++own) {
      Report ignored;
      const OwnedRows& rows = lower.emplace_back(type_of<T>, targets.out.layout());
      next->evaluate({logs, rows.writable(), {own, outside}}, execution, ignored);
    }
    for (Index series = 0; series < size(); ++series) {
      const core::Row<double> q(targets.at, series);
      const core::OutputRow<T> out(targets.out, series);
      for (Index j = 0; j < q.size(); ++j) {
        double sum = 0;
        for (int own = 1; own <= order; ++own) {
          sum += math::chain_weight(order, own) *
                 (own < order ? lower[own - 1].row<T>(series)[j] : out[j]);
        }
        out[j] = math::rounded<T>(math::over_power(sum, q[j] * x_unit_, order));
      }
    }
  }

  double x_unit_;
  OwnedRows x_;
};

class LogStage final : public PointStage {
 public:
  LogStage(double x_unit, NextStage next) : x_unit_(x_unit), next_(std::move(next)) {}

  std::unique_ptr<const PointCurves> fit_points(const Samples& samples,
                                                const Execution& execution) const override {
    return std::make_unique<LogCurves>(x_unit_, *next_, samples, execution);
  }

  Report resample(const Samples& samples, const core::Targets& targets,
                  const Execution& execution) const override {
    if (targets.options.derivative > 0) return Stage::resample(samples, targets, execution);
    const LogSamples logs(samples, x_unit_);
    const OwnedRows at = log_targets(targets);
    Report report =
        next_->resample(logs.samples(), {at.view(), targets.out, targets.options}, execution);
    logs.restate(report);
    restate_targets(targets, report);
    return report;
  }

 private:
  double x_unit_;
  NextStage next_;
};

}  // namespace

NextStage log_x_stage(const core::Job& job, NextStage next) {
  return std::make_unique<LogStage>(job.options.x_unit, std::move(next));
}

}  // namespace ratspline::stages
