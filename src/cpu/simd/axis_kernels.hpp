// The SIMD loops that read x. They work in double whatever the values' precision.
#pragma once

#include "cpu/simd/memory_access.hpp"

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

inline Spread steps_of_ticks(const std::int64_t* x, Index count) {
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
  spread.least_step = least_of(least);
  spread.most_step = most_of(most);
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
  for_exactly<double>(count, [=]<class V>(Index i, const V& /*kind*/) RS_LAMBDA {
    if constexpr (std::is_same_v<V, double>) {
      h[i] = math::width<T>(x0[i], x1[i], x_unit);
    } else {
      (distances(load_axis(x0 + i), load_axis(x1 + i)) * Doubles(x_unit)).store(h + i);
    }
  });
}

/// A vector of targets from number j on, each between two knots.
template <class X>
struct Bracket {
  AxisVector<X> q, x0, x1;
  Index j;
};

template <class X, class T>
RS_INLINE void store_position(const Bracket<X>& b, Positions<T> out) {
  const auto [t, u] =
      math::position(distances(b.x0, b.q), distances(b.q, b.x1), distances(b.x0, b.x1));
  t.store(out.t + b.j);
  u.store(out.u + b.j);
}

template <class X, class T>
void knot_stencils(const X* x, Index size, const X* q, const Index* intervals, Index count,
                   double x_unit, Positions<T> out, T* const* h) {
  T* const widths[] = {h[0], h[1], h[2]};  // A local copy, which no store can alias.
  for_stencils(x, size, intervals, count, [&](Index j, const auto& knots) RS_LAMBDA {
    store_position(Bracket<X>{load_axis(q + j), knots[1], knots[2], j}, out);
    RS_UNROLL
    for (int k = 0; k < 3; ++k)
      (distances(knots[k], knots[k + 1]) * Doubles(x_unit)).store(widths[k] + j);
  });
}

}  // namespace ratspline::cpu::RS_TARGET_NAME
