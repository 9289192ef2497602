// Runs a fitted batch through the reference back end. The arguments have been checked.
#pragma once

#include "api/fitted.hpp"
#include "reference/reference.hpp"

namespace ratspline::api {

reference::Curve reference_curve(const Spline& spline, Index series);

void reference_evaluate(const Spline& spline, const cpu::Targets& targets,
                        const cpu::Threads& threads, cpu::Reporter& reporter);

Validation reference_validate(const Spline& spline, const View& targets, const View& results,
                              const EvaluateOptions& options, const cpu::Threads& threads);

}  // namespace ratspline::api
