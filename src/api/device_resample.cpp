// Fits and evaluates arrays in device memory.
#include <algorithm>

#include "api/arguments.hpp"
#include "core/scopes.hpp"
#include "cuda/device_stages.hpp"
#include "cuda/upload.hpp"

namespace ratspline {
namespace api {
namespace {

void check_on_device(const Samples& samples, const FitOptions& fit,
                     const EvaluateOptions& evaluate) {
  const core::Choices choices = core::choices_of(samples, fit, evaluate);
  core::check_scopes(core::on_device | core::opened_by(choices) |
                         (samples.x.type() == Type::i64 ? core::on_times : core::Scopes{}),
                     choices);
}

template <class T>
class Resampling {
 public:
  Resampling(const Samples& samples, const View& targets, const MutableView& out,
             const FitOptions& fit_options, const EvaluateOptions& evaluate_options)
      : samples_(samples),
        targets_(targets),
        out_(out),
        recipe_(fit_options, samples.x.type(), samples.slopes.layout().count() > 0),
        stages_(fit_options) {
    for (const Index size : recipe_.list_sizes) {
      if (size < 0) continue;
      if (fit_.listed_knots >= 0 && fit_.listed_knots != size + 1) {
        core::refuse("the parameters' lists have ", fit_.listed_knots - 1, " and ", size,
                     " values; give one value, or one for each interval");
      }
      fit_.listed_knots = size + 1;
    }
    evaluation_.options = evaluate_options;
  }

  std::size_t workspace_bytes() {
    cuda::Workspace measure;
    lay_out(measure);
    return measure.needed();
  }

  void run(const cuda::DeviceCall& call, Status* status) {
    cuda::Workspace workspace = call.workspace(workspace_bytes());
    lay_out(workspace);
    fit_.status = status;
    stages_.change_samples(call.stream());
    kernels::clean(fit_, call.stream());
    if (!kernels::fits_by_interval(recipe_.rules)) {
      kernels::fit_series(fit_, call.stream());
    } else if (!evaluation_.unfitted) {
      kernels::fit_intervals(fit_, call.stream());
    }
    stages_.evaluate(evaluation_, status, call.stream());
  }

 private:
  void lay_out(cuda::Workspace& workspace) {
    fit_.x = workspace.input(samples_.x);
    fit_.y = workspace.input(samples_.y);
    fit_.slopes = workspace.input(samples_.slopes);
    stages_.lay_out(workspace, samples_, fit_);
    lay_out_curves(workspace);
    const bool by_interval = kernels::fits_by_interval(recipe_.rules);
    if (!by_interval) lay_out_series(workspace);

    evaluation_.curves = fit_.curves;
    evaluation_.targets = workspace.input(targets_);
    evaluation_.out = workspace.output<T>(out_);
    if (!by_interval || !stages_.may_fuse() || !kernels::takes_only_values(evaluation_)) return;
    fit_.fused = kernels::shares_search(evaluation_);
    if (fit_.fused) evaluation_.samples = fit_.y;
    evaluation_.unfitted = !fit_.fused && evaluation_.out.rows.total() <= fit_.y.rows.total();
  }

  void lay_out_curves(cuda::Workspace& workspace) {
    kernels::Curves<T>& curves = fit_.curves;
    curves = cuda::take_recipe(workspace, recipe_);
    for (int k = 0; k < math::max_parameters; ++k) {
      workspace.fill(curves.rules.settings[k].list, recipe_.rules.settings[k].list,
                     recipe_.list_sizes[k]);
    }
    const Index samples = fit_.y.rows.total();
    curves.count = fit_.y.rows.count();
    curves.x_type =
        kernels::axis_type(fit_.x.type, type_of<T>, targets_.type(), recipe_.rules.x_unit);
    if (fit_.x.rows.count() == 1 && curves.count > 1) curves.grid_size = fit_.x.rows.total();
    curves.x = fit_.knots =
        workspace.take(std::max<Index>(curves.grid_size, 0) + samples, curves.x_type);
    curves.extents = fit_.extents = workspace.take<math::Extent>(curves.count);
    curves.off_grid = fit_.off_grid = workspace.take<int>(1);
    fit_.fields = cuda::take_fields<T>(workspace, recipe_.scheme, samples);
    curves.fields = fit_.fields.readable();
  }

  void lay_out_series(cuda::Workspace& workspace) {
    const math::Rules<T>& rules = recipe_.rules;
    const Index samples = fit_.y.rows.total();
    const auto array = [&](bool needed) { return needed ? workspace.take<T>(samples) : nullptr; };
    fit_.whole = {array(true),
                  {array(rules.shapes.sloped[0]), array(rules.shapes.sloped[1])},
                  array(rules.shapes.curvature != 0 && rules.x_eps > 0),
                  workspace.take<double>(math::work_per_knot * samples)};
  }

  const Samples& samples_;
  const View& targets_;
  const MutableView& out_;
  const core::OwnedRecipe<T> recipe_;
  cuda::DeviceStages<T> stages_;
  kernels::Fit<T> fit_;
  kernels::Evaluation<T> evaluation_;
};

/// Calls `action` on the Resampling, in the precision of y, that the other arguments describe.
template <class Action, class... Arguments>
auto with_resampling(const Action& action, const Samples& samples, const Arguments&... others) {
  if (samples.y.type() == Type::f32) return action(Resampling<float>(samples, others...));
  return action(Resampling<double>(samples, others...));
}

}  // namespace
}  // namespace api

std::size_t device::workspace_bytes(const Samples& samples, const View& targets,
                                    const MutableView& out, const FitOptions& fit_options,
                                    const EvaluateOptions& evaluate_options) {
  api::check_on_device(samples, fit_options, evaluate_options);
  return api::with_resampling([](auto&& job) { return job.workspace_bytes(); }, samples, targets,
                              out, fit_options, evaluate_options);
}

void device::resample(const Samples& samples, const View& targets, const MutableView& out,
                      Status* status, const Launch& launch, const FitOptions& fit_options,
                      const EvaluateOptions& evaluate_options) {
  const Index count = samples.y.layout().count();
  api::check_on_device(samples, fit_options, evaluate_options);
  api::check_samples(samples);
  api::check_targets(targets, api::readable(out), "out", count, samples.x.type(), samples.y.type());
  api::check_apart(out, {&samples.x, &samples.y, &samples.slopes, &targets});
  api::check_options(evaluate_options);
  const auto run = [&](auto&& job) {
    const cuda::DeviceCall call(launch);
    if (count == 0) return;
    call.check_memory(samples.x, "x");
    call.check_memory(samples.y, "y");
    call.check_memory(samples.slopes, "slopes");
    call.check_memory(targets, "targets");
    call.check_memory(out, "out");
    call.check_memory(status, "status");
    job.run(call, status);
  };
  api::with_resampling(run, samples, targets, out, fit_options, evaluate_options);
}

}  // namespace ratspline
