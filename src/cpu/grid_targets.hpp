// Sorted targets that series share, placed on the grid that they share. A series with a few holes
// is evaluated as if it had none, and only the targets near a hole are taken again.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "cpu/prepare.hpp"

namespace ratspline::cpu {

template <class X, class T>
class GridTargets {
 public:
  /// It has no targets if the call is not of that kind, or too small to pay for them, or if
  /// only one of y and the output is strided.
  GridTargets(const Samples& samples, const Grid<X, T>& grid, const Recipe<T>& recipe,
              const Targets& job);

  struct Target {
    Index interval;  ///< -1 outside the grid.
    T t, u;
  };
  std::vector<Target> targets;

  /// A hole spoils four intervals. With more than one in 32 samples, mending takes too long.
  static bool are_few(Index holes, Index samples) { return holes <= samples / 32; }

  /// Calls body(begin, end) for the ranges of targets that a series' holes spoil, given the knots
  /// that are left of a part of the grid.
  template <class Body>
  void for_spoiled(std::span<const X> part, const Curve<X, T>& curve, const Body& body) const {
    const Index last = grid_.size - 1;
    Index begin = 0;
    Index end = 0;
    const X* kept = curve.x;
    for (const X* hole = part.data();; ++hole) {
      std::tie(kept, hole) = std::mismatch(kept, curve.x + curve.size, hole);
      const Index knot = hole - grid_.x;
      const bool is_past = hole == part.data() + part.size();
      const Index from = is_past ? end + 1 : before_[std::max<Index>(knot - 2, 0)];
      if (from > end) {
        if (begin < end) body(begin, end);
        begin = from;
      }
      if (is_past) return;
      end = before_[std::min(knot + 2, last)];
    }
  }

 private:
  const Grid<X, T>& grid_;
  std::vector<std::int32_t> before_;  // The targets before each interval, and up to the last's end.
};

}  // namespace ratspline::cpu
