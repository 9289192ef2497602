// How the command spells the options that src/axis names in its messages.
#pragma once

#include "axis/option_names.hpp"

namespace ratspline::formats {

inline constexpr axis::OptionNames option_names{"--step", "--points",     "--from",
                                                "--to",   "--date-order", "--utc-offset"};

}  // namespace ratspline::formats
