#include "api/by_reference.hpp"

#include <algorithm>
#include <cmath>

#include "axis/exact.hpp"
#include "core/rows.hpp"

namespace ratspline::api {
namespace {

using reference::Real;

/// A point of the reference takes about as long as this many on the CPU's vectors.
constexpr Index slowness = 64;

/// Calls take(series, target, result) for every target of every series.
template <class X, class T, class Take>
void for_each_result(const Spline& spline, const detail::Model<X, T>& model, const View& targets,
                     const EvaluateOptions& options, const core::Threads& threads,
                     core::Reporter& reporter, const Take& take) {
  const Index work = (model.batch.knots + core::total_of(targets.layout())) * slowness;
  threads.for_series(spline.size(), work, [&](Index begin, Index end) {
    for (Index series = begin; series < end; ++series) {
      const math::Stored<X, T> s = model.batch.view()[series];
      const bool refused = s.size > 0 && options.outside == Outside::error &&
                           core::refuse_outside(targets, series, s.x[0], s.x[s.size - 1], reporter);
      const reference::Curve curve = reference_curve(spline, series);
      const core::Row<X> row(targets, series);
      threads.for_parts(row.size(), core::task_size, [&](Index from, Index to) {
        for (Index j = from; j < to; ++j) {
          threads.throw_if_stopped();
          take(series, j,
               curve.at(refused ? math::missing<Real> : axis::exact_of(row[j]), options));
        }
      });
    }
  });
}

/// In units of eps times the scale. Underflow has a floor of its own.
template <class T>
double distance_between(T result, const reference::Result& exact) {
  if (std::isnan(result) && std::isnan(exact.value)) return 0;
  if (result == math::rounded<T>(exact.value)) return 0;
  const Real unit = math::eps<T> * std::max<Real>(exact.scale, math::tiny<T>);
  const Real distance = std::abs(result - exact.value) / unit;
  return distance <= math::huge<double> ? static_cast<double>(distance) : math::infinity<double>;
}

}  // namespace

void Comparison::add(Index series, Index target, double result, const reference::Result& exact) {
  const double distance = precision_ == Type::f32
                              ? distance_between(static_cast<float>(result), exact)
                              : distance_between(result, exact);
  if (distance == 0 || distance < largest_.load(std::memory_order_relaxed)) return;
  const std::lock_guard lock(mutex_);
  const bool later = std::pair(series, target) > std::pair(worst_.series, worst_.target);
  if (distance < worst_.largest || (distance == worst_.largest && later)) return;
  worst_ = {distance, worst_.tolerance, math::rounded<double>(std::abs(result - exact.value)),
            series, target};
  largest_.store(distance, std::memory_order_relaxed);
}

reference::Curve reference_curve(const Spline& spline, Index series) {
  return std::visit(
      [&]<class X, class T>(const detail::Model<X, T>& model) {
        const math::Stored<X, T> s = model.batch.view()[series];
        std::vector<bool> chords;
        for (Index i = 0; i + 1 < s.size; ++i) {
          chords.push_back(math::is_chord(math::interval_of(s, i, model.recipe.rules)));
        }
        FitOptions options{core::abouts()[model.recipe.scheme].name, model.recipe.constraints};
        options.constraints.min = model.recipe.rules.shapes.min;
        options.constraints.max = model.recipe.rules.shapes.max;
        options.x_unit = model.recipe.rules.x_unit;
        return reference::Curve(spline.series(series), chords, options);
      },
      detail::Access::of(spline).model);
}

void reference_evaluate(const Spline& spline, const core::Targets& targets,
                        const core::Threads& threads, core::Reporter& reporter) {
  std::visit(
      [&]<class X, class T>(const detail::Model<X, T>& model) {
        for_each_result(spline, model, targets.at, targets.options, threads, reporter,
                        [&](Index series, Index j, const reference::Result& result) {
                          core::OutputRow<T>(targets.out, series)[j] =
                              math::rounded<T>(result.value);
                        });
      },
      detail::Access::of(spline).model);
}

Validation reference_validate(const Spline& spline, const View& targets, const View& results,
                              const EvaluateOptions& options, const core::Threads& threads) {
  Comparison comparison(results.type());
  Report ignored{std::vector<Status>(spline.size())};
  core::Reporter reporter(ignored);
  std::visit(
      [&]<class X, class T>(const detail::Model<X, T>& model) {
        const auto compare = [&](Index series, Index j, const reference::Result& exact) {
          comparison.add(series, j, core::Row<T>(results, series)[j], exact);
        };
        for_each_result(spline, model, targets, options, threads, reporter, compare);
      },
      detail::Access::of(spline).model);
  return comparison.worst();
}

}  // namespace ratspline::api
