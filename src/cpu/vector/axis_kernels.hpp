// The vector loops that read x. They work in double whatever the values' precision.
#pragma once

#include "cpu/vector/pack.hpp"

namespace ratspline::cpu::RS_TARGET_NAME {

using Doubles = Pack<double>;

template <class X>
using AxisVector = hn::Vec<hn::ScalableTag<X>>;

template <class X>
RS_INLINE AxisVector<X> load_axis(const X* x) {
  return hn::LoadU(hn::ScalableTag<X>(), x);
}

RS_INLINE Doubles distances(AxisVector<double> from, AxisVector<double> to) {
  return Doubles(hn::Sub(to, from));
}

RS_INLINE Doubles distances(AxisVector<std::int64_t> from, AxisVector<std::int64_t> to) {
  return Doubles(hn::ConvertTo(Doubles::Tag(), hn::Sub(to, from)));
}

inline Spread spread_of_ticks(const std::int64_t* x, Index count) {
  const hn::ScalableTag<std::int64_t> tag;
  Spread spread;
  if (count == 0) return spread;
  Doubles least(spread.least_step);
  Doubles most(spread.most_step);
  auto falls = hn::FirstN(tag, 0);
  Index i = 0;
  for (; i + Doubles::lanes < count; i += Doubles::lanes) {
    const Doubles step = distances(load_axis(x + i), load_axis(x + i + 1));
    least = min(least, step);
    most = max(most, step);
    falls = hn::Or(falls, hn::Lt(load_axis(x + i + 1), load_axis(x + i)));
  }
  bool fell = !hn::AllFalse(tag, falls);
  spread.least_step = hn::GetLane(hn::MinOfLanes(Doubles::Tag(), least.v));
  spread.most_step = hn::GetLane(hn::MaxOfLanes(Doubles::Tag(), most.v));
  for (; i + 1 < count; ++i) {
    spread.least_step = math::min(spread.least_step, math::distance(x[i], x[i + 1]));
    spread.most_step = math::max(spread.most_step, math::distance(x[i], x[i + 1]));
    fell = fell || x[i + 1] < x[i];
  }
  // A missing tick is the least of all, so it comes first or after a fall.
  spread.complete = !fell && !math::is_missing(x[0]);
  return spread;
}

template <class X, class T>
void widths(const X* x0, const X* x1, Index count, double x_unit, T* h) {
  Index i = 0;
  for (; i + Doubles::lanes <= count; i += Doubles::lanes) {
    (distances(load_axis(x0 + i), load_axis(x1 + i)) * Doubles(x_unit)).store(h + i);
  }
  for (; i < count; ++i) h[i] = math::width<T>(x0[i], x1[i], x_unit);
}

template <class Vector, class T>
RS_INLINE void store_position(Vector q, Vector x0, Vector x1, Positions<T> out, Index at) {
  const auto [t, u] = math::position(distances(x0, q), distances(q, x1), distances(x0, x1));
  t.store(out.t + at);
  u.store(out.u + at);
}

template <class X, class T>
void positions(const X* q, const X* x0, const X* x1, Index count, Positions<T> out) {
  for (Index j = 0; j < count; j += Doubles::lanes) {
    store_position(load_axis(q + j), load_axis(x0 + j), load_axis(x1 + j), out, j);
  }
}

/// Takes two vectors of targets a step, as if all were in the interval; the next interval writes
/// over those that were not. Most runs then end within a step, with no branch to mispredict.
template <class X, class T>
void walk(const X* x, Index count, const X* q, std::int32_t begin, std::int32_t end,
          std::int32_t* starts, Positions<T> out) {
  const hn::ScalableTag<X> tag;
  constexpr Index lanes = Doubles::lanes;
  Index j = begin;
  for (Index i = 0; i < count; ++i) {
    starts[i] = static_cast<std::int32_t>(j);
    const auto x0 = hn::Set(tag, x[i]);
    const auto x1 = hn::Set(tag, x[i + 1]);
    Index inside = 0;
    do {
      const auto first = load_axis(q + j);
      const auto second = load_axis(q + j + lanes);
      store_position(first, x0, x1, out, j);
      store_position(second, x0, x1, out, j + lanes);
      inside = hn::CountTrue(tag, hn::Lt(first, x1)) + hn::CountTrue(tag, hn::Lt(second, x1));
      j += inside;
    } while (inside == 2 * lanes);
  }
  // Targets on the series' last knot.
  for (; j < end; ++j) {
    out.t[j] = 1;
    out.u[j] = 0;
  }
  starts[count] = end;
}

}  // namespace ratspline::cpu::RS_TARGET_NAME
