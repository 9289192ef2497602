// Totals, means, directions and periods. A layer turns such samples into plain curves for the back
// ends, and turns their results back.
#pragma once

#include "api/fitted.hpp"

namespace ratspline::api {

/// What a Spline of such samples does in place of its own calls. The views have been checked.
class Layer {
 public:
  Layer() = default;
  Layer(const Layer&) = delete;
  Layer& operator=(const Layer&) = delete;
  virtual ~Layer() = default;

  /// The caller's options, with the default shape where they had none.
  virtual const FitOptions& options() const = 0;

  virtual SeriesFit series(Index index) const = 0;

  /// `report` is the fit's, and takes the problems that the targets add.
  virtual void evaluate(const core::Targets& targets, const Execution& execution,
                        Report& report) const = 0;

  /// The verdict of a failed series is left to the caller.
  virtual Verification check(const Constraints& constraints, const Execution& execution) const = 0;

  virtual Validation validate(const View& targets, const View& results,
                              const EvaluateOptions& options, const Execution& execution) const = 0;

  virtual std::vector<double> integrate(Coordinate a, Coordinate b,
                                        const Execution& execution) const = 0;

  virtual std::vector<std::vector<Crossing>> solve(double level,
                                                   const Execution& execution) const = 0;
};

/// Whether the options ask for a layer. Refuses those that no layer takes.
bool needs_layer(const Samples& samples, const FitOptions& options);

/// `report` has a status for each series.
std::shared_ptr<const Layer> fit_layer(const Samples& samples, const FitOptions& options,
                                       const Execution& execution, Report& report);

void resample_layer(const Samples& samples, const FitOptions& options, const core::Targets& targets,
                    const Execution& execution, Report& report);

/// The back end beneath a layer. A layer works on the host in small chunks, which do not pay for
/// the trip to a GPU unless it is asked for. Throws CudaError if it is and there is none.
Execution beneath_layer(Execution execution);

/// "totals" or "means".
const char* name_of(Values values);

}  // namespace ratspline::api
