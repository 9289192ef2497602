// An axis that repeats. Nothing here reads a value, so series on one grid share all of it.
#pragma once

#include <array>
#include <cstdint>
#include <ratspline/views.hpp>

#include "math/axis.hpp"

namespace ratspline::math {

/// Which sample a place on the repeated axis holds, and how many periods away.
struct Repeat {
  Index sample;
  Index periods;
};

/// Places 0 to count - 1 are the samples of one period; the numbers go on in both directions.
RS_INLINE Repeat repeat_at(Index place, Index count) {
  if (place >= 0 && place < count) return {place, 0};
  const Index sample = (place % count + count) % count;
  return {sample, (place - sample) / count};
}

/// x, so many periods on. X is a floating type or ticks; the result is in range.
template <class X>
RS_INLINE X shifted(X x, Index periods, X period) {
  if constexpr (std::is_same_v<X, double>) {
    return mul_add(static_cast<X>(periods), period, x);
  } else {
    return x + static_cast<X>(periods) * period;
  }
}

/// The same x in the period that starts at `origin`. One that lies there stays as it is, and
/// infinity gives NaN.
template <class V>
RS_INLINE V folded(const V& x, const V& origin, const V& period) {
  const V periods = floor((x - origin) / period);
  const V near = mul_add(-periods, period, x);
  // The quotient of an x just short of a seam may round up to a whole number.
  const V result = select(near < origin, mul_add(V(1) - periods, period, x), near);
  return select(result < origin || result > origin + period, origin, result);
}

RS_INLINE std::int64_t folded(std::int64_t x, std::int64_t origin, std::int64_t period) {
  if (is_missing(x)) return x;
  // Unsigned, as ticks may lie further apart than their own type holds.
  const auto [at, from, length] =
      std::array{static_cast<std::uint64_t>(x), static_cast<std::uint64_t>(origin),
                 static_cast<std::uint64_t>(period)};
  const std::uint64_t rest =
      x >= origin ? (at - from) % length : length - 1 - (from - at - 1) % length;
  return static_cast<std::int64_t>(from + rest);
}

/// How many samples beyond a part of a series its fit must see to be the whole series' fit there.
/// Where a fit solves for all samples, each one's pull at least halves from knot to knot.
RS_INLINE Index halo_of(bool is_local) { return is_local ? 2 : 64; }

}  // namespace ratspline::math
