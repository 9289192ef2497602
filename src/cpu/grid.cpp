#include "cpu/grid.hpp"

#include "clean/tidy.hpp"
#include "cpu/curve.hpp"

namespace ratspline::cpu {

template <class X, class T>
Grid<X, T>::Grid(const Samples& samples, const math::Rules<T>& rules, Index longest_copy) {
  exists_ = samples.x.layout().count() == 1 && samples.y.layout().count() > 1;
  if (!exists_) return;
  const AxisKernels<X, T>& axis = kernels<T>().template axis<X>();
  const core::Row<X> row(samples.x, 0);
  exists_ = row.size() <= longest_copy || row.in_place() != nullptr;
  if (!exists_) return;
  size = row.size();
  x = contiguous(row, x_);
  spread = axis.steps(x, size);
  reordered = !spread.rises();
  if (reordered) {
    order = clean::rising_order(x, size);
    size = static_cast<Index>(order.size());
    x = in_order(row, order, x_);
    spread = axis.steps(x, size);
  }
  // The widths of a longer grid would not stay in the cache, and are cheaper to compute again.
  if (size > 1 && size <= 16 * block_size) h = padded_widths(x, size - 1, rules.x_unit, h_);
}

#define RS_INSTANTIATE(X, T) template class Grid<X, T>;
RS_FOR_HOST_TYPES(RS_INSTANTIATE)
#undef RS_INSTANTIATE

}  // namespace ratspline::cpu
