// The subcommands, on series in memory. Each returns the exit status, 0 or 1, or throws.
#pragma once

#include <functional>
#include <optional>
#include <ratspline/results.hpp>
#include <string>

#include "cli/request.hpp"
#include "cli/summary.hpp"
#include "cli/targets.hpp"
#include "io/batch.hpp"

namespace ratspline::cli {

/// Series from any kind of file, and how to fit them.
struct Job {
  io::Batch batch{};
  FitOptions options{};  ///< Request::fit, with x_unit and max_gap set for this batch.
};

/// Names the file, series, lines, x, value and cause. The problem's series is one of the batch.
[[nodiscard]] std::string describe(const io::Batch& batch, const Problem& problem);

/// Writes the values at the targets as text.
[[nodiscard]] int run_resample(const Request& request, const Job& job, const TargetPlan& plan,
                               Summary& summary);

/// Gives the jobs of a large input one by one, then nothing.
using NextJob = std::function<std::optional<Job>()>;

/// Runs `fit` or `verify`, with one list for the series of all jobs.
[[nodiscard]] int report_on_curves(const Request& request, const NextJob& next, Summary& summary);

/// Runs `fit`, `verify` or `plot`, as the request says.
[[nodiscard]] int run_on_curves(const Request& request, const Job& job, Summary& summary);

/// Reads the input as text, and runs any subcommand on it.
[[nodiscard]] int run_text(const Request& request, Summary& summary);

}  // namespace ratspline::cli
