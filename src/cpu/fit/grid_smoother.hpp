// Smooths series that share a grid and a span. They share the smoother's factorisation too, so a
// group of them is swept together, a SIMD lane for each, with the same bits as each alone.
#pragma once

#include <vector>

#include "clean/smoother.hpp"
#include "cpu/cpu.hpp"
#include "cpu/curve.hpp"

namespace ratspline::cpu {

template <class X, class T>
class GridSmoother {
 public:
  /// The smoothed samples of a series, which the caller may change, or null if it must go alone:
  /// it has a hole, or its size is extreme. Only `series` changes from call to call, until trim.
  T* operator()(const View& y, Index series, const Curve<X, T>& grid, const math::Rules<T>& rules,
                double span);

  /// Bounds on the samples that the last call gave.
  Spread spread(Index series) const;

  void trim();

 private:
  void take(const View& y, Index size);
  void smooth(const View& y, Index size);

  Index width_ = 0;  ///< The columns of the table.
  Index first_ = 0;
  Index count_ = 0;             ///< The series in the table; 0 until the smoother is factorised.
  bool is_whole_[max_lanes]{};  ///< Whether a column could be smoothed here.
  ColumnRanges ranges_{};
  clean::Smoother smoother_;
  std::vector<double> widths_;
  Buffer<T> table_, rows_;
  Buffer<double> room_;
};

}  // namespace ratspline::cpu
