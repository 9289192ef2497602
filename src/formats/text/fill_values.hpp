// Spots numbers that stand for a missing value.
#pragma once

#include <string>
#include <vector>

#include "formats/batch.hpp"

namespace ratspline::formats {

/// Adds a warning for each number such as -999 that lies at the edge of a column.
void warn_of_fill_values(const Batch& batch, std::vector<std::string>& notes);

}  // namespace ratspline::formats
