// A batch of totals or means in the caller's views: its cells, its values and its problems.
#pragma once

#include <memory>
#include <span>

#include "core/threads.hpp"
#include "stages/totals/setup.hpp"

namespace ratspline::stages::totals {

/// Series that share their cells go together, so that they share partitions and cache lines.
inline constexpr Index group_size = 32;

/// Some consecutive series.
struct Group {
  Index first;
  Index count;
};

class IntervalBatch {
 public:
  /// The samples and the setup must outlive it.
  IntervalBatch(const Samples& samples, const RateSetup& setup);

  const RateSetup& setup() const { return setup_; }
  const Samples& samples() const { return samples_; }
  Index size() const { return samples_.y.layout().count(); }

  std::shared_ptr<const axis::Cells> cells(Index series) const;

  /// Calls body(begin, end, step) on ranges of series in parallel, where groups of `step` series
  /// share their cells. There are no groups unless `together`.
  template <class Body>
  void for_ranges(bool together, Index work, const core::Threads& threads, const Body& body) const {
    const Index step = together && shared_ ? group_size : 1;
    threads.for_series((size() + step - 1) / step, work, [&](Index begin, Index end) {
      body(begin * step, std::min(end * step, size()), step);
    });
  }

  /// Gives each series a row of `values`, with one for each of the stamps: NaN for a hole or for
  /// stamp -1, and infinity where Duplicates::error objects.
  void load(const axis::Cells& cells, std::span<const Index> stamps, Group group,
            std::vector<double>& values) const;

  /// Reports the series that are empty or invalid, and what the repair will move.
  void screen(const core::Threads& threads, Report& report) const;

 private:
  Samples samples_;
  const RateSetup& setup_;
  std::shared_ptr<const axis::Cells> shared_;
};

}  // namespace ratspline::stages::totals
