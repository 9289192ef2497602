// Words a failed series in the terms of its file.
#pragma once

#include <ratspline/results.hpp>
#include <string>

#include "formats/batch.hpp"

namespace ratspline::cli {

/// Names the file, series, lines, x, value and cause. The problem's series is one of the batch.
[[nodiscard]] std::string describe(const formats::Batch& batch, const Problem& problem);

}  // namespace ratspline::cli
