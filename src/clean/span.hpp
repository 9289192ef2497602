// Chooses a smoother's span by generalised cross-validation (Craven and Wahba, 1979).
#pragma once

#include <functional>

#include "clean/smoother.hpp"

namespace ratspline::clean {

/// `apply` sweeps the samples with the smoother's current factorisation, and gives their changes.
/// Returns NaN where the samples are best left alone.
double choose_span(Smoother& smoother, std::span<const double> widths,
                   const std::function<const double*()>& apply);

}  // namespace ratspline::clean
