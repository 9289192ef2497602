// The subcommands, on a file of any format. Each returns the exit status, 0 or 1, or throws.
#pragma once

#include "cli/request.hpp"
#include "cli/summary.hpp"
#include "formats/file_format.hpp"

namespace ratspline::cli {

[[nodiscard]] int run_resample(const Request& request, formats::Input& input, Summary& summary);
[[nodiscard]] int run_fill(const Request& request, formats::Input& input, Summary& summary);
[[nodiscard]] int run_plot(const Request& request, formats::Input& input, Summary& summary);

/// Runs `fit` or `verify`.
[[nodiscard]] int report_on_curves(const Request& request, formats::Input& input, Summary& summary);

}  // namespace ratspline::cli
