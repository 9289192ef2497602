// Resamples a long series a window at a time, where it would otherwise be copied or fitted whole:
// one with holes or gaps, or whose samples are strided or run backwards.
#pragma once

#include <limits>

#include "cpu/row.hpp"

namespace ratspline::cpu {

/// A window's knots. Cleaned and fitted, they take up to 48 bytes each, and 25 MB in all.
inline constexpr Index window_size = Index{1} << 19;

/// The most samples of a series that are copied whole. Windows need a fit in which each piece
/// follows from the four samples around it.
template <class T>
Index longest_copy(const Recipe<T>& recipe) {
  const math::Rules<T>& rules = recipe.rules;
  const bool is_local = rules.local && !rules.slopes_ready() && !rules.has_lists() &&
                        !recipe.repair && recipe.candidates.empty();
  if (!is_local) return std::numeric_limits<Index>::max();
  // With gaps or lines a series is also fitted whole, which takes three times the memory.
  const bool is_fitted = rules.max_gap < math::infinity<double> || rules.shapes.has_lines();
  return is_fitted ? window_size : 2 * window_size;
}

/// Returns false, perhaps with some results written, if the series must be taken whole after all:
/// if x is in no order, or there is anything to report.
template <class X, class T>
bool resample_in_windows(const Samples& samples, Index series, const Recipe<T>& recipe,
                         const Targets& targets, const RowEvaluator<X, T>& evaluator,
                         Destination<T> out, const Threads& threads);

}  // namespace ratspline::cpu
