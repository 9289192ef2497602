// The layer for totals and means. The curve is a rate whose integral over each sample's interval is
// the sample. Each interval has a piece of its own running total, which starts from 0.
#pragma once

#include "api/layer.hpp"

namespace ratspline::api::totals {

std::shared_ptr<const Layer> fit(const Samples& samples, const FitOptions& options,
                                 const Execution& execution, Report& report);

void resample(const Samples& samples, const FitOptions& options, const core::Targets& targets,
              const Execution& execution, Report& report);

}  // namespace ratspline::api::totals
