// Makes the caller's samples ready for evaluation, a series at a time.
#pragma once

#include "cpu/fit.hpp"
#include "cpu/slope_choice.hpp"

namespace ratspline::cpu {

/// Gives a plain series as it is, to be fitted block by block, and fits any other first.
template <class X, class T>
struct FittingSource {
  Curve<X, T> operator()(Index index) {
    const Prepared<X, T> series =
        preparer->prepare(samples, index, grid, recipe, threads, reporter);
    if (series.plain || series.status != Status::ok) return series.curve;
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

  const Samples& samples;
  const Grid<X, T>& grid;
  const Recipe<T>& recipe;
  const Threads& threads;
  Reporter& reporter;
  Lease<Preparer<X, T>> preparer{};
  Lease<Fitter<X, T>> fitter{};
  Lease<FieldBuffers<T>> buffers{};
};

}  // namespace ratspline::cpu
