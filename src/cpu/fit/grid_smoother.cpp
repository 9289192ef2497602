#include "cpu/fit/grid_smoother.hpp"

#include <algorithm>

#include "core/rows.hpp"
#include "cpu/fit/smooth_and_repair.hpp"
#include "math/admissible.hpp"
#include "math/unit_scale.hpp"

namespace ratspline::cpu {

template <class X, class T>
T* GridSmoother<X, T>::operator()(const View& y, Index series, const Curve<X, T>& grid,
                                  const math::Rules<T>& rules, double span) {
  if (count_ == 0) {
    width_ = kernels<T>().smoothed_together;
    smoothing_widths(grid, rules, widths_);
    smoother_.factorise(widths_, span);
  }
  if (series < first_ || series >= first_ + count_) {
    first_ = series;
    count_ = std::min(width_, y.layout().count() - series);
    take(y, grid.size);
    smooth(y, grid.size);
  }
  return is_whole_[series - first_] ? rows_.data() + (series - first_) * odd_pitch<T>(grid.size)
                                    : nullptr;
}

template <class X, class T>
Spread GridSmoother<X, T>::spread(Index series) const {
  return Spread::within(ranges_.least[series - first_], ranges_.most[series - first_]);
}

template <class X, class T>
void GridSmoother<X, T>::trim() {
  count_ = 0;
  // The arrays take about 600 bytes a knot.
  if (widths_.capacity() > 4096) *this = {};
}

/// Fills the table, with a column for each series.
template <class X, class T>
void GridSmoother<X, T>::take(const View& y, Index size) {
  const Layout& layout = y.layout();
  T* const table = table_.reserve(size * width_);
  if (count_ < width_) std::fill_n(table, size * width_, T(0));
  const T* const first = static_cast<const T*>(y.data()) + layout.start(first_);
  const Index apart = count_ > 1 ? layout.start(first_ + 1) - layout.start(first_) : 0;
  bool is_even = true;
  for (Index k = 2; k < count_; ++k) {
    is_even = is_even && layout.start(first_ + k) == layout.start(first_) + k * apart;
  }
  if (is_even && layout.stride() == 1) {
    return kernels<T>().transpose(first, apart, count_, size, table, width_, false);
  }
  if (core::neighbours(layout, first_, count_) == width_) {
    for (Index i = 0; i < size; ++i) {
      std::memcpy(table + i * width_, first + i * layout.stride(), width_ * sizeof(T));
    }
    return;
  }
  for (Index k = 0; k < count_; ++k) {
    const core::Row<T> row(y, first_ + k);
    for (Index i = 0; i < size; ++i) table[i * width_ + k] = row[i];
  }
}

/// Turns the table into rows of smoothed samples.
template <class X, class T>
void GridSmoother<X, T>::smooth(const View& y, Index size) {
  kernels<T>().ranges_across(table_.data(), size, ranges_);
  // A series that is smoothed alone is first scaled by a power of two. From 1e-50 to 1e50 that
  // changes no bit, so here only the two constants of the sweep are scaled.
  constexpr double moderate = 1e50;
  SweepUnits units{};
  for (Index k = 0; k < width_; ++k) {
    const double largest = std::max(-ranges_.least[k], ranges_.most[k]);
    const double own = largest == 0 ? 1 : largest;
    is_whole_[k] = k < count_ && own <= std::min<double>(moderate, math::largest_sample<T>) &&
                   own * moderate >= 1;
    const double unit = is_whole_[k] ? 1 / math::unit_scale(own) : 1;
    units.tilts[k] = math::sweep_tilt * unit;
    units.grains[k] = math::sweep_grain * unit;
  }
  if (std::count(is_whole_, is_whole_ + width_, true) == 0) return;

  const Index next = std::min(first_ + count_, y.layout().count() - 1);
  const auto ahead = reinterpret_cast<std::uintptr_t>(core::Row<T>(y, next).in_place());
  double* const room = room_.reserve(size * width_);
  for (const auto [begin, length] : smoother_.stretches()) {
    const Index skipped = begin * width_;
    kernels<T>().smooth_across(table_.data() + skipped, length, smoother_.steps() + begin, units,
                               ranges_, room, ahead + skipped * sizeof(T));
  }
  const Index pitch = odd_pitch<T>(size);
  kernels<T>().transpose(table_.data(), width_, size, width_, rows_.reserve(width_ * pitch), pitch,
                         false);
}

#define RS_INSTANTIATE(X, T) template class GridSmoother<X, T>;
RS_FOR_HOST_TYPES(RS_INSTANTIATE)
#undef RS_INSTANTIATE

}  // namespace ratspline::cpu
