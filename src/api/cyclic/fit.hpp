// Fits unrolled series, and keeps one period of each.
#pragma once

#include "api/cyclic/unroll.hpp"
#include "api/fitted.hpp"

namespace ratspline::api::cyclic {

/// `on_one_grid` if all rows have the same x.
template <class X>
std::shared_ptr<detail::Fitted> fit_unrolled(const Unrolled<X>& rows, bool on_one_grid,
                                             const Rules& rules, const Execution& execution);

}  // namespace ratspline::api::cyclic
