// A fitted batch's calls: they check their arguments and ask its first stage.
#include <cmath>

#include "api/arguments.hpp"
#include "api/fitted.hpp"
#include "core/message.hpp"

namespace ratspline {
namespace {

void check_call(const detail::Fitted& fitted, const View& targets, const View& results,
                const char* name, const EvaluateOptions& options, const Execution& execution) {
  const core::Job& job = fitted.job;
  api::check_targets(targets, results, name, fitted.curves->size(), job.x_type, job.y_type,
                     job.options.values);
  api::check_options(options);
  api::check_options(execution);
  job.check(options);
}

}  // namespace

Spline::Spline(std::shared_ptr<const detail::Fitted> fitted) : fitted_(std::move(fitted)) {}

Index Spline::size() const { return fitted_->curves->size(); }

const Report& Spline::report() const { return fitted_->curves->report; }

SeriesFit Spline::series(Index index) const {
  if (index < 0 || index >= size()) core::refuse("there is no series ", index, " among ", size());
  return fitted_->curves->series(index);
}

Report Spline::evaluate(const View& targets, const MutableView& out, const EvaluateOptions& options,
                        const Execution& execution) const {
  check_call(*fitted_, targets, api::readable(out), "out", options, execution);
  api::check_apart(out, {&targets});
  Report found = report();
  fitted_->curves->evaluate({targets, out, options}, execution, found);
  return found;
}

Validation Spline::validate(const View& targets, const View& results,
                            const EvaluateOptions& options, const Execution& execution) const {
  // The reference needs no GPU, whichever back end gave the results.
  const Execution on_host{Backend::reference, execution.threads, execution.device, execution.stop};
  check_call(*fitted_, targets, results, "results", options, on_host);
  return fitted_->curves->validate(targets, results, options, on_host);
}

Verification Spline::verify(const Execution& execution) const {
  return check(fitted_->job.options.constraints, execution);
}

Verification Spline::check(const Constraints& constraints, const Execution& execution) const {
  api::check_options(execution);
  fitted_->job.check(constraints);
  Verification result = fitted_->curves->check(constraints, execution);
  for (const Problem& problem : report().problems) {
    result.verdicts[problem.series] = Verdict::undecided;
  }
  return result;
}

std::vector<double> Spline::integrate(Coordinate a, Coordinate b,
                                      const Execution& execution) const {
  api::check_options(execution);
  const auto on_axis = [&](const Coordinate& x) {
    return axis::exact_of(axis::coordinate_of(axis::exact_of(x), fitted_->job.x_type));
  };
  return fitted_->curves->integrate(on_axis(a), on_axis(b), execution);
}

std::vector<std::vector<Crossing>> Spline::solve(double level, const Execution& execution) const {
  if (!std::isfinite(level)) core::refuse("the level must be finite");
  api::check_options(execution);
  return fitted_->curves->solve(level, execution);
}

}  // namespace ratspline
