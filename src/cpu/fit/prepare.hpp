// Takes one series out of the caller's views and cleans it. Samples that are in order,
// contiguous and without holes are used where they lie.
#pragma once

#include "cpu/cpu.hpp"
#include "cpu/curve.hpp"
#include "cpu/fit/grid_smoother.hpp"
#include "cpu/grid.hpp"

namespace ratspline::cpu {

template <class X, class T>
struct Prepared {
  Status status = Status::ok;
  Curve<X, T> curve;
  bool fuses = false;  ///< See can_fuse.
};

template <class X, class T>
class Preparer {
 public:
  /// The result points into this object or the samples. A series that is not ok is reported.
  /// Unless it `may_copy`, one that cannot be used where it lies comes back empty, with no report.
  Prepared<X, T> prepare(const Samples& samples, Index series, const Grid<X, T>& grid,
                         const Recipe<T>& recipe, const Threads& threads, Reporter& reporter,
                         bool may_copy = true);

  void trim() {
    x_.trim();
    y_.trim();
    slopes_.trim();
    grid_smoother_.trim();
  }

 private:
  Buffer<X> x_;
  Buffer<T> y_;
  Buffer<T> slopes_;
  GridSmoother<X, T> grid_smoother_;
};

/// A fault among the knots of a curve, in terms of the caller's samples.
template <class X, class T>
Problem problem_of(const math::Fault& fault, const Curve<X, T>& curve, const Samples& samples,
                   Index series);

}  // namespace ratspline::cpu
