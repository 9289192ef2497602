#include "core/threads.hpp"

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>

namespace ratspline::core {

int available_threads() {
  const auto allowed =
      tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
  return std::min(tbb::this_task_arena::max_concurrency(), static_cast<int>(allowed));
}

int Threads::count() const {
  if (limit_ == 1) return 1;
  return limit_ == 0 ? available_threads() : std::min(limit_, available_threads());
}

void Threads::spread(Index count, Index grain, const void* body,
                     void (*call)(const void*, Index, Index)) const {
  const auto loop = [&] {
    // A thread that waits for an inner loop must not start on another series meanwhile: each would
    // hold a series' worth of memory.
    tbb::this_task_arena::isolate([&] {
      tbb::parallel_for(
          tbb::blocked_range<Index>(0, count, grain),
          [&](const tbb::blocked_range<Index>& part) { call(body, part.begin(), part.end()); });
    });
  };
  if (limit_ == 0 || limit_ >= tbb::this_task_arena::max_concurrency()) return loop();
  tbb::task_arena(limit_).execute(loop);
}

}  // namespace ratspline::core
