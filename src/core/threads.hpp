// Parallel loops.
#pragma once

#include <ratspline/errors.hpp>
#include <ratspline/options.hpp>
#include <ratspline/views.hpp>

namespace ratspline::core {

/// About as many samples and targets as take 20 microseconds, which pays for handing out a task.
inline constexpr Index task_size = 16384;

int available_threads();

class Threads {
 public:
  /// At most `limit` threads; 0 for all.
  explicit Threads(int limit) : limit_(limit) {}
  explicit Threads(const Execution& execution) : limit_(execution.threads), stop_(execution.stop) {}

  /// How many may work at once.
  int count() const;

  /// Every loop over series or blocks calls this.
  void throw_if_stopped() const {
    if (stop_ != nullptr && stop_->load(std::memory_order_relaxed)) throw Stopped();
  }

  /// Calls body(begin, end) on parts of [0, count) that are about `grain` long or longer. The body
  /// may run loops of its own.
  template <class Body>
  void for_parts(Index count, Index grain, const Body& body) const {
    if (limit_ == 1 || count <= grain) {
      if (count > 0) body(Index{0}, count);
      return;
    }
    spread(count, grain, &body, [](const void* erased, Index begin, Index end) {
      (*static_cast<const Body*>(erased))(begin, end);
    });
  }

  /// The same, over `count` series that have `work` samples and targets between them.
  template <class Body>
  void for_series(Index count, Index work, const Body& body) const {
    const Index each = count > 0 ? work / count + 32 : 1;
    for_parts(count, task_size / each + 1, body);
  }

 private:
  void spread(Index count, Index grain, const void* body,
              void (*call)(const void*, Index, Index)) const;

  int limit_;
  const std::atomic<bool>* stop_ = nullptr;
};

}  // namespace ratspline::core
