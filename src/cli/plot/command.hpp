// The `plot` subcommand.
#pragma once

#include <optional>
#include <string>

#include "cli/commands.hpp"
#include "plot/ticks.hpp"

namespace ratspline::cli {

/// What a plot needs to know beside the batch.
struct PlotSetting {
  std::string x_label{};
  std::optional<plot::Clock> clock{};  ///< Where x is a time.
  std::optional<long double> from{};   ///< The part of x to show.
  std::optional<long double> to{};
  Index series = 0;  ///< In the file; the batch may hold only the first.
};

/// Draws the first Request::panels series, and returns the exit status.
[[nodiscard]] int run_plot(const Request& request, const Job& job, const PlotSetting& setting,
                           Summary& summary);

/// The same for a text file's batch, which says all that is needed.
[[nodiscard]] int run_plot(const Request& request, const Job& job, Summary& summary);

}  // namespace ratspline::cli
