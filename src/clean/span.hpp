// Chooses a smoother's span by generalised cross-validation (Craven and Wahba, 1979).
#pragma once

#include <functional>

#include "clean/smoother.hpp"

namespace ratspline::clean {

/// The arguments are those of the smoother's own calls; `changes` is scratch space. Returns NaN
/// where the samples are best left alone. Calls `poll`, which may throw, before each trial.
double choose_span(Smoother& smoother, std::span<const double> widths, const double* y,
                   double* changes, const std::function<void()>& poll);

}  // namespace ratspline::clean
