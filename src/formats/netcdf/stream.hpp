// One variable from file to file, a slab at a time.
#pragma once

#include <filesystem>
#include <memory>

#include "formats/netcdf/plan.hpp"
#include "formats/progress.hpp"
#include "formats/results.hpp"
#include "formats/targets.hpp"
#include "formats/timings.hpp"

namespace ratspline::formats::netcdf {

/// What all variables of an output share.
struct StreamContext {
  const FileRequest& request;
  const Source& source;
  const FitOptions& fit;
  const Targets* targets;         ///< Null for results at the samples.
  std::filesystem::path scratch;  ///< A folder for temporary files.
  File& output;
  Timings& timings;
  Progress& progress;    ///< Counts all values written.
  Index new_values = 0;  ///< Counts those that were resampled or filled as the request asks.
};

/// For a variable of the output whose action is `fit` or `follow`.
[[nodiscard]] std::unique_ptr<BlockStream> stream_variable(StreamContext& context, const Step& step,
                                                           std::size_t variable);

}  // namespace ratspline::formats::netcdf
