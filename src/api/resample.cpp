// The calls that fit and evaluate: they check their arguments and pick a back end.
#include <cmath>

#include "api/arguments.hpp"
#include "api/by_reference.hpp"
#include "api/gpu.hpp"
#include "api/layer.hpp"
#include "api/plain.hpp"
#include "core/message.hpp"
#include "core/rows.hpp"

namespace ratspline {
namespace {

Report fresh_report(const Samples& samples) {
  return {std::vector<Status>(samples.y.layout().count(), Status::ok)};
}

Values values_of(const detail::Fitted& fitted) {
  return fitted.layer ? fitted.layer->options().values : Values::instant;
}

template <class T>
void copy_samples(const View& y, const MutableView& out, const core::Threads& threads) {
  threads.for_series(y.layout().count(), core::total_of(y.layout()), [&](Index begin, Index end) {
    for (Index series = begin; series < end; ++series) {
      const core::Row<T> from(y, series);
      const core::OutputRow<T> to(out, series);
      for (Index i = 0; i < from.size(); ++i) {
        if (!std::isnan(from[i])) to[i] = from[i];
      }
    }
  });
}

}  // namespace

std::shared_ptr<detail::Fitted> api::unfitted(const Samples& samples, const FitOptions& options) {
  return with_types(samples.x.type(), samples.y.type(), [&]<class X, class T>() {
    return std::make_shared<detail::Fitted>(std::in_place_type<detail::Model<X, T>>, options,
                                            samples);
  });
}

void api::fit_plain(const Samples& samples, const Execution& execution, detail::Fitted& fitted) {
  fitted.report = fresh_report(samples);
  core::Reporter reporter(fitted.report);
  std::visit(
      [&](auto& model) {
        cpu::fit(samples, 0, samples.y.layout().count(), model.recipe, core::Threads(execution),
                 model.batch, reporter);
      },
      fitted.model);
}

Spline fit(const Samples& samples, const FitOptions& options, const Execution& execution) {
  api::check_samples(samples);
  api::check_options(execution);
  const bool layered = api::needs_layer(samples, options);
  const std::shared_ptr<detail::Fitted> fitted =
      api::unfitted(samples, layered ? FitOptions() : options);
  if (layered) {
    fitted->report = fresh_report(samples);
    fitted->layer = api::fit_layer(samples, options, execution, fitted->report);
  } else {
    api::use_gpu(execution, {});  // A GPU that is asked for but missing is an error here too.
    api::fit_plain(samples, execution, *fitted);
  }
  return detail::Access::make(fitted);
}

Report Spline::evaluate(const View& targets, const MutableView& out, const EvaluateOptions& options,
                        const Execution& execution) const {
  api::check_targets(targets, api::readable(out), "out", size(), fitted_->x_type, fitted_->y_type,
                     values_of(*fitted_));
  api::check_apart(out, {&targets});
  api::check_options(options);
  api::check_options(execution);
  const core::Targets job{targets, out, options};
  const core::Threads threads(execution);
  Report report = fitted_->report;
  if (fitted_->layer) {
    fitted_->layer->evaluate(job, api::beneath_layer(execution), report);
    return report;
  }
  std::visit(
      [&](const auto& model) {
        core::Reporter reporter(report);
        if (execution.backend == Backend::reference) {
          report.backend = Backend::reference;
          api::reference_evaluate(*this, job, threads, reporter);
        } else if (api::use_gpu(execution, {model.batch.knots, &job})) {
          report.backend = Backend::cuda;
          api::gpu_evaluate(*fitted_, job, execution, reporter);
        } else {
          cpu::evaluate(model.batch, model.recipe, job, threads, reporter);
        }
      },
      fitted_->model);
  return report;
}

Report resample(const Samples& samples, const View& targets, const MutableView& out,
                const FitOptions& fit_options, const EvaluateOptions& evaluate_options,
                const Execution& execution) {
  api::check_samples(samples);
  api::check_targets(targets, api::readable(out), "out", samples.y.layout().count(),
                     samples.x.type(), samples.y.type(), fit_options.values);
  api::check_apart(
      out, {&samples.x, &samples.y, &samples.slopes, &samples.starts, &samples.ends, &targets});
  api::check_options(evaluate_options);
  api::check_options(execution);
  const core::Targets job{targets, out, evaluate_options};
  Report report = fresh_report(samples);
  if (api::needs_layer(samples, fit_options)) {
    api::resample_layer(samples, fit_options, job, execution, report);
    return report;
  }
  if (execution.backend == Backend::reference) {
    return fit(samples, fit_options, execution).evaluate(targets, out, evaluate_options, execution);
  }
  const api::Work work{core::total_of(samples.y.layout()), &job};
  api::with_types(samples.x.type(), samples.y.type(), [&]<class X, class T>() {
    const core::OwnedRecipe<T> recipe(fit_options, samples.x.type(),
                                      samples.slopes.layout().count() > 0);
    api::check_lists(recipe, samples);
    core::Reporter reporter(report);
    if (api::use_gpu(execution, work)) {
      report.backend = Backend::cuda;
      api::gpu_resample(samples, fit_options, job, execution, reporter);
    } else {
      cpu::resample<X>(samples, recipe, job, core::Threads(execution), reporter);
    }
  });
  return report;
}

Report fill(const Samples& samples, const MutableView& out, const FitOptions& options,
            Outside outside, const Execution& execution) {
  if (options.values != Values::instant) {
    core::refuse("values ", api::name_of(options.values),
                 " cannot go with fill: nothing is known of a missing interval");
  }
  Report report = resample(samples, samples.x, out, options, {.outside = outside}, execution);
  const auto copy = samples.y.type() == Type::f32 ? copy_samples<float> : copy_samples<double>;
  copy(samples.y, out, core::Threads(execution));
  return report;
}

Validation Spline::validate(const View& targets, const View& results,
                            const EvaluateOptions& options, const Execution& execution) const {
  api::check_targets(targets, results, "results", size(), fitted_->x_type, fitted_->y_type,
                     values_of(*fitted_));
  api::check_options(options);
  api::check_options(execution);
  if (fitted_->layer) return fitted_->layer->validate(targets, results, options, execution);
  return api::reference_validate(*this, targets, results, options, core::Threads(execution));
}

}  // namespace ratspline
