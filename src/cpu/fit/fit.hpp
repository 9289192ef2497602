// Checks and fits one series, and stores its pieces.
#pragma once

#include "cpu/fit/prepare.hpp"

namespace ratspline::cpu {

template <class X, class T>
class Fitter {
 public:
  /// `out` has room for every knot. The fault's knots count from the start of the series.
  math::Outcome fit(const Prepared<X, T>& series, const Recipe<T>& recipe, const Threads& threads,
                    const math::Fields<T>& out);

  void trim() {
    for (Buffer<T>* buffer : {&h_, &x_error_, &slopes_, line_gaps_ + 0, line_gaps_ + 1}) {
      buffer->trim();
    }
    work_.trim();
  }

 private:
  math::Outcome fit_segment(Curve<X, T> segment, const Recipe<T>& recipe, const Threads& threads,
                            const math::Fields<T>& out);
  math::Series<T> describe(const Curve<X, T>& segment, const math::Rules<T>& rules,
                           const math::Fields<T>& out);

  Buffer<T> h_, x_error_, slopes_, line_gaps_[2];
  Buffer<double> work_;
};

}  // namespace ratspline::cpu
