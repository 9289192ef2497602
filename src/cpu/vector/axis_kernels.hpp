// The vector loops that read x. They work in double whatever the values' precision.
#pragma once

#include "cpu/vector/moves.hpp"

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

/// Whether a <= b, and so false beside a NaN. Highway has no such comparison of integers.
template <class Vector>
RS_INLINE auto at_most(Vector a, Vector b) {
  if constexpr (std::is_same_v<Vector, AxisVector<double>>) {
    return hn::Le(a, b);
  } else {
    return hn::Not(hn::Gt(a, b));
  }
}

/// How many of a vector of knots are not beyond a target.
template <class X>
RS_INLINE Index passed(AxisVector<X> knots, X q) {
  const hn::ScalableTag<X> tag;
  return hn::CountTrue(tag, at_most(knots, hn::Set(tag, q)));
}

template <class X>
Survey survey(const X* q, Index count, X low, X high) {
  const hn::ScalableTag<X> tag;
  auto sorted = hn::FirstN(tag, Doubles::lanes);
  for (Index j = 0; j < count; j += Doubles::lanes) {
    sorted = hn::And(sorted, at_most(load_axis(q + j), load_axis(q + j + 1)));
  }
  if (hn::AllTrue(tag, sorted)) return {true, q[0] >= low && q[count - 1] <= high};
  for (Index j = 0; j < count; j += Doubles::lanes) {
    const auto at = load_axis(q + j);
    const auto inside = hn::And(at_most(hn::Set(tag, low), at), at_most(at, hn::Set(tag, high)));
    if (!hn::AllFalse(tag, hn::AndNot(inside, hn::FirstN(tag, count - j)))) return {};
  }
  return {false, true};
}

template <class P>
RS_INLINE void store_places(AxisVector<std::int64_t> places, P* out) {
  if constexpr (sizeof(P) == sizeof(std::int64_t)) {
    hn::StoreU(places, hn::ScalableTag<P>(), out);
  } else {
    const hn::ScalableTag<std::uint64_t> wide;
    const hn::Rebind<std::uint32_t, decltype(wide)> narrow;
    const hn::RebindToSigned<decltype(narrow)> tag;
    hn::StoreU(hn::BitCast(tag, hn::TruncateTo(narrow, hn::BitCast(wide, places))), tag, out);
  }
}

/// For each target, the last lane of the knots that is not beyond it, or 0.
template <class X>
RS_INLINE AxisVector<std::int64_t> last_before(AxisVector<X> knots, AxisVector<X> targets) {
  const hn::ScalableTag<X> tag;
  const hn::ScalableTag<std::int64_t> numbers;
  auto lane = hn::Zero(numbers);
  RS_UNROLL
  for (Index step = Doubles::lanes / 2; step > 0; step /= 2) {
    const auto probe = hn::Add(lane, hn::Set(numbers, step));
    const auto knot = hn::TableLookupLanes(knots, hn::IndicesFromVec(tag, probe));
    lane = hn::IfThenElse(hn::RebindMask(numbers, at_most(knot, targets)), probe, lane);
  }
  return lane;
}

/// A vector of sorted targets nearly always lies within the next vector of knots, so it is searched
/// in registers. Any targets beyond those knots are taken again by the next step.
template <class X, class T>
void walk(const X* x, Index intervals, const X* q, Index count, Place<T>* places, Positions<T> out,
          const Ahead& later) {
  const hn::ScalableTag<X> tag;
  const hn::ScalableTag<std::int64_t> numbers;
  constexpr Index lanes = Doubles::lanes;
  const Ahead ahead{later.x, later.y, later.q};
  Index base = 0;
  for (Index j = 0; j < count;) {
    for (Index more = lanes; more == lanes && base < intervals; base += more) {
      more = passed(load_axis(x + base + 1), q[j]);
    }
    if (base >= intervals) [[unlikely]] {
      // The rest lie on the last knot.
      for (; j < count; ++j) {
        places[j] = static_cast<Place<T>>(intervals - 1);
        out.t[j] = 1;
        out.u[j] = 0;
      }
      break;
    }
    fetch(ahead.x + base * sizeof(X));
    fetch(ahead.y + base * sizeof(T));
    fetch(ahead.q + j * sizeof(X));
    const auto at = load_axis(q + j);
    const auto starts = load_axis(x + base);
    const auto ends = load_axis(x + base + 1);
    const auto offset = last_before<X>(starts, at);
    const auto pick = hn::IndicesFromVec(tag, offset);
    store_position(at, hn::TableLookupLanes(starts, pick), hn::TableLookupLanes(ends, pick), out,
                   j);
    store_places(hn::Add(offset, hn::Set(numbers, base)), places + j);
    const X limit = x[base + lanes < intervals ? base + lanes : intervals];
    if (q[j + lanes - 1] < limit) [[likely]] {
      j += lanes;
    } else {
      j += hn::CountTrue(tag, hn::Lt(at, hn::Set(tag, limit)));
    }
  }
}

