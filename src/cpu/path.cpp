#include "cpu/path.hpp"

#include "cpu/evaluate/bins.hpp"
#include "math/point.hpp"

namespace ratspline::cpu {
namespace {

/// A shared search keeps up to 72 bytes a target, which this holds under 19 MB.
constexpr Index most_shared_targets = Index{1} << 18;

constexpr Index large_output_bytes = Index{8} << 20;

bool can_share(const View& targets) {
  return targets.layout().count() == 1 && targets.layout().length(0) <= most_shared_targets;
}

/// Non-temporal stores halve the memory traffic. They take 0.4 ns a double on an EPYC, and
/// prefetched ordinary stores 0.6. But on a Xeon they take 1.4 ns against 0.9, so there they pay
/// only when many threads are limited by the memory.
bool non_temporal_pays([[maybe_unused]] const Threads& threads) {
#if defined(__x86_64__)
  if (__builtin_cpu_is("intel")) return threads.count() >= 4;
#endif
  return true;
}

/// Whether the call is of the kind that GridTargets serves, and large enough to pay for it.
template <class X, class T>
bool suits_grid_targets(const Samples& samples, const Grid<X, T>& grid, const Recipe<T>& recipe,
                        const Targets& targets) {
  // Its targets are located one at a time, without SIMD.
  constexpr Index fewest_series = 64;
  // Kernels::spread_across counts rows in floats, and GridTargets has a table entry for each knot.
  constexpr Index most_knots = Index{1} << 20;
  const Outside outside = targets.options.outside;
  if (samples.y.layout().count() < fewest_series || !can_share(targets.at) ||
      targets.options.derivative != 0 || outside == Outside::error || !recipe.is_local() ||
      !grid.is_strict() || grid.reordered || grid.size < 2 || grid.size > most_knots) {
    return false;
  }
  const core::Row<X> row(targets.at, 0);
  for (Index j = 0; j < row.size(); ++j) {
    const X q = row[j];
    if (math::is_missing(q) || (j > 0 && q < row[j - 1])) return false;
    if (outside != Outside::missing && math::is_outside(q, grid.x[0], grid.x[grid.size - 1])) {
      return false;
    }
  }
  return row.size() > 0;
}

}  // namespace

template <class X, class T>
Path choose_path(const Samples& samples, const Grid<X, T>& grid, const Recipe<T>& recipe,
                 const Targets& targets) {
  const Layout& out = targets.out.layout();
  if (out.count() < 2) return Path::rows;
  const bool is_strided = out.stride() != 1;
  if ((samples.y.layout().stride() != 1) == is_strided &&
      suits_grid_targets(samples, grid, recipe, targets)) {
    return is_strided ? Path::across_series : Path::grid_rows;
  }
  return is_strided ? Path::transposed_tiles : Path::rows;
}

template <class T>
Shortcuts choose_shortcuts(const Recipe<T>& recipe, const Targets& targets, Index grid_size,
                           const Threads& threads) {
  const Layout& out = targets.out.layout();
  const bool is_large = core::total_of(out) * Index{sizeof(T)} > large_output_bytes;
  return {
      .shared_search = grid_size > 0 && can_share(targets.at),
      .short_rows = out.count() > 1 && targets.options.derivative == 0 && !recipe.rules.has_lists(),
      .large_output = is_large,
      .non_temporal = is_large && non_temporal_pays(threads)};
}

template <class X, class T>
bool are_scattered(const Curve<X, T>& curve, const core::Row<X>& targets) {
  if (curve.size < 8 * Bins<X, T>::knots_per_bin) return false;
  constexpr Index looked_at = 64;
  X first[looked_at];
  const Index count = std::min(looked_at, targets.size());
  targets.copy(0, count, first);
  Index jumps = 0;
  Index before = 0;
  for_cells(first, count, Bins<X, T>::bins_of(curve),
            [&](Index /*j*/, Index bin) { jumps += std::exchange(before, bin) != bin ? 1 : 0; });
  return jumps > looked_at / 4;
}

template Shortcuts choose_shortcuts(const Recipe<float>&, const Targets&, Index, const Threads&);
template Shortcuts choose_shortcuts(const Recipe<double>&, const Targets&, Index, const Threads&);
#define RS_INSTANTIATE(X, T)                                                                      \
  template Path choose_path(const Samples&, const Grid<X, T>&, const Recipe<T>&, const Targets&); \
  template bool are_scattered(const Curve<X, T>&, const core::Row<X>&);
RS_FOR_HOST_TYPES(RS_INSTANTIATE)
#undef RS_INSTANTIATE

}  // namespace ratspline::cpu
