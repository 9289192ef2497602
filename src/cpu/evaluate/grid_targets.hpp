// Sorted targets that series share, located on the grid that they share. A series with a few holes
// is evaluated as if it had none, and only the targets near a hole are computed again.
#pragma once

#include <algorithm>
#include <span>
#include <tuple>
#include <vector>

#include "cpu/cpu.hpp"
#include "cpu/curve.hpp"
#include "cpu/grid.hpp"

namespace ratspline::cpu {

template <class X, class T>
class GridTargets {
 public:
  /// choose_path() has found the targets sorted, and none missing.
  GridTargets(const Grid<X, T>& grid, const Recipe<T>& recipe, const View& at);

  struct Target {
    Index interval;  ///< -1 outside the grid.
    T t, u;
  };
  std::vector<Target> targets;

  /// Calls body(begin, end) for the ranges of targets whose results a series' holes change.
  /// `curve` has the knots of a `part` of the grid that are no holes.
  template <class Body>
  void for_affected(std::span<const X> part, const Curve<X, T>& curve, const Body& body) const {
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
  /// How many targets lie before each knot. The last knot counts those at it too.
  std::vector<std::int32_t> before_;
};

}  // namespace ratspline::cpu
