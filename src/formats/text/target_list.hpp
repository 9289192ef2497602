// Reads a file of targets.
#pragma once

#include <string>
#include <vector>

#include "formats/text/format.hpp"
#include "formats/text/source.hpp"

namespace ratspline::formats {

/// One target per line, under an optional header; or one line of them. Of a table it takes the
/// column that `x_name` names, or else the first. Numbers come back with a decimal point. Adds to
/// the source's notes.
[[nodiscard]] std::vector<std::string> read_target_list(TextSource& source,
                                                        const TextFormat& format,
                                                        std::string_view x_name);

}  // namespace ratspline::formats
