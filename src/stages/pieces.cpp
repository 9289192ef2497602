#include "stages/pieces.hpp"

#include "core/rows.hpp"
#include "core/shapes.hpp"
#include "cpu/calculus.hpp"
#include "cuda/backend.hpp"
#include "reference/reference.hpp"

namespace ratspline::stages {
namespace {

template <class X, class T>
SeriesFit copy_of(const cpu::Model<X, T>& model, Index index) {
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

template <class X, class T>
reference::Curve reference_curve(const cpu::Model<X, T>& model, Index series) {
  const math::Stored<X, T> s = model.batch.view()[series];
  std::vector<bool> chords;
  for (Index i = 0; i + 1 < s.size; ++i) {
    chords.push_back(math::is_chord(math::interval_of(s, i, model.recipe.rules)));
  }
  FitOptions options{core::abouts()[model.recipe.scheme].name, model.recipe.constraints};
  options.constraints.min = model.recipe.rules.shapes.min;
  options.constraints.max = model.recipe.rules.shapes.max;
  options.x_unit = model.recipe.rules.x_unit;
  return reference::Curve(copy_of(model, series), chords, options);
}

}  // namespace

Pieces::Pieces(const core::Job& job, Type x_type, Type y_type)
    : stored(core::with_types(x_type, y_type, [&]<class X, class T>() {
        return cpu::AnyModel(std::in_place_type<cpu::Model<X, T>>, job, x_type);
      })) {}

SeriesFit Pieces::series(Index index) const {
  return std::visit([&](const auto& model) { return copy_of(model, index); }, stored);
}

void Pieces::evaluate(const core::Targets& targets, const Execution& execution,
                      Report& found) const {
  core::Reporter reporter(found);
  const auto run = [&]<class X, class T>(const cpu::Model<X, T>& model) {
    if (execution.backend == Backend::reference) {
      found.backend = Backend::reference;
      for_each_expected(targets.at, targets.options, execution, reporter,
                        [&](Index series, Index j, const Expected& expected) {
                          core::OutputRow<T>(targets.out, series)[j] =
                              math::rounded<T>(expected.value);
                        });
    } else if (cuda::use_gpu(execution, {model.batch.knots, &targets})) {
      found.backend = Backend::cuda;
      cuda::evaluate(stored, targets, execution, reporter);
    } else {
      cpu::evaluate(model.batch, model.recipe, targets, core::Threads(execution), reporter);
    }
  };
  std::visit(run, stored);
}

Verification Pieces::check(const Constraints& constraints, const Execution& execution) const {
  const auto run = [&]<class X, class T>(const cpu::Model<X, T>& model) {
    const math::Shapes<T> shapes = core::shapes_of<T>(constraints);
    const bool plainly = execution.backend == Backend::reference;
    const bool on_gpu = !plainly && cuda::use_gpu(execution, {});
    cpu::Verdicts found =
        on_gpu ? cuda::verify(stored, constraints, execution)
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
  return std::visit(run, stored);
}

std::optional<math::Range<axis::Exact>> Pieces::ends(Index series) const {
  const auto find = [&](const auto& model) -> std::optional<math::Range<axis::Exact>> {
    const auto s = model.batch.view()[series];
    if (s.size == 0) return {};
    return {{axis::exact_of(s.x[0]), axis::exact_of(s.x[s.size - 1])}};
  };
  return std::visit(find, stored);
}

PointCurves::Reference Pieces::reference(Index series) const {
  return [curve = std::visit([&](const auto& model) { return reference_curve(model, series); },
                             stored)](axis::Exact q, const EvaluateOptions& options) {
    const auto [value, scale] = curve.at(q, options);
    return Expected{value, scale};
  };
}

double Pieces::integral(Index series, axis::Exact a, axis::Exact b, Backend backend) const {
  const auto run = [&]<class X, class T>(const cpu::Model<X, T>& model) {
    if (backend == Backend::reference) {
      return math::rounded<double>(reference_curve(model, series).integral(a, b));
    }
    return cpu::integrate(model.batch.view()[series], model.recipe, axis::nearest<X>(a),
                          axis::nearest<X>(b));
  };
  return std::visit(run, stored);
}

std::vector<Crossing> Pieces::crossings(Index series, double level) const {
  const auto run = [&]<class X, class T>(const cpu::Model<X, T>& model) {
    const T rounded = math::rounded<T>(level);
    return std::isinf(rounded) ? std::vector<Crossing>{}
                               : cpu::solve(model.batch.view()[series], model.recipe, rounded);
  };
  return std::visit(run, stored);
}

}  // namespace ratspline::stages
