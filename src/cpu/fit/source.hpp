// Makes the caller's samples ready for evaluation, a series at a time.
#pragma once

#include <optional>

#include "core/paths.hpp"
#include "cpu/fit/fit.hpp"
#include "cpu/fit/slope_choice.hpp"

namespace ratspline::cpu {

/// Gives a series unfitted where the fit can be fused with the evaluation, and else fits it whole.
/// A curve is good until the next call. That of a failed or empty series has no knots.
template <class X, class T>
struct FittingSource {
  Curve<X, T> operator()(Index index) {
    const Prepared<X, T> series =
        preparer->prepare(samples, index, grid, recipe, threads, reporter);
    if (series.fuses) core::add(paths, core::Path::fused_fit);
    if (series.fuses || series.status != Status::ok) return series.curve;
    core::add(paths, core::Path::whole_fit);
    const math::Fields<T> fields = buffers->reserve(recipe.scheme, series.curve.size);
    const Recipe<T>& chosen = choose_slopes(series.curve, recipe, threads);
    const math::Outcome outcome = fitter->fit(series, chosen, threads, fields);
    if (outcome.fault) {
      reporter.fail(problem_of(outcome.fault, series.curve, samples, index));
      return {};
    }
    reporter.less_smooth(outcome.less_smooth_knots);
    Curve<X, T> curve = series.curve;
    curve.fields = fields.readable();
    return curve;
  }

  /// The series where it lies, if it needs no copy and no whole fit.
  std::optional<Curve<X, T>> in_place(Index index) {
    const Prepared<X, T> series =
        preparer->prepare(samples, index, grid, recipe, threads, reporter, false);
    if (!series.fuses) return std::nullopt;
    core::add(paths, core::Path::fused_fit);
    return series.curve;
  }

  const Samples& samples;
  const Grid<X, T>& grid;
  const Recipe<T>& recipe;
  const Threads& threads;
  Reporter& reporter;
  PathSet& paths;  ///< Gains the way that each series is fitted.
  Lease<Preparer<X, T>> preparer{};
  Lease<Fitter<X, T>> fitter{};
  Lease<FieldBuffers<T>> buffers{};
};

}  // namespace ratspline::cpu
