// What a fitted batch tells of itself.
#include <algorithm>
#include <cmath>

#include "api/arguments.hpp"
#include "api/by_reference.hpp"
#include "api/gpu.hpp"
#include "api/layer.hpp"
#include "axis/exact.hpp"
#include "core/message.hpp"
#include "core/shapes.hpp"
#include "cpu/calculus.hpp"

namespace ratspline {
namespace {

template <class X, class T>
SeriesFit copy_of(const detail::Model<X, T>& model, Index index) {
  const math::Stored<X, T> s = model.batch.view()[index];
  const math::About& about = core::abouts()[model.recipe.scheme];
  const math::Fields<const T>& f = s.fields;
  SeriesFit fit{{s.x, s.x + s.size}, {f.y, f.y + s.size}, {f.slopes, f.slopes + s.size}};
  if (f.second != nullptr) fit.second_derivatives.assign(f.second, f.second + s.size);
  for (int k = 0; k < about.shown; ++k) {
    auto& values = fit.parameters[about.parameters[k].name];
    for (Index i = 0; i + 1 < s.size; ++i) values.push_back(model.recipe.rules.settings[k].at(i));
  }
  for (int k = 0; k < 2 && about.fitted[k] != nullptr; ++k) {
    auto& values = fit.parameters[about.fitted[k]];
    for (Index i = 0; i + 1 < s.size; ++i) values.push_back(math::unmarked(f.fitted[k][i]));
  }
  if (!model.batch.slope_rules.empty()) fit.slope_rule = model.batch.slope_rules[index];
  if (!model.batch.outcomes.empty()) {
    const math::Outcome& outcome = model.batch.outcomes[index];
    fit.less_smooth_knots = outcome.less_smooth_knots;
    if (outcome.has_first_slope) fit.first_slope = outcome.first_slope;
  }
  return fit;
}

template <class X>
X as_axis(const Coordinate& x) {
  return std::get<X>(axis::coordinate_of(axis::exact_of(x), type_of<X>));
}

/// One result per series, from compute(model, series).
template <class Result, class Compute>
std::vector<Result> for_each_series(const detail::Fitted& fitted, const Execution& execution,
                                    const Compute& compute) {
  api::check_options(execution);
  api::use_gpu(execution, {});  // A GPU that is asked for but missing is an error here too.
  const core::Threads threads(execution);
  std::vector<Result> results(fitted.report.status.size());
  std::visit(
      [&](const auto& model) {
        threads.for_series(std::ssize(results), 64 * model.batch.knots,
                           [&](Index begin, Index end) {
                             for (Index series = begin; series < end; ++series) {
                               threads.throw_if_stopped();
                               results[series] = compute(model, series);
                             }
                           });
      },
      fitted.model);
  return results;
}

}  // namespace

Spline::Spline(std::shared_ptr<const detail::Fitted> fitted) : fitted_(std::move(fitted)) {}

Index Spline::size() const { return std::ssize(fitted_->report.status); }

const Report& Spline::report() const { return fitted_->report; }

SeriesFit Spline::series(Index index) const {
  if (index < 0 || index >= size()) core::refuse("there is no series ", index, " among ", size());
  if (fitted_->layer) return fitted_->layer->series(index);
  return std::visit([&](const auto& model) { return copy_of(model, index); }, fitted_->model);
}

Verification Spline::verify(const Execution& execution) const {
  if (fitted_->layer) return check(fitted_->layer->options().constraints, execution);
  return std::visit([&](const auto& model) { return check(model.recipe.constraints, execution); },
                    fitted_->model);
}

Verification Spline::check(const Constraints& constraints, const Execution& execution) const {
  api::check_options(execution);
  const auto run = [&]<class X, class T>(const detail::Model<X, T>& model) {
    const math::Shapes<T> shapes = core::shapes_of<T>(constraints);
    const bool plainly = execution.backend == Backend::reference;
    const bool on_gpu = !plainly && api::use_gpu(execution, {});
    cpu::Verdicts found =
        on_gpu ? api::gpu_verify(*fitted_, constraints, execution)
               : cpu::verify(model.batch, model.recipe, shapes, !plainly, core::Threads(execution));
    Verification result{std::move(found.series)};
    result.backend = on_gpu ? Backend::cuda : plainly ? Backend::reference : Backend::cpu;

    for (const math::Witness& w : found.witnesses) {
      const auto [x, value] =
          cpu::point_at(model.batch.view()[w.series], model.recipe, w.interval, {w.t, w.u});
      result.violations.push_back(
          {w.series, w.interval, core::name_of(w.condition, shapes, constraints), x, value});
    }
    return result;
  };
  Verification result = fitted_->layer
                            ? fitted_->layer->check(constraints, api::beneath_layer(execution))
                            : std::visit(run, fitted_->model);
  for (const Problem& problem : report().problems) {
    result.verdicts[problem.series] = Verdict::undecided;
  }
  return result;
}

std::vector<double> Spline::integrate(Coordinate a, Coordinate b,
                                      const Execution& execution) const {
  if (fitted_->layer) return fitted_->layer->integrate(a, b, api::beneath_layer(execution));
  return for_each_series<double>(
      *fitted_, execution, [&]<class X, class T>(const detail::Model<X, T>& model, Index series) {
        const X from = as_axis<X>(a);
        const X to = as_axis<X>(b);
        if (execution.backend != Backend::reference) {
          return cpu::integrate(model.batch.view()[series], model.recipe, from, to);
        }
        return math::rounded<double>(api::reference_curve(*this, series).integral(from, to));
      });
}

std::vector<std::vector<Crossing>> Spline::solve(double level, const Execution& execution) const {
  if (!std::isfinite(level)) core::refuse("the level must be finite");
  if (fitted_->layer) return fitted_->layer->solve(level, api::beneath_layer(execution));
  return for_each_series<std::vector<Crossing>>(
      *fitted_, execution, [&]<class X, class T>(const detail::Model<X, T>& model, Index series) {
        const T rounded = math::rounded<T>(level);
        return std::isinf(rounded) ? std::vector<Crossing>{}
                                   : cpu::solve(model.batch.view()[series], model.recipe, rounded);
      });
}

}  // namespace ratspline
