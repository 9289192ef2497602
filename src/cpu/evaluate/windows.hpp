// Resamples a long series a window at a time, where it would otherwise be copied or fitted whole:
// one with holes or gaps, or whose samples are strided or run backwards.
#pragma once

#include "cpu/evaluate/row.hpp"

namespace ratspline::cpu {

/// Returns false, perhaps with some results written, if the series must be taken whole after all:
/// if x is in no order, or there is anything to report.
template <class X, class T>
bool resample_in_windows(const Samples& samples, Index series, const Recipe<T>& recipe,
                         const Targets& targets, const RowEvaluator<X, T>& evaluator,
                         Destination<T> out, const Threads& threads);

}  // namespace ratspline::cpu
