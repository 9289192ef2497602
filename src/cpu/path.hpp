// Chooses among the paths of core/paths.hpp, which all give the same bits. The job and its layouts
// decide once a call; the rest depends on each series. Whether a block of targets lies in sorted
// runs shows only while it is located, in evaluate/locate.cpp.
#pragma once

#include <algorithm>
#include <limits>

#include "core/paths.hpp"
#include "core/rows.hpp"
#include "cpu/cpu.hpp"
#include "cpu/curve.hpp"
#include "cpu/grid.hpp"

namespace ratspline::cpu {

using core::Path;

// Once a call.

/// How the call goes through its series: `across_series`, `grid_rows`, `transposed_tiles` or
/// `rows`. A stored batch has no samples, and so no grid.
template <class X, class T>
Path choose_path(const Samples& samples, const Grid<X, T>& grid, const Recipe<T>& recipe,
                 const Targets& targets);

/// What the call allows its series, on any of those paths.
struct Shortcuts {
  bool shared_search = false;  ///< Series on the grid share one search for their targets.
  bool short_rows = false;     ///< Rows of few targets may be batched.
  bool large_output = false;   ///< The output would push the inputs out of the last-level cache.
  bool non_temporal = false;   ///< Its rows are written with non-temporal stores.
};

template <class T>
Shortcuts choose_shortcuts(const Recipe<T>& recipe, const Targets& targets, Index grid_size,
                           const Threads& threads);

/// The knots of a window. Cleaned and fitted, they take up to 48 bytes each, and 25 MB in all.
inline constexpr Index window_size = Index{1} << 19;

/// A series with more samples takes Path::windows, unless it can be used where it lies.
template <class T>
Index longest_copy(const Recipe<T>& recipe) {
  if (!recipe.is_local()) return std::numeric_limits<Index>::max();
  // With gaps or lines a series is also fitted whole, which takes three times the memory.
  const math::Rules<T>& rules = recipe.rules;
  const bool is_fitted = rules.max_gap < math::infinity<double> || rules.shapes.has_lines();
  return is_fitted ? window_size : 2 * window_size;
}

/// Whether series without holes take Path::grouped_smoothing.
template <class X, class T>
bool smooths_in_groups(const Recipe<T>& recipe, const Grid<X, T>& grid) {
  // A group of longer series would not fit in the last-level cache.
  constexpr Index most_knots = 16384;
  return recipe.smooth && recipe.smooth->span && grid.is_strict() && !grid.reordered &&
         grid.size > 2 && grid.size <= most_knots;
}

// For each series.

/// Whether a series with these spreads can take Path::fused_fit, which checks no sample. True
/// implies that math::samples_fault() would find nothing.
template <class T>
bool can_fuse(Index size, const Spread& x, const Spread& y, const math::Rules<T>& rules) {
  const math::Shapes<T>& shapes = rules.shapes;
  if (!rules.is_local() || shapes.has_lines()) return false;
  if (size < 2 || !x.rises() || !y.complete || x.most_step > rules.max_gap) return false;
  const double least_h = x.least_step * rules.x_unit;
  const double most_h = x.most_step * rules.x_unit;
  const double steepest = std::max(-y.least_step, y.most_step) / least_h;
  return y.least >= shapes.min && y.most <= shapes.max &&
         std::max(-y.least, y.most) <= math::largest_sample<T> &&
         (shapes.direction <= 0 || y.least_step >= 0) &&
         (shapes.direction >= 0 || y.most_step <= 0) && least_h >= 2 * math::tiny<T> &&
         most_h <= rules.largest / 2 && steepest * std::max(most_h, 1.0) <= rules.largest / 2;
}

/// Whether Path::patched_holes pays. A hole changes four intervals, so with more than one in 32
/// samples too many results would be computed twice.
inline bool has_few_holes(Index holes, Index samples) { return holes <= samples / 32; }

/// The targets in one batch of short rows. 256 keeps its 20 scratch arrays in L1.
inline constexpr Index short_rows_capacity = 256;

/// A row with more targets is split between threads.
inline constexpr Index longest_serial_row = 2 * task_size;

/// Whether the series is too long for L2, and its first targets jump about in it.
template <class X, class T>
bool are_scattered(const Curve<X, T>& curve, const core::Row<X>& targets);

/// How a series' targets are divided: `batched_short_rows`, `binned_targets` or `blocks`.
template <class X, class T>
Path choose_row_path(const Shortcuts& allowed, const Curve<X, T>& curve,
                     const core::Row<X>& targets) {
  if (allowed.shared_search && curve.on_grid) return Path::blocks;
  const Index count = targets.size();
  // With more than two targets to a knot, it is quicker to fit each interval once.
  if (allowed.short_rows && !curve.is_fitted() && curve.size > 2 && count > 0 &&
      count <= std::min(2 * curve.size, short_rows_capacity / 2)) {
    return Path::batched_short_rows;
  }
  return count > longest_serial_row && are_scattered(curve, targets) ? Path::binned_targets
                                                                     : Path::blocks;
}

}  // namespace ratspline::cpu
