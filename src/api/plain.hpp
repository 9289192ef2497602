// The two steps of fitting plain curves. The arguments have been checked.
#pragma once

#include "api/fitted.hpp"

namespace ratspline::api {

/// Checks the options, and has no series yet. Throws InvalidArgument.
std::shared_ptr<detail::Fitted> unfitted(const Samples& samples, const FitOptions& options);

void fit_plain(const Samples& samples, const Execution& execution, detail::Fitted& fitted);

}  // namespace ratspline::api