/// The targets' binary searches advance together, so that none waits for its last load.
template <class X>
RS_INLINE void search_together(const X* x, Index size, const X* q, Index count, Index* intervals) {
  constexpr Index group = 8;
  for (Index first = 0; first < count; first += group) {
    const X* low[group];
    RS_UNROLL
    for (const X*& knot : low) knot = x;
    for (Index left = size - 1; left > 1; left -= left / 2) {
      RS_UNROLL
      for (Index k = 0; k < group; ++k) {
        const X* middle = low[k] + left / 2;
        low[k] = *middle <= q[first + k] ? middle : low[k];
      }
    }
    RS_UNROLL
    for (Index k = 0; k < group; ++k) intervals[first + k] = low[k] - x;
  }
}

/// A short series, such as a model's levels, takes two steps: a vector of targets at once among
/// every ninth knot, and then each among the eight knots after its key.
template <class X>
void search(const X* x, Index size, const X* q, Index count, Index* intervals) {
  const hn::ScalableTag<X> tag;
  const hn::ScalableTag<Index> numbers;
  constexpr Index lanes = Doubles::lanes;
  constexpr Index between = 8;
  if (lanes < 4 || size <= between || size > 256) {
    return search_together(x, size, q, count, intervals);
  }
  const Index last_key = size - 1 - between;
  // Two vectors at a time, which share each key's load.
  for (Index j = 0; j < count; j += 2 * lanes) {
    const AxisVector<X> at[] = {load_axis(q + j), load_axis(q + j + lanes)};
    AxisVector<Index> keys[] = {hn::Zero(numbers), hn::Zero(numbers)};
    for (Index k = between + 1; k < size - 1; k += between + 1) {
      RS_UNROLL
      for (int v = 0; v < 2; ++v) {
        const auto beyond = hn::RebindMask(numbers, at_most(hn::Set(tag, x[k]), at[v]));
        keys[v] = hn::IfThenElse(beyond, hn::Set(numbers, k), keys[v]);
      }
    }
    RS_UNROLL
    for (int v = 0; v < 2; ++v) {
      hn::StoreU(hn::Min(keys[v], hn::Set(numbers, last_key)), numbers, intervals + j + v * lanes);
    }
  }

  for (Index j = 0; j < count; ++j) {
    Index knot = intervals[j];
    const X* const after = x + knot + 1;
    RS_UNROLL
    for (Index k = 0; k < between; k += lanes) knot += passed(load_axis(after + k), q[j]);
    intervals[j] = knot < size - 2 ? knot : size - 2;
  }
}

template <class X, class T>
void knot_stencils(const X* x, Index size, const X* q, const Index* intervals, Index count,
                   double x_unit, Positions<T> out, T* const* h) {
  for_stencils(x, size, intervals, count, [&](Index j, const auto& knots) RS_LAMBDA {
    store_position(load_axis(q + j), knots[1], knots[2], out, j);
    RS_UNROLL
    for (int k = 0; k < 3; ++k)
      (distances(knots[k], knots[k + 1]) * Doubles(x_unit)).store(h[k] + j);
  });
}

}  // namespace ratspline::cpu::RS_TARGET_NAME
