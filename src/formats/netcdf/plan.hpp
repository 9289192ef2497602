// The NetCDF file that `resample` or `fill` writes, and where each of its variables comes from.
#pragma once

#include "formats/netcdf/series.hpp"

namespace ratspline::formats::netcdf {

enum class Action : std::uint8_t {
  copy,
  targets,  ///< The new axis.
  bounds,   ///< Its intervals, for totals and means.
  fit,      ///< With the request's options.
  follow,   ///< Another coordinate along the axis, which the request's shapes are not meant for.
};

/// How one variable of the output is made.
struct Step {
  Action action = Action::copy;
  Column column{};        ///< In the source.
  Type type = Type::f64;  ///< The precision of the fit.
  Slabs slabs{};          ///< Of the source's variable.
  bool same_encoding = false;
};

struct OutputPlan {
  Schema schema{};
  std::vector<Step> steps{};  ///< One per variable of the schema.
};

[[nodiscard]] OutputPlan plan_resample(const FileRequest& request, const Source& source,
                                       const Positions& targets);

[[nodiscard]] OutputPlan plan_fill(const FileRequest& request, const Source& source);

}  // namespace ratspline::formats::netcdf
