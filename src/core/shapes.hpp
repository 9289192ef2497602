// Checks the caller's constraints and turns them into the formulas' plain data.
#pragma once

#include <ratspline/options.hpp>
#include <string_view>

#include "core/words.hpp"
#include "math/rules.hpp"

namespace ratspline::core {

inline bool has_bound(const Constraints& c) { return c.min || c.max || c.above || c.below; }

/// Constant bounds are rounded to T. Throws InvalidArgument where the constraints contradict.
template <class T>
math::Shapes<T> shapes_of(const Constraints& constraints);

/// What the caller called one of the conditions of those shapes.
template <class T>
std::string_view name_of(int condition, const math::Shapes<T>& shapes,
                         const Constraints& constraints);

}  // namespace ratspline::core
