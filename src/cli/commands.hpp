// The subcommands, on series in memory. Each returns the exit status, 0 or 1, or throws.
#pragma once

#include <functional>
#include <optional>
#include <ratspline/results.hpp>
#include <string>

#include "cli/request.hpp"
#include "cli/summary.hpp"
#include "formats/batch.hpp"
#include "formats/group_targets.hpp"
#include "formats/text/output.hpp"

namespace ratspline::cli {

using formats::Exact, formats::GroupTargets, formats::Interval, formats::Targets;
using formats::max_targets, formats::max_text_values, formats::target_word;

/// Series from any kind of file, and how to fit them.
struct Job {
  formats::Batch batch{};
  FitOptions options{};  ///< Request::fit, with x_unit and the lengths set for this batch.
};

/// Names the file, series, lines, x, value and cause. The problem's series is one of the batch.
[[nodiscard]] std::string describe(const formats::Batch& batch, const Problem& problem);

/// Writes the values at the targets as text.
[[nodiscard]] int run_resample(const Request& request, const Job& job, const GroupTargets& targets,
                               Summary& summary);

/// Writes values that are laid out as the job's y.
using WriteFilled = std::function<void(formats::TextOutput&, const formats::Reals&)>;

/// Fills the holes, and writes the result as text.
[[nodiscard]] int run_fill(const Request& request, const Job& job, const WriteFilled& write,
                           Summary& summary);

/// Gives the jobs of a large input one by one, then nothing.
using NextJob = std::function<std::optional<Job>()>;

/// Runs `fit` or `verify`, with one list for the series of all jobs.
[[nodiscard]] int report_on_curves(const Request& request, const NextJob& next, Summary& summary);

/// The same for one job.
[[nodiscard]] int report_on_curves(const Request& request, const Job& job, Summary& summary);

/// Reads the input as text, and runs any subcommand on it.
[[nodiscard]] int run_text(const Request& request, Summary& summary);

}  // namespace ratspline::cli
