// Works through the plans of one block of targets, for one group of series.
#pragma once

#include <algorithm>

#include "api/totals/convert.hpp"
#include "api/totals/pieces.hpp"
#include "api/totals/plan.hpp"
#include "cpu/sum.hpp"

namespace ratspline::api::totals {

class Worker {
 public:
  /// A task's targets. Plans start afresh here, so that the threads cannot change a result.
  static constexpr Index block_targets = 8192;

  Worker(const Batch& batch, const Conversion& conversion, const Execution& execution,
         const Report& report);

  void run(const axis::Cells& cells, const Edges& edges, Group group, Index block);

  /// Delivers NaN to position(0), ... position(count - 1).
  void deliver_missing(Group group, Index count, const std::function<Index(Index)>& position);

 private:
  /// A target of several parts, so far.
  struct Open {
    cpu::Sum amount;
    cpu::Sum length;
    double least = math::infinity<double>;
    double most = -math::infinity<double>;

    /// Rounding takes no mean past its parts', which keep the bounds.
    double mean() const {
      return std::clamp(amount.total() / length.total(), std::min(least, most), most);
    }
  };

  Index cell_count() const { return std::ssize(plan_.window.stamps); }
  Index piece_count() const { return std::ssize(plan_.cut_cells); }
  Index cut_pitch() const { return std::ssize(plan_.cuts) + 1; }

  void fit(Group group);
  void evaluate(Group group);
  template <bool totals>
  void add_up(Index k);
  void measure(Index k);

  const Batch& batch_;
  const Conversion& conversion_;
  const Execution execution_;
  const Report& report_;
  Plan plan_;
  Rates rates_;
  Pieces pieces_;
  std::vector<Piece> fitted_;
  std::vector<double> values_, departures_, results_, scales_;
  std::vector<Delivery::Slot> slots_;
  bool has_own_row_[group_size]{};
  Index row_of_[group_size]{};  ///< Among the departures: a series' own, or the first of the shared
                                ///< two.
  Open open_[group_size];
  std::pair<double, double> open_scales_[group_size];
};

}  // namespace ratspline::api::totals
