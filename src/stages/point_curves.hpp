// Stages whose curves have a value at each x. Any of them can stand before any other.
#pragma once

#include <functional>
#include <optional>

#include "stages/comparison.hpp"
#include "stages/stage.hpp"

namespace ratspline::stages {

class PointCurves : public FittedStage {
 public:
  /// A series' first and last x. Nothing if no target is outside it, or it has no curve.
  virtual std::optional<math::Range<axis::Exact>> ends(Index series) const = 0;

  /// The reference's result at a target; missing at NaN.
  using Reference = std::function<Expected(axis::Exact, const EvaluateOptions&)>;
  virtual Reference reference(Index series) const = 0;

  virtual double integral(Index series, axis::Exact a, axis::Exact b, Backend backend) const = 0;

  virtual std::vector<Crossing> crossings(Index series, double level) const = 0;

  /// The first target that Outside::error refuses, if the options have it.
  std::optional<Problem> refusal(Index series, const View& targets, Index row,
                                 Outside outside) const;

  /// Calls take(series, target, expected) for every target of every series, from many threads.
  /// Series that Outside::error refuses are reported.
  void for_each_expected(const View& targets, const EvaluateOptions& options,
                         const Execution& execution, core::Reporter& reporter,
                         const std::function<void(Index, Index, const Expected&)>& take) const;

  Validation validate(const View& targets, const View& results, const EvaluateOptions& options,
                      const Execution& execution) const final;

  std::vector<double> integrate(axis::Exact a, axis::Exact b,
                                const Execution& execution) const final;

  std::vector<std::vector<Crossing>> solve(double level, const Execution& execution) const final;

  Index knots = 0;  ///< About how many there are, for dividing work among threads.
};

class PointStage : public Stage {
 public:
  virtual std::unique_ptr<const PointCurves> fit_points(const Samples& samples,
                                                        const Execution& execution) const = 0;

  std::unique_ptr<const FittedStage> fit(const Samples& samples,
                                         const Execution& execution) const final {
    return fit_points(samples, execution);
  }
};

using NextStage = std::unique_ptr<const PointStage>;

/// Curves that leave everything to the next stage's. A stage overrides what it changes.
class Forwarding : public PointCurves {
 public:
  SeriesFit series(Index index) const override { return next->series(index); }

  void evaluate(const core::Targets& targets, const Execution& execution,
                Report& found) const override {
    next->evaluate(targets, execution, found);
  }

  Verification check(const Constraints& constraints, const Execution& execution) const override {
    return next->check(constraints, execution);
  }

  const cpu::AnyModel* model() const override { return next->model(); }

  std::optional<math::Range<axis::Exact>> ends(Index series) const override {
    return next->ends(series);
  }

  Reference reference(Index series) const override { return next->reference(series); }

  double integral(Index series, axis::Exact a, axis::Exact b, Backend backend) const override {
    return next->integral(series, a, b, backend);
  }

  std::vector<Crossing> crossings(Index series, double level) const override {
    return next->crossings(series, level);
  }

 protected:
  /// Has the next stage fit the changed samples. Its report is this one's to restate.
  void fit_next(const PointStage& stage, const Samples& changed, const Execution& execution) {
    next = stage.fit_points(changed, execution);
    report = next->report;
    knots = next->knots;
  }

  /// Fails series that the next stage took for empty, as this one passed it none of their samples.
  void fail(const std::vector<Problem>& problems) {
    core::Reporter reporter(report);
    for (const Problem& problem : problems) reporter.fail(problem);
  }

  std::unique_ptr<const PointCurves> next;
};

}  // namespace ratspline::stages
