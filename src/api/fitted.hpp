// What a Spline holds.
#pragma once

#include <memory>
#include <ratspline/spline.hpp>

#include "stages/pipeline.hpp"

namespace ratspline::detail {

struct Fitted {
  Fitted(const Samples& samples, const FitOptions& options, const Execution& execution)
      : job(samples, options),
        stage(stages::pipeline(job, samples, stages::Keep::pieces)),
        curves(stage->fit(samples, execution)) {}

  core::Job job;
  std::unique_ptr<const stages::Stage> stage;
  std::unique_ptr<const stages::FittedStage> curves;
};

struct Access {
  static Spline make(std::shared_ptr<const Fitted> fitted) { return Spline(std::move(fitted)); }
  static const Fitted& of(const Spline& spline) { return *spline.fitted_; }
};

}  // namespace ratspline::detail
