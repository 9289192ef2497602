// Runs a fitted batch through the reference back end. The arguments have been checked.
#pragma once

#include <atomic>
#include <mutex>

#include "api/fitted.hpp"
#include "reference/reference.hpp"

namespace ratspline::api {

/// Finds the result that lies furthest from the reference. Many threads may add to it.
class Comparison {
 public:
  explicit Comparison(Type precision) : precision_(precision) {}

  void add(Index series, Index target, double result, const reference::Result& exact);
  const Validation& worst() const { return worst_; }

 private:
  Type precision_;
  Validation worst_{.tolerance = 64};
  std::atomic<double> largest_ = 0;
  std::mutex mutex_;
};

reference::Curve reference_curve(const Spline& spline, Index series);

void reference_evaluate(const Spline& spline, const core::Targets& targets,
                        const core::Threads& threads, core::Reporter& reporter);

Validation reference_validate(const Spline& spline, const View& targets, const View& results,
                              const EvaluateOptions& options, const core::Threads& threads);

}  // namespace ratspline::api
