// Comparisons for scalars and SIMD vectors alike.
#pragma once

#include "math/scalar.hpp"

namespace ratspline::math {

template <class V>
struct Range {
  V low;
  V high;
};

template <class V>
RS_INLINE Range<V> intersect(const Range<V>& a, const Range<V>& b) {
  return {max(a.low, b.low), min(a.high, b.high)};
}

template <class V>
RS_INLINE V clamp(const V& value, const V& low, const V& high) {
  return min(max(value, low), high);
}

/// Whether both are above 0 or both below. Their product could overflow or vanish.
template <class V>
RS_INLINE auto same_sign(const V& a, const V& b) {
  return min(a, b) > V(0) || max(a, b) < V(0);
}

}  // namespace ratspline::math
