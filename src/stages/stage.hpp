// A stage changes a batch's samples on their way to the fit, and its targets and results to match.
// It takes and gives views, knows only the stage after it, and so composes with any other.
// pipeline.cpp states their order. The views have been checked.
#pragma once

#include <memory>
#include <ratspline/results.hpp>
#include <vector>

#include "axis/exact.hpp"
#include "core/reporter.hpp"
#include "cpu/model.hpp"

namespace ratspline::stages {

/// A batch as a stage has fitted it. It never changes, and may not outlive its stage.
class FittedStage {
 public:
  FittedStage() = default;
  FittedStage(const FittedStage&) = delete;
  FittedStage& operator=(const FittedStage&) = delete;
  virtual ~FittedStage() = default;

  Index size() const { return std::ssize(report.status); }

  virtual SeriesFit series(Index index) const = 0;

  /// `found` starts as the fit's report, and takes the problems that the targets add.
  virtual void evaluate(const core::Targets& targets, const Execution& execution,
                        Report& found) const = 0;

  /// The verdict of a failed series is left to the caller.
  virtual Verification check(const Constraints& constraints, const Execution& execution) const = 0;

  virtual Validation validate(const View& targets, const View& results,
                              const EvaluateOptions& options, const Execution& execution) const = 0;

  virtual std::vector<double> integrate(axis::Exact a, axis::Exact b,
                                        const Execution& execution) const = 0;

  virtual std::vector<std::vector<Crossing>> solve(double level,
                                                   const Execution& execution) const = 0;

  /// The pieces of the whole batch, where one fit holds them all; else null.
  virtual const cpu::AnyModel* model() const { return nullptr; }

  Report report;  ///< How the fit went, in terms of the samples that this stage was given.
};

class Stage {
 public:
  Stage() = default;
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;
  virtual ~Stage() = default;

  virtual std::unique_ptr<const FittedStage> fit(const Samples& samples,
                                                 const Execution& execution) const = 0;

  /// A stage overrides this where it need not keep what it fits.
  virtual Report resample(const Samples& samples, const core::Targets& targets,
                          const Execution& execution) const {
    const auto curves = fit(samples, execution);
    Report report = curves->report;
    curves->evaluate(targets, execution, report);
    return report;
  }
};

inline Report fresh_report(const Samples& samples) {
  return {std::vector<Status>(samples.y.layout().count(), Status::ok)};
}

/// For a stage that works in small parts, which do not pay for the trip to a GPU unless it is
/// asked for.
inline Execution on_cpu_by_default(Execution execution) {
  if (execution.backend == Backend::automatic) execution.backend = Backend::cpu;
  return execution;
}

}  // namespace ratspline::stages
