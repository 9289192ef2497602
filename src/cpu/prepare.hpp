// Takes one series out of the caller's views and cleans it. Samples that are in order, without
// holes and side by side are used where they lie.
#pragma once

#include <limits>
#include <vector>

#include "cpu/cpu.hpp"
#include "cpu/curve.hpp"
#include "cpu/grid_smoother.hpp"

namespace ratspline::cpu {

/// An x that all series share, put in order once.
template <class X, class T>
class Grid {
 public:
  /// There is no grid unless several series share x, nor if it is too long to copy side by side.
  Grid(const Samples& samples, const math::Rules<T>& rules,
       Index longest_copy = std::numeric_limits<Index>::max());

  bool exists() const { return exists_; }

  /// Whether it has no repeats, so that a series without holes has it for its knots.
  bool is_strict() const { return exists_ && spread.complete && spread.least_step > 0; }

  Index size = 0;
  const X* x = nullptr;
  const T* h = nullptr;
  Spread spread;
  bool reordered = false;
  std::vector<Index> order;  ///< If reordered, each knot's position in the caller's row.

 private:
  bool exists_ = false;
  Buffer<X> x_;
  Buffer<T> h_;
};

/// Whether every interval can be fitted from its stencil alone. This quick test implies that
/// math::samples_fault finds nothing.
template <class T>
bool is_plain(Index size, const Spread& x, const Spread& y, const math::Rules<T>& rules);

template <class X, class T>
struct Prepared {
  Status status = Status::ok;
  Curve<X, T> curve;
  bool plain = false;  ///< See is_plain.
};

template <class X, class T>
class Preparer {
 public:
  /// The result points into this object or the samples. A series that is not ok is reported.
  /// Unless it `may_copy`, one that cannot be used where it lies only comes back as not plain.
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
