// The cubic smoothing spline at its samples: the f that minimises
//
//     sum of w[i] (y[i] - f(x[i]))^2  +  (span / 2 pi)^4 * integral of f''^2
//
// where w[i] is the mean spacing of the samples around x[i]. The sum then stands for an integral,
// so a wave as long as the span is damped by half however dense the samples are.
//
// The usual banded equations divide by the widths, and lose every digit where samples nearly
// coincide. Here two sweeps carry what the samples on either side say of the value and the slope
// at each knot (a two-filter smoother in information form), and divide by no width. This file
// computes the sweeps' coefficients, which do not depend on y; math/sweep.hpp applies them.
#pragma once

#include <ratspline/views.hpp>
#include <span>
#include <vector>

#include "math/sweep_step.hpp"

namespace ratspline::clean {

class Smoother {
 public:
  /// Does all that does not depend on y, unless the last call had the same arguments. Widths are
  /// above 0. An infinite one is a gap, which nothing crosses.
  void factorise(std::span<const double> widths, double span);

  /// The number of samples less the trace of the smoother's matrix.
  double residual_freedom() const { return freedom_; }

  struct Stretch {
    Index begin;
    Index size;
  };

  /// The stretches between gaps that smoothing changes, and a step for each sample.
  const std::vector<Stretch>& stretches() const { return stretches_; }
  const math::SweepStep<math::BothSweeps>* steps() const { return steps_.data(); }

 private:
  using Pair = math::BothSweeps;
  using Step = math::SweepStep<Pair>;

  /// What a pass leaves at a step for the loop that joins the two sweeps.
  struct Swept {
    Pair first, second;
  };

  void weigh(const Stretch& stretch);
  void factorise(const Stretch& stretch);

  std::vector<double> widths_;
  double span_ = 0;
  std::vector<Stretch> stretches_;
  std::vector<double> reduced_;  ///< A stretch's widths, in units of span / 2 pi.
  std::vector<double> weights_;
  std::vector<Step> steps_;
  std::vector<Swept> swept_;
  double freedom_ = 0;
};

}  // namespace ratspline::clean
