// The pieces that a fit stores, and what each back end does with them.
#pragma once

#include "core/job.hpp"
#include "stages/point_curves.hpp"

namespace ratspline::stages {

/// A stage that chooses its own pieces may write them here too.
class Pieces final : public PointCurves {
 public:
  /// Has no series yet. `x_type` and `y_type` are those of the arrays to come.
  Pieces(const core::Job& job, Type x_type, Type y_type);

  SeriesFit series(Index index) const override;
  void evaluate(const core::Targets& targets, const Execution& execution,
                Report& found) const override;
  Verification check(const Constraints& constraints, const Execution& execution) const override;
  const cpu::AnyModel* model() const override { return &stored; }
  std::optional<math::Range<axis::Exact>> ends(Index series) const override;
  Reference reference(Index series) const override;
  double integral(Index series, axis::Exact a, axis::Exact b, Backend backend) const override;
  std::vector<Crossing> crossings(Index series, double level) const override;

  cpu::AnyModel stored;
};

}  // namespace ratspline::stages
