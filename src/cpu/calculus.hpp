// Integrals and crossings of one stored series.
#pragma once

#include <vector>

#include "cpu/cpu.hpp"

namespace ratspline::cpu {

/// NaN where the curve is missing anywhere between a and b.
template <class X, class T>
double integrate(const math::Stored<X, T>& series, const Recipe<T>& recipe, X a, X b);

template <class X, class T>
std::vector<Crossing> solve(const math::Stored<X, T>& series, const Recipe<T>& recipe, T level);

/// The x of a position in an interval, and the curve's value there.
template <class X, class T>
std::pair<X, T> point_at(const math::Stored<X, T>& series, const Recipe<T>& recipe, Index interval,
                         const math::Position<double>& at);

}  // namespace ratspline::cpu
