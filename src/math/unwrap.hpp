// Values that wrap, as a direction does at 360. A lane is a series, and NaN is a hole.
#pragma once

#include "math/scalar.hpp"

namespace ratspline::math {

/// The same direction in [0, turn). One that lies there stays as it is, and infinity gives NaN.
template <class V>
RS_INLINE V wrapped(const V& value, const V& turn) {
  if (!any(value < V(0) || value >= turn)) return value + V(0);
  const V rest = mul_add(-floor(value / turn), turn, value);
  const V result = select(rest < V(0), rest + turn, rest + V(0));
  // A tiny negative value plus a turn rounds to the turn itself.
  return select(result >= turn || result < V(0), V(0), result);
}

/// The turns to add so that the step between two wrapped directions takes the short way; 0 if
/// either is a hole.
template <class V>
RS_INLINE V turns_between(const V& from, const V& to, const V& turn) {
  const V half = turn * V(0.5);
  return select(to - from > half, V(-1), select(from - to > half, V(1), V(0)));
}

/// A sweep along wrapped directions in rising x, which adds a turn wherever the short way crosses
/// the wrap. It carries the last direction over holes.
template <class V>
class Unwrapper {
 public:
  RS_INLINE explicit Unwrapper(const V& turn) : turn_(turn), last_(missing<double>), turns_(0) {}

  RS_INLINE V next(const V& direction) {
    turns_ = turns_ + turns_between(last_, direction, turn_);
    last_ = select(direction >= V(0), direction, last_);
    return direction + turns_ * turn_;
  }

 private:
  V turn_, last_, turns_;
};

/// The direction that an unwrapped result stands for, given a sample near it in both forms. Going
/// from that sample leaves out the rounding of the turns, so the sample itself comes back exactly.
template <class V>
RS_INLINE V rewrapped(const V& result, const V& unwrapped, const V& direction, const V& turn) {
  return wrapped(direction + (result - unwrapped), turn);
}

}  // namespace ratspline::math
