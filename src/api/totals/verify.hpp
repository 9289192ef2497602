// Goes through a batch's pieces, to list them or to prove their bounds.
#pragma once

#include "api/totals/batch.hpp"

namespace ratspline::api::totals {

/// Of a series whose status is ok.
SeriesFit describe(const Batch& batch, Index series);

Verification verify(const Batch& batch, const Report& report, const Constraints& constraints,
                    const Execution& execution);

}  // namespace ratspline::api::totals
