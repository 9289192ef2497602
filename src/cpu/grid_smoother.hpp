// Smooths series that share a grid and a span. They share the smoother's plan too, so a group of
// them goes through it together, with the same bits as each alone.
#pragma once

#include <vector>

#include "clean/smoother.hpp"
#include "cpu/cpu.hpp"
#include "cpu/curve.hpp"

namespace ratspline::cpu {

template <class X, class T>
class GridSmoother {
 public:
  /// A group of longer series would leave the last cache.
  static constexpr Index most_knots = 16384;

  /// The smoothed samples of a series, which the caller may change, or null if it must go alone:
  /// it has a hole, or its size is extreme. Only `series` changes from call to call, until trim.
  T* operator()(const View& y, Index series, const Curve<X, T>& grid, const math::Rules<T>& rules,
                double span);

  /// A spread that holds the samples which the last call gave.
  Spread spread(Index series) const;

  void trim();

 private:
  void take(const View& y, Index size);
  void smooth(const View& y, Index size);

  Index width_ = 0;  ///< The columns of the table.
  Index first_ = 0;
  Index count_ = 0;  ///< 0 until there is a plan.
  bool is_whole_[widest]{};
  ColumnRanges ranges_{};
  clean::Smoother smoother_;
  std::vector<double> widths_;
  Buffer<T> table_, rows_;
  Buffer<double> room_;
};

}  // namespace ratspline::cpu
