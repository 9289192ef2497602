#include "stages/fit.hpp"

#include <algorithm>

#include "core/message.hpp"
#include "core/rows.hpp"
#include "cuda/backend.hpp"
#include "stages/owned_rows.hpp"
#include "stages/pieces.hpp"

namespace ratspline::stages {
namespace {

static_assert(core::list_padding >= cpu::padding);

template <class X, class T>
void drop_halo(cpu::FittedBatch<X, T>& batch, Index halo) {
  const bool has_grid = batch.grid_size > 0;
  if (has_grid) {
    std::copy(batch.x.data() + halo, batch.x.data() + batch.grid_size, batch.x.data());
    batch.grid_size -= 2 * halo;
  }
  for (math::Extent& extent : batch.extents) {
    if (extent.size == 0) continue;
    extent = {extent.begin + halo, has_grid ? 0 : extent.x_begin + halo, extent.size - 2 * halo};
    for (T* fitted : batch.fields.fitted) {
      if (fitted != nullptr) fitted[extent.begin + extent.size - 1] = math::missing<T>;
    }
  }
}

class FitStage final : public PointStage {
 public:
  FitStage(core::Job job, Index halo) : job_(std::move(job)), halo_(halo) {}

  std::unique_ptr<const PointCurves> fit_points(const Samples& samples,
                                                const Execution& execution) const override {
    std::unique_ptr<Pieces> pieces = fit_whole(samples, execution);
    if (halo_ == 0) return pieces;
    if (pieces->report.less_smooth_knots > 0) discount_halo(samples, execution, *pieces);
    std::visit([&](auto& model) { drop_halo(model.batch, halo_); }, pieces->stored);
    return pieces;
  }

  Report resample(const Samples& samples, const core::Targets& targets,
                  const Execution& execution) const override {
    if (halo_ > 0) return Stage::resample(samples, targets, execution);
    return fit_and_evaluate(job_, samples, targets, execution);
  }

 private:
  std::unique_ptr<Pieces> fit_whole(const Samples& samples, const Execution& execution) const {
    auto pieces = std::make_unique<Pieces>(job_, samples.x.type(), samples.y.type());
    pieces->report = fresh_report(samples);
    pieces->knots = core::total_of(samples.y.layout());
    core::Reporter reporter(pieces->report);
    std::visit(
        [&](auto& model) {
          cpu::fit(samples, 0, pieces->size(), model.recipe, core::Threads(execution), model.batch,
                   reporter);
        },
        pieces->stored);
    return pieces;
  }

  /// Leaves the halo's knots out of the count of less smooth ones. It repeats the series, so it has
  /// as many of them as the first 2 halo + 1 knots have on their own.
  void discount_halo(const Samples& samples, const Execution& execution, Pieces& pieces) const {
    const OwnedSamples heads(samples, {0, pieces.size(), 0, 2 * halo_ + 1});
    const std::unique_ptr<Pieces> alone = fit_whole(heads.samples(), execution);
    const auto outcomes = [](auto& model) { return &model.batch.outcomes; };
    std::vector<math::Outcome>& own = *std::visit(outcomes, pieces.stored);
    for (Index k = 0; k < std::ssize(own); ++k) {
      if (pieces.report.status[k] != Status::ok) continue;
      const Index extra = (*std::visit(outcomes, alone->stored))[k].less_smooth_knots;
      own[k].less_smooth_knots -= extra;
      pieces.report.less_smooth_knots -= extra;
    }
  }

  core::Job job_;
  Index halo_;
};

}  // namespace

NextStage fit_stage(const core::Job& job, Index halo) {
  return std::make_unique<FitStage>(job, halo);
}

Report fit_and_evaluate(const core::Job& job, const Samples& samples, const core::Targets& targets,
                        const Execution& execution) {
  if (execution.backend == Backend::reference) {
    return FitStage(job, 0).Stage::resample(samples, targets, execution);
  }
  Report report = fresh_report(samples);
  core::with_types(samples.x.type(), samples.y.type(), [&]<class X, class T>() {
    const core::OwnedRecipe<T> recipe(job.options, job.x_type, job.slopes_given);
    core::Reporter reporter(report);
    if (cuda::use_gpu(execution, {core::total_of(samples.y.layout()), &targets})) {
      report.backend = Backend::cuda;
      cuda::resample<X>(samples, recipe, targets, execution, reporter);
    } else {
      cpu::resample<X>(samples, recipe, targets, core::Threads(execution), reporter);
    }
  });
  return report;
}

void check_lists(const core::Job& job, const Samples& samples) {
  if (job.options.parameters.empty()) return;
  const core::OwnedRecipe<double> recipe(job.options, job.x_type, job.slopes_given);
  if (!recipe.rules.has_lists()) return;
  std::vector<Index> knots(samples.y.layout().count());
  core::with_types(job.x_type, job.y_type, [&]<class X, class T>() {
    cpu::count_knots<X>(samples, core::OwnedRecipe<T>(job.options, job.x_type, job.slopes_given),
                        knots);
  });
  for (int k = 0; k < math::max_parameters; ++k) {
    const Index size = recipe.list_sizes[k];
    for (std::size_t series = 0; size >= 0 && series < knots.size(); ++series) {
      if (knots[series] == 0 || knots[series] - 1 == size) continue;
      core::refuse("parameter ", core::abouts()[recipe.scheme].parameters[k].name, " has ", size,
                   " values, but series ", series, " has ", knots[series] - 1,
                   " intervals; give one value, or one for each interval");
    }
  }
}

}  // namespace ratspline::stages
