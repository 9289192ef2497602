#include "cpu/fit/prepare.hpp"

#include <algorithm>

#include "clean/tidy.hpp"
#include "cpu/fit/smooth_and_repair.hpp"
#include "cpu/path.hpp"

namespace ratspline::cpu {
namespace {

template <class X, class T>
Problem repeat_problem(X x, const Samples& samples, Index series) {
  const core::Row<X> xs(samples.x, series);
  const core::Row<T> ys(samples.y, series);
  const Index first = clean::find_sample(xs, ys, x, math::missing<T>);
  const Index second = clean::find_sample(xs, ys, x, ys[first]);
  return {series, Status::invalid, "x repeats with a different value", x, ys[second], second,
          first};
}

}  // namespace

template <class X, class T>
Prepared<X, T> Preparer<X, T>::prepare(const Samples& samples, Index series, const Grid<X, T>& grid,
                                       const Recipe<T>& recipe, const Threads& threads,
                                       Reporter& reporter, bool may_copy) {
  if (!may_copy && (grid.reordered || core::Row<X>(samples.x, series).in_place() == nullptr ||
                    core::Row<T>(samples.y, series).in_place() == nullptr)) {
    return {};
  }
  const math::Rules<T>& rules = recipe.rules;
  const Kernels<T>& k = kernels<T>();
  // So that an empty or failed series has an entry too.
  if (recipe.smooth && !recipe.smooth->span) reporter.chose_span(series, math::missing<double>);
  const auto values = [&](const View& view, Buffer<T>& buffer) {
    const core::Row<T> row(view, series);
    return grid.reordered ? in_order(row, grid.order, buffer) : contiguous(row, buffer);
  };
  Prepared<X, T> result;
  Curve<X, T>& curve = result.curve;
  curve.size = grid.exists() ? grid.size : samples.y.layout().length(series);
  curve.x = grid.exists() ? grid.x : contiguous(core::Row<X>(samples.x, series), x_);
  T* const smoothed = smooths_in_groups(recipe, grid)
                          ? grid_smoother_(samples.y, series, curve, rules, *recipe.smooth->span)
                          : nullptr;
  if (smoothed != nullptr) reporter.took(core::only(Path::grouped_smoothing));
  curve.fields.y = smoothed != nullptr ? smoothed : values(samples.y, y_);
  if (rules.slopes_given) curve.fields.slopes = values(samples.slopes, slopes_);

  const auto x_spread = [&] { return k.template axis<X>().steps(curve.x, curve.size); };
  Spread x = grid.exists() ? grid.spread : x_spread();
  Spread y =
      smoothed != nullptr ? grid_smoother_.spread(series) : k.spread(curve.fields.y, curve.size);
  if (x.rises() && y.complete) {
    curve.on_grid = grid.exists();
    curve.h = grid.h;
  } else if (!may_copy) {
    return {};
  } else {
    // If the row is in these buffers already, they are large enough, and reserve() keeps it.
    clean::Columns<X, T> own{0, x_.reserve(curve.size), y_.reserve(curve.size),
                             rules.slopes_given ? slopes_.reserve(curve.size) : nullptr};
    clean::drop_holes(curve.x, curve.fields.y, curve.fields.slopes, curve.size, own);
    curve = {{own.size, own.x, {own.y, own.slopes}}};
    x = x_spread();
    if (!x.rises()) {
      if (const auto repeat = clean::sort_and_merge(own, rules.duplicates)) {
        reporter.fail(repeat_problem<X, T>(*repeat, samples, series));
        return {Status::invalid, {}};
      }
      curve.size = own.size;
      x = x_spread();
    }
    y = k.spread(curve.fields.y, curve.size);
  }
  if (curve.size == 0) {
    reporter.empty(series);
    return {Status::empty, {}};
  }
  if (recipe.repair) {
    T* const own = smoothed != nullptr ? smoothed : y_.reserve(curve.size);
    math::Fault fault;
    if (smoothed == nullptr) {
      fault = check_and_smooth(curve, series, recipe, threads, own, reporter);
      if (recipe.smooth) y = k.spread(own, curve.size);
    }
    if (!fault) fault = repair(curve.x, own, curve.size, rules, y, reporter);
    curve.fields.y = own;
    if (fault) {
      reporter.fail(problem_of(fault, curve, samples, series));
      return {fault.status, {}};
    }
  }
  if (rules.shapes.direction != 0) {
    const Spread steps = k.steps(curve.fields.y, curve.size);
    y = {y.least, y.most, steps.least_step, steps.most_step, y.complete};
  }
  result.fuses = recipe.candidates.empty() && can_fuse(curve.size, x, y, rules);
  return result;
}

template <class X, class T>
Problem problem_of(const math::Fault& fault, const Curve<X, T>& curve, const Samples& samples,
                   Index series) {
  const core::Row<X> xs(samples.x, series);
  const core::Row<T> ys(samples.y, series);
  const auto position = [&](Index knot) -> Index {
    if (knot < 0) return -1;
    // Of several samples at one x, the one that was kept, if any was.
    for (Index i = 0; i < ys.size(); ++i) {
      if (xs[i] == curve.x[knot] && ys[i] == curve.fields.y[knot]) return i;
    }
    return clean::find_sample(xs, ys, curve.x[knot], math::missing<T>);
  };
  return {series,
          fault.status,
          fault.cause,
          curve.x[fault.knot],
          curve.fields.y[fault.knot],
          position(fault.knot),
          position(fault.other)};
}

#define RS_INSTANTIATE(X, T)     \
  template class Preparer<X, T>; \
  template Problem problem_of(const math::Fault&, const Curve<X, T>&, const Samples&, Index);
RS_FOR_HOST_TYPES(RS_INSTANTIATE)
#undef RS_INSTANTIATE

}  // namespace ratspline::cpu
