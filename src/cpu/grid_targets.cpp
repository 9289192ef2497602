#include "cpu/grid_targets.hpp"

#include "cpu/locate.hpp"
#include "math/point.hpp"
#include "math/schemes.hpp"

namespace ratspline::cpu {

template <class X, class T>
GridTargets<X, T>::GridTargets(const Samples& samples, const Grid<X, T>& grid,
                               const Recipe<T>& recipe, const Targets& job)
    : grid_(grid) {
  // Targets are placed one at a time, which only many series repay.
  constexpr Index fewest_series = 64;
  // A band counts holes in lanes of floats, and the table here should stay small.
  constexpr Index most_knots = Index{1} << 20;
  if (samples.y.layout().count() < fewest_series ||
      (samples.y.layout().stride() == 1) != (job.out.layout().stride() == 1) ||
      job.at.layout().count() != 1 || job.at.layout().length(0) > most_shared_targets ||
      job.options.derivative != 0 || job.options.outside == Outside::error || !grid.is_strict() ||
      grid.reordered || grid.size < 2 || grid.size > most_knots || recipe.repair ||
      !recipe.candidates.empty() || !recipe.rules.local || recipe.rules.has_lists()) {
    return;
  }
  const core::Row<X> row(job.at, 0);
  const Index last = grid.size - 1;
  const auto position = math::with_scheme(
      recipe.scheme, []<class Scheme>(Scheme) { return &math::position_on<Scheme, T, X>; });
  targets.reserve(row.size());
  before_.reserve(grid.size);
  std::int32_t passed = 0;
  for (Index j = 0; j < row.size(); ++j) {
    const X q = row[j];
    const bool outside = math::is_outside(q, grid.x[0], grid.x[last]);
    if (math::is_missing(q) || (j > 0 && q < row[j - 1]) ||
        (outside && job.options.outside != Outside::missing)) {
      targets.clear();
      return;
    }
    if (outside) {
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
