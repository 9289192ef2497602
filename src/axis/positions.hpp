// A row of x that owns its numbers.
#pragma once

#include <cstdint>
#include <variant>
#include <vector>

namespace ratspline::axis {

/// Ticks where x has them, and doubles otherwise.
using Positions = std::variant<std::vector<double>, std::vector<std::int64_t>>;

}  // namespace ratspline::axis
