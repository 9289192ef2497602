#include "cpu/evaluate/across_series.hpp"

#include <algorithm>

#include "clean/tidy.hpp"
#include "cpu/path.hpp"
#include "math/point.hpp"

namespace ratspline::cpu {
namespace {

/// A place in a ring of four. Numbers start at -1: the first interval has one before it, of width
/// 0.
constexpr Index slot_of(Index number) { return (number + 4) % 4; }

}  // namespace

template <class X, class T>
AcrossSeries<X, T>::AcrossSeries(const Samples& samples, const Grid<X, T>& grid,
                                 const Recipe<T>& recipe, const Targets& targets,
                                 const GridTargets<X, T>& on_grid)
    : y_(samples.y), grid_(grid), recipe_(recipe), out_(targets.out), targets_(on_grid) {}

template <class X, class T>
Index AcrossSeries<X, T>::take(Index first, Index end) {
  const Index most = core::neighbours(y_.layout(), first, std::min(most_series, end - first));
  first_ = first;
  count_ = core::neighbours(out_.layout(), first, most) / max_lanes * max_lanes;
  table_ = static_cast<const T*>(y_.data()) + y_.layout().start(first);
  return count_;
}

template <class X, class T>
bool AcrossSeries<X, T>::can_take_all() {
  spread_ = kernels<T>().spread_across(table_, y_.layout().stride(), grid_.size, count_,
                                       {array(hole_counts), array(first_holes), array(last_holes)});
  Index scattered_holes = 0;
  for (Index series = first_; series < first_ + count_; ++series) {
    if (!is_empty(series)) scattered_holes += holes(series);
  }
  return has_few_holes(scattered_holes, count_ * grid_.size) &&
         can_fuse(grid_.size, grid_.spread, spread_, recipe_.rules);
}

template <class X, class T>
std::span<const X> AcrossSeries<X, T>::around_holes(Index series) const {
  // A hole changes the slopes beside it, and so the pieces up to the next knots, whose slopes need
  // one sample more.
  constexpr Index reach = 3;
  const Index column = series - first_;
  const Index begin = std::max<Index>(static_cast<Index>(array(first_holes)[column]) - reach, 0);
  const Index end = std::min(static_cast<Index>(array(last_holes)[column]) + reach + 1, grid_.size);
  return {grid_.x + begin, grid_.x + end};
}

template <class X, class T>
std::optional<Curve<X, T>> AcrossSeries<X, T>::fusable_curve(Index series,
                                                             std::span<const X> part) {
  const Index size = std::ssize(part);
  clean::Columns<X, T> own{0, own_x_.reserve(size), own_y_.reserve(size)};
  core::Row<T>(y_, series).copy(part.data() - grid_.x, size, own.y);
  clean::drop_holes<X, T>(part.data(), own.y, nullptr, size, own);
  // The group's spread covers the values, but not the steps across a hole.
  const Kernels<T>& k = kernels<T>();
  Spread y = k.steps(own.y, own.size);
  y.least = spread_.least;
  y.most = spread_.most;
  const Spread x = k.template axis<X>().steps(own.x, own.size);
  if (!can_fuse(own.size, x, y, recipe_.rules)) return std::nullopt;
  return Curve<X, T>{{own.size, own.x, {own.y}}};
}

template <class X, class T>
const T* AcrossSeries<X, T>::samples(Index knot) {
  secants(knot - 1);
  return array(samples_at + slot_of(knot - 1));
}

template <class X, class T>
const T* AcrossSeries<X, T>::widths(Index i) {
  const Index slot = widths_at + slot_of(i);
  if (is_new(slot, i)) {
    const bool exists = i >= 0 && i + 1 < grid_.size;
    const T h = exists ? math::width<T>(grid_.x[i], grid_.x[i + 1], recipe_.rules.x_unit) : 0;
    kernels<T>().fill(h, {array(slot), count_, false});
  }
  return array(slot);
}

template <class X, class T>
const T* AcrossSeries<X, T>::secants(Index i) {
  const Index slot = secants_at + slot_of(i);
  if (!is_new(slot, i)) return array(slot);
  const auto row = [&](Index knot) { return table_ + knot * y_.layout().stride(); };
  T* const f1 = array(samples_at + slot_of(i));
  if (i >= 0 && i + 1 < grid_.size) {
    kernels<T>().secants(row(i), row(i + 1), widths(i), count_, f1, array(slot));
  } else {
    if (i < 0) kernels<T>().copy_samples(row(0), count_, f1);
    kernels<T>().fill(0, {array(slot), count_, false});
  }
  return array(slot);
}

template <class X, class T>
const T* AcrossSeries<X, T>::slopes(Index knot) {
  const Index slot = slopes_at + knot % 2;
  if (is_new(slot, knot)) {
    const Index sides[] = {knot + 1 == grid_.size ? knot - 2 : knot - 1, knot - 1, knot,
                           knot == 0 ? knot + 1 : knot};
    KnotArrays<T> knots;
    for (int k = 0; k < 4; ++k) {
      knots.h[k] = widths(sides[k]);
      knots.secants[k] = secants(sides[k]);
    }
    knots.f = samples(knot);
    kernels<T>().schemes[recipe_.scheme].slopes(knots, count_, recipe_.rules, array(slot));
  }
  return array(slot);
}

template <class X, class T>
const T* AcrossSeries<X, T>::fit(Index i) {
  IntervalArrays<T> a{.d = {slopes(i), slopes(i + 1)}};
  a.h = widths(i);
  a.f[0] = samples(i);
  a.f[1] = samples(i + 1);
  T* const pieces = intervals_->pieces(a, count_, grid_.size, recipe_);
  kernels<T>().add_ranges(pieces, count_, recipe_.rules);
  return pieces;
}

template <class X, class T>
bool AcrossSeries<X, T>::evaluate(const Threads& threads, bool non_temporal) {
  if (!can_take_all()) return false;
  std::ranges::fill(held_, -2);
  const auto across = kernels<T>().schemes[recipe_.scheme].across;
  T* const first = static_cast<T*>(out_.data()) + out_.layout().start(first_);
  const T* pieces = nullptr;
  for (Index j = 0, fitted = -1; j < std::ssize(targets_.targets); ++j) {
    threads.throw_if_stopped();
    const auto& target = targets_.targets[j];
    const Results<T> row{first + j * out_.layout().stride(), count_, non_temporal,
                         out_.layout().stride()};
    if (target.interval < 0) {
      kernels<T>().fill(math::missing<T>, row);
      continue;
    }
    if (target.interval != fitted) pieces = fit(fitted = target.interval);
    across(pieces, recipe_.rules, target.t, target.u, row);
  }
  return true;
}

#define RS_INSTANTIATE(X, T) template class AcrossSeries<X, T>;
RS_FOR_HOST_TYPES(RS_INSTANTIATE)
#undef RS_INSTANTIATE

}  // namespace ratspline::cpu
