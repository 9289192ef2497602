// Smooths and repairs the samples of one series.
#pragma once

#include <vector>

#include "cpu/cpu.hpp"
#include "cpu/curve.hpp"

namespace ratspline::cpu {

/// The widths that clean::Smoother takes. One that the fit will refuse counts as a gap.
template <class X, class T>
void smoothing_widths(const Curve<X, T>& curve, const math::Rules<T>& rules,
                      std::vector<double>& out);

/// Writes the samples to `out`, which may be where they are, smoothed if the recipe says so. After
/// a fault `out` holds the sample that it names.
template <class X, class T>
math::Fault check_and_smooth(const Curve<X, T>& curve, Index series, const Recipe<T>& recipe,
                             const Threads& threads, T* out, Reporter& reporter);

/// Repairs checked samples in place. `spread` describes them, and is kept up to date.
template <class X, class T>
math::Fault repair(const X* x, T* y, Index size, const math::Rules<T>& rules, Spread& spread,
                   Reporter& reporter);

}  // namespace ratspline::cpu
