// The other libraries, each at its best: it keeps its workspace, walks forward over sorted targets,
// works in tiles that fit the cache, and has random targets sorted first.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "bench/workloads.hpp"

namespace ratspline::bench {

struct Peer {
  std::string name;
  /// Empty if the peer was not installed at build time.
  std::function<void(const Workload&, double* out)> run;
};

std::vector<Peer> peers();

/// The memory limit: reads the inputs once and writes the output once.
void move_memory(const Workload& workload, Array<double>& out, int threads, bool non_temporal);

}  // namespace ratspline::bench
