// The checked options for totals and means. Everything here throws InvalidArgument.
#pragma once

#include "axis/cells.hpp"

namespace ratspline::api::totals {

/// What the shapes and bounds ask of the rate.
struct Limits {
  bool keeps_sign = false;
  double min = -math::infinity<double>;  ///< Rounded to the precision of y.
  double max = math::infinity<double>;
};

Limits limits_of(const Constraints& constraints, Values values, Type y_type);

struct Rules {
  Rules(const Samples& samples, const FitOptions& given);

  bool totals() const { return options.values == Values::totals; }

  FitOptions options;  ///< With the default shape where the caller had none.
  Limits limits;
  axis::Spacing spacing;
};

void check_options(const EvaluateOptions& options, Values values);

}  // namespace ratspline::api::totals
