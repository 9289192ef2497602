// The largest text that is read.
#pragma once

#include <cstddef>

namespace ratspline::formats {

inline constexpr std::size_t max_line_bytes = 16 << 20;
inline constexpr std::size_t max_columns = 100'000;

}  // namespace ratspline::formats
