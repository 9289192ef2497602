// Chooses a series' slope rule by rebuilding samples that are held out.
#pragma once

#include "cpu/cpu.hpp"
#include "cpu/curve.hpp"

namespace ratspline::cpu {

/// The best of the recipe's candidates. It is the recipe itself where it has none, where the series
/// is too short to tell, and where no candidate has a curve.
template <class X, class T>
const Recipe<T>& choose_slopes(const Curve<X, T>& curve, const Recipe<T>& recipe,
                               const Threads& threads);

}  // namespace ratspline::cpu
