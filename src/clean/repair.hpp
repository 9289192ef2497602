// Moves samples to the nearest values, in least squares, that have a direction and keep bounds.
#pragma once

#include <vector>

#include "math/compare.hpp"
#include "math/rules.hpp"

namespace ratspline::clean {

struct Moves {
  Index count = 0;
  double largest = 0;
};

template <class X, class T>
class Repairer {
 public:
  /// Repairs a stretch of finite samples in place, and adds to `moves`. Where no values have the
  /// shape, it changes nothing and returns the fault.
  math::Fault repair(const X* x, T* y, Index size, const math::Rules<T>& rules, Moves& moves);

 private:
  /// Neighbours that share one value.
  struct Pool {
    long double sum;
    Index count;
    math::Range<T> limits;
    T value;
  };

  void set_limits(const X* x, const T* y, const math::Rules<T>& rules);
  void project(const T* y, const math::Shapes<T>& shapes);
  bool step_off_lines(const X* x, const math::Rules<T>& rules);

  std::vector<math::Range<T>> limits_;  ///< What the sloped lines allow each sample.
  std::vector<Pool> pools_;
  std::vector<T> values_;
};

}  // namespace ratspline::clean
