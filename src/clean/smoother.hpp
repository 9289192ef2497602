// The cubic smoothing spline at its samples: the f that minimises
//
//     sum of w[i] (y[i] - f(x[i]))^2  +  (span / 2 pi)^4 * integral of f''^2
//
// where w[i] is the mean spacing of the samples around x[i]. The sum then stands for an integral,
// so a wave as long as the span is damped by half however dense the samples are.
//
// The usual banded equations divide by the widths, and lose every digit where samples nearly
// coincide. Here two sweeps carry what the samples on either side say of the value and the slope
// at each knot (a two-filter smoother in information form), and divide by no width.
#pragma once

#include <ratspline/views.hpp>
#include <span>
#include <vector>

namespace ratspline::clean {

class Smoother {
 public:
  /// Does all that does not depend on y, unless the last call had the same arguments. Widths are
  /// above 0. An infinite one is a gap, which nothing crosses.
  void plan(std::span<const double> widths, double span);

  /// Writes what smoothing adds to each sample. The largest sample is about 1 in size.
  void apply(const double* y, double* changes);

  /// The number of samples less the trace of the smoother's matrix.
  double residual_freedom() const { return freedom_; }

 private:
  /// A number of the sweep from the left, and one of its mirror image from the right. Step k of a
  /// stretch reaches its k-th knot from either end.
  using Pair = double __attribute__((vector_size(16)));

  /// The samples behind a sweep make a value f above the sample and a slope d cost
  /// a f^2 - 2 b f d + c d^2 - 2 (p f + r d). Only p and r depend on y.
  struct Step {
    Pair a, b;
    Pair carry[2][2];  ///< Takes p and r from the knot before.
  };

  /// Turns both sweeps' p and r at a knot into its change.
  struct Gain {
    double p, r;
  };

  /// What a pass leaves at a step for the loop that joins the two sweeps.
  struct Swept {
    Pair first, second;
  };

  struct Stretch {
    Index begin;
    Index size;
  };

  void weigh(const Stretch& stretch);
  void plan(const Stretch& stretch);

  std::vector<double> widths_;
  double span_ = 0;
  std::vector<Stretch> stretches_;
  std::vector<double> reduced_;  ///< A stretch's widths, in units of span / 2 pi.
  std::vector<double> weights_;
  std::vector<Step> steps_;
  std::vector<Gain> gains_;
  std::vector<Swept> swept_;
  double freedom_ = 0;
};

}  // namespace ratspline::clean
