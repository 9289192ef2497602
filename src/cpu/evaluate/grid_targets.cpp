#include "cpu/evaluate/grid_targets.hpp"

#include "math/point.hpp"
#include "math/schemes.hpp"

namespace ratspline::cpu {

template <class X, class T>
GridTargets<X, T>::GridTargets(const Grid<X, T>& grid, const Recipe<T>& recipe, const View& at)
    : grid_(grid) {
  const core::Row<X> row(at, 0);
  const Index last = grid.size - 1;
  const auto position = math::with_scheme(
      recipe.scheme, []<class Scheme>(Scheme) { return &math::position_on<Scheme, T, X>; });
  targets.reserve(row.size());
  before_.reserve(grid.size);
  std::int32_t passed = 0;
  for (Index j = 0; j < row.size(); ++j) {
    const X q = row[j];
    if (math::is_outside(q, grid.x[0], grid.x[last])) {
      targets.push_back({-1, 0, 0});
    } else {
      while (std::ssize(before_) < last && grid.x[before_.size()] <= q) before_.push_back(passed);
      const Index i = std::ssize(before_) - 1;
      const auto [t, u] = position(grid.x, i, q);
      targets.push_back({i, t, u});
    }
    if (q <= grid.x[last]) ++passed;
  }
  before_.resize(grid.size, passed);
}

#define RS_INSTANTIATE(X, T) template class GridTargets<X, T>;
RS_FOR_HOST_TYPES(RS_INSTANTIATE)
#undef RS_INSTANTIATE

}  // namespace ratspline::cpu
