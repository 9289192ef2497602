// Works through the partitions of one block of targets, for one group of series.
#pragma once

#include <algorithm>

#include "cpu/sum.hpp"
#include "stages/totals/convert.hpp"
#include "stages/totals/partition.hpp"
#include "stages/totals/running_totals.hpp"

namespace ratspline::stages::totals {

class Worker {
 public:
  /// A task's targets. Partitions start afresh here, so that the threads cannot change a result.
  static constexpr Index block_targets = 8192;

  Worker(const IntervalBatch& batch, const Conversion& conversion, const Execution& execution,
         const Report& report);

  void run(const axis::Cells& cells, const Edges& edges, Group group, Index block);

  /// Delivers NaN to position(0), ... position(count - 1).
  void deliver_missing(Group group, Index count, const std::function<Index(Index)>& position);

  PathSet paths;  ///< Those that the CPU has taken for it.

 private:
  /// A target of several overlaps, so far.
  struct Open {
    cpu::Sum amount;
    cpu::Sum length;
    double least = math::infinity<double>;
    double most = -math::infinity<double>;

    /// Rounding takes no mean past its overlaps', which keep the bounds.
    double mean() const {
      return std::clamp(amount.total() / length.total(), std::min(least, most), most);
    }
  };

  Index cell_count() const { return std::ssize(partition_.run.stamps); }
  Index piece_count() const { return std::ssize(partition_.cut_cells); }
  Index cut_pitch() const { return std::ssize(partition_.cuts) + 1; }

  void fit(Group group);
  void evaluate(Group group);
  template <bool totals>
  void add_up(Index k);
  void measure(Index k);

  const IntervalBatch& batch_;
  const Conversion& conversion_;
  const Execution execution_;
  const Report& report_;
  Partition partition_;
  Rates rates_;
  RunningTotals pieces_;
  std::vector<Rate> fitted_;
  std::vector<double> values_, departures_, results_, scales_;
  std::vector<Delivery::Slot> slots_;
  bool has_own_row_[group_size]{};
  Index row_of_[group_size]{};  ///< Among the departures: a series' own, or the first of the shared
                                ///< two.
  Open open_[group_size];
  std::pair<double, double> open_scales_[group_size];
};

}  // namespace ratspline::stages::totals
