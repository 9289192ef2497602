// No time counts until its output has passed one of these. Each returns what is wrong, or nothing.
#pragma once

#include <string>

#include "bench/workloads.hpp"

namespace ratspline::bench {

/// For the peers, whose slopes differ from ours: no result is far from its two samples,
/// and on the whole they lie near the chords.
std::string check_peer(const Workload& workload, const Array<double>& out);

/// Compares some 100,000 results, spread over the batch, with the reference.
template <class T>
std::string check_ours(const Workload& workload, const Array<T>& y, const FitOptions& options,
                       const Array<T>& out);

}  // namespace ratspline::bench
