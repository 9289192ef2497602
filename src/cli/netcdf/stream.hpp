// One variable from file to file: a slab is computed while its neighbours are read and written.
#pragma once

#include "cli/summary.hpp"
#include "formats/intervals.hpp"
#include "formats/netcdf/plan.hpp"
#include "formats/progress.hpp"

namespace ratspline::cli {

namespace nc = formats::netcdf;
using formats::Targets, nc::SeriesNames, nc::SeriesReader, nc::Slab;
using nc::Action, nc::Axis, nc::Plan, nc::Source, nc::Step;

/// What all variables of a run share.
struct Run {
  const Request& request;
  const Source& source;
  FitOptions options;
  const Targets* targets;         ///< Null for `fill`.
  std::filesystem::path scratch;  ///< A folder for temporary files.
  nc::File& output;
  Summary& summary;
  formats::Progress& progress;  ///< Counts the values written.
};

/// Writes a variable of the output whose action is `fit` or `rebuild`. Returns how many values were
/// resampled or filled as the request asks.
Index stream_variable(const Run& run, const Step& step, std::size_t variable);

}  // namespace ratspline::cli
