#include "cpu/prepare.hpp"

#include <algorithm>

#include "clean/tidy.hpp"
#include "cpu/mend.hpp"
#include "math/admissible.hpp"

namespace ratspline::cpu {
namespace {

template <class E>
const E* side_by_side(const core::Row<E>& row, Buffer<E>& buffer) {
  if (const E* in_place = row.in_place()) return in_place;
  row.copy(0, row.size(), buffer.reserve(row.size()));
  return buffer.data();
}

template <class E>
const E* in_order(const core::Row<E>& row, const std::vector<Index>& order, Buffer<E>& buffer) {
  E* out = buffer.reserve(row.size());
  for (const Index from : order) *out++ = row[from];
  return buffer.data();
}

bool rises(const Spread& x) { return x.complete && x.least_step > 0; }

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

template <class T>
bool is_plain(Index size, const Spread& x, const Spread& y, const math::Rules<T>& rules) {
  const math::Shapes<T>& shapes = rules.shapes;
  if (!rules.local || rules.slopes_ready() || shapes.has_lines()) return false;
  if (size < 2 || !rises(x) || !y.complete || x.most_step > rules.max_gap) return false;
  const double least_h = x.least_step * rules.x_unit;
  const double most_h = x.most_step * rules.x_unit;
  const double steepest = std::max(-y.least_step, y.most_step) / least_h;
  return y.least >= shapes.min && y.most <= shapes.max &&
         std::max(-y.least, y.most) <= math::largest_sample<T> &&
         (shapes.direction <= 0 || y.least_step >= 0) &&
         (shapes.direction >= 0 || y.most_step <= 0) && least_h >= 2 * math::tiny<T> &&
         most_h <= rules.largest / 2 && steepest * std::max(most_h, 1.0) <= rules.largest / 2;
}

template <class X, class T>
Grid<X, T>::Grid(const Samples& samples, const math::Rules<T>& rules, Index longest_copy) {
  exists_ = samples.x.layout().count() == 1 && samples.y.layout().count() > 1;
  if (!exists_) return;
  const AxisKernels<X, T>& axis = kernels<T>().template axis<X>();
  const core::Row<X> row(samples.x, 0);
  exists_ = row.size() <= longest_copy || row.in_place() != nullptr;
  if (!exists_) return;
  size = row.size();
  x = side_by_side(row, x_);
  spread = axis.steps(x, size);
  reordered = !rises(spread);
  if (reordered) {
    order = clean::rising_order(x, size);
    size = static_cast<Index>(order.size());
    x = in_order(row, order, x_);
    spread = axis.steps(x, size);
  }
  // The widths of a longer grid would leave the cache, and are cheaper to find again.
  if (size > 1 && size <= 16 * block_size) h = padded_widths(x, size - 1, rules.x_unit, h_);
}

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
  // A series that ends early has an entry too.
  if (recipe.smooth && !recipe.smooth->span) reporter.chose_span(series, math::missing<double>);
  const auto values = [&](const View& view, Buffer<T>& buffer) {
    const core::Row<T> row(view, series);
    return grid.reordered ? in_order(row, grid.order, buffer) : side_by_side(row, buffer);
  };
  Prepared<X, T> result;
  Curve<X, T>& curve = result.curve;
  curve.size = grid.exists() ? grid.size : samples.y.layout().length(series);
  curve.x = grid.exists() ? grid.x : side_by_side(core::Row<X>(samples.x, series), x_);
  const bool in_groups = recipe.smooth && recipe.smooth->span && grid.is_strict() &&
                         !grid.reordered && grid.size > 2 &&
                         grid.size <= GridSmoother<X, T>::most_knots;
  T* const smoothed =
      in_groups ? grid_smoother_(samples.y, series, curve, rules, *recipe.smooth->span) : nullptr;
  curve.fields.y = smoothed != nullptr ? smoothed : values(samples.y, y_);
  if (rules.slopes_given) curve.fields.slopes = values(samples.slopes, slopes_);

  const auto x_spread = [&] { return k.template axis<X>().steps(curve.x, curve.size); };
  Spread x = grid.exists() ? grid.spread : x_spread();
  Spread y =
      smoothed != nullptr ? grid_smoother_.spread(series) : k.spread(curve.fields.y, curve.size);
  if (rises(x) && y.complete) {
    curve.on_grid = grid.exists();
    curve.h = grid.h;
  } else if (!may_copy) {
    return {};
  } else {
    // A buffer that holds the row already is large enough, so it stays where it is.
    clean::Columns<X, T> own{0, x_.reserve(curve.size), y_.reserve(curve.size),
                             rules.slopes_given ? slopes_.reserve(curve.size) : nullptr};
    clean::drop_holes(curve.x, curve.fields.y, curve.fields.slopes, curve.size, own);
    curve = {{own.size, own.x, {own.y, own.slopes}}};
    x = x_spread();
    if (!rises(x)) {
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
  result.plain = recipe.candidates.empty() && is_plain(curve.size, x, y, rules);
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

template bool is_plain(Index, const Spread&, const Spread&, const math::Rules<float>&);
template bool is_plain(Index, const Spread&, const Spread&, const math::Rules<double>&);
#define RS_INSTANTIATE(X, T)     \
  template class Grid<X, T>;     \
  template class Preparer<X, T>; \
  template Problem problem_of(const math::Fault&, const Curve<X, T>&, const Samples&, Index);
RS_FOR_HOST_TYPES(RS_INSTANTIATE)
#undef RS_INSTANTIATE

}  // namespace ratspline::cpu
