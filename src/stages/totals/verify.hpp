// Goes through a batch's pieces, to list them or to prove their bounds.
#pragma once

#include "stages/totals/batch.hpp"

namespace ratspline::stages::totals {

/// Of a series whose status is ok.
SeriesFit describe(const IntervalBatch& batch, Index series);

Verification verify(const IntervalBatch& batch, const Report& report,
                    const Constraints& constraints, const Execution& execution);

}  // namespace ratspline::stages::totals
