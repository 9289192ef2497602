// Samples pass through those stages that their job has, in this order, and results pass back:
//
//     tiles -> tidy -> period -> unwrap -> log x -> fit (which smooths and repairs first)
//
// Totals and means stand for intervals, not points. Their stage chooses pieces of its own for the
// back ends, and reads the same repeated axis (math/period.hpp) in place of the period's copies.
#include "stages/pipeline.hpp"

#include "stages/fit.hpp"
#include "stages/log_x.hpp"
#include "stages/period.hpp"
#include "stages/tidy.hpp"
#include "stages/tiles.hpp"
#include "stages/totals/totals.hpp"
#include "stages/unwrap.hpp"

namespace ratspline::stages {
namespace {

/// The stages after the period's.
NextStage unwrap_and_fit(const core::Job& job, Index halo) {
  NextStage stage = fit_stage(job, halo);
  if (job.options.log_x) stage = log_x_stage(job, std::move(stage));
  if (job.options.circular) stage = unwrap_stage(job, std::move(stage));
  return stage;
}

NextStage repeat_and_fit(const core::Job& job, Index halo) {
  NextStage smoother;
  if (job.options.smooth) {
    core::Job smoothing = job;
    smoothing.options = {.constraints = {Shape::none},
                         .x_unit = job.options.x_unit,
                         .max_gap = job.options.max_gap,
                         .smooth = job.options.smooth,
                         .circular = job.options.circular};
    smoothing.slopes_given = false;
    smoother = unwrap_and_fit(smoothing, 0);
  }
  core::Job after = job;
  after.options.repair = false;
  after.options.smooth.reset();
  return period_stage(job, halo, std::move(smoother), unwrap_and_fit(after, halo));
}

}  // namespace

std::unique_ptr<const Stage> pipeline(const core::Job& job, const Samples& samples, Keep keep) {
  const FitOptions& options = job.options;
  if (options.values != Values::instant) return totals::stage(job);
  const Index halo = options.period ? period_halo(job) : 0;
  check_lists(job, samples);
  NextStage stage = options.period ? repeat_and_fit(job, halo) : unwrap_and_fit(job, 0);
  const bool sweeps = options.period || options.circular;
  if (sweeps) stage = tidy_stage(job, std::move(stage));
  // The logarithms of an x for each series would be as large as the batch. A stored batch is that
  // large anyway, and in one piece it can go to a GPU.
  const bool copies_x = options.log_x && keep == Keep::nothing && samples.x.layout().count() > 1;
  if (!sweeps && !copies_x) return stage;
  // A batch without series has no tile to find fault with the options.
  [[maybe_unused]] const core::OwnedRecipe<double> checked(options, job.x_type, job.slopes_given);
  return tile_stage(2 * halo, std::move(stage));
}

Report resample(const core::Job& job, const Samples& samples, const core::Targets& targets,
                const Execution& execution) {
  if (job.stages != 0) {
    return pipeline(job, samples, Keep::nothing)->resample(samples, targets, execution);
  }
  // A stage on the heap, with its copy of the job, would be much of a small call's time.
  check_lists(job, samples);
  return fit_and_evaluate(job, samples, targets, execution);
}

}  // namespace ratspline::stages
