// Plain long double evaluation from the textbook form P / Q. It shares no formula with the other
// back ends, and clamps nothing between the samples.
#pragma once

#include <optional>
#include <ratspline/options.hpp>
#include <ratspline/results.hpp>
#include <vector>

#include "reference/forms.hpp"

namespace ratspline::reference {

struct Result {
  Real value;
  Real scale;  ///< What the rounding of another back end's result is measured against.
};

class Curve {
 public:
  /// `chords` marks the intervals that are straight by definition. The constant bounds of `options`
  /// have been rounded to the results' precision.
  Curve(const SeriesFit& fit, const std::vector<bool>& chords, const FitOptions& options);

  /// NaN gives NaN.
  Result at(Real q, const EvaluateOptions& options) const;

  Real integral(Real a, Real b) const;

 private:
  bool joined(std::ptrdiff_t interval) const;
  Result beyond(Real q, const EvaluateOptions& options) const;

  std::vector<Real> x_;
  std::vector<Real> y_;
  std::vector<Real> slopes_;
  std::vector<std::optional<Piece>> pieces_;  // Empty across a gap.
  Constraints constraints_;
  Real x_unit_;
};

}  // namespace ratspline::reference
