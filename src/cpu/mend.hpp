// Smooths and repairs the samples of one series, and reports what changed.
#pragma once

#include "cpu/cpu.hpp"
#include "cpu/curve.hpp"

namespace ratspline::cpu {

/// Writes the new samples to `out`, which may be where the curve has its own. After a fault `out`
/// holds the sample that it names.
template <class X, class T>
math::Fault mend(const Curve<X, T>& curve, Index series, const Recipe<T>& recipe,
                 const Threads& threads, T* out, Reporter& reporter);

}  // namespace ratspline::cpu
