// The vector loops that fit, evaluate and verify, for any scheme.
#pragma once

#include "cpu/vector/pack.hpp"

namespace ratspline::cpu::RS_TARGET_NAME {

template <class V, class T>
RS_INLINE V load_or(const T* array, Index i, T otherwise) {
  return array != nullptr ? V::load(array + i) : V(otherwise);
}

template <class V, class T>
RS_INLINE math::Knot<V> load_knot(const IntervalArrays<T>& a, int end, Index i) {
  return {V::load(a.f[end] + i),
          {load_or<V>(a.line_gaps[0][end], i, T(0)), load_or<V>(a.line_gaps[1][end], i, T(0))}};
}

template <class V, class T>
RS_INLINE V load_setting(const IntervalArrays<T>& a, int k, Index i, const math::Rules<T>& rules) {
  return load_or<V>(a.settings[k], i, rules.settings[k].value);
}

template <class Scheme, class V, class T>
RS_INLINE math::Interval<V> load_interval(const IntervalArrays<T>& a, Index i,
                                          const math::Rules<T>& rules) {
  constexpr bool has_two = Scheme::about.fitted[1] != nullptr;
  return {V::load(a.h + i),
          V::load(a.f[0] + i),
          V::load(a.f[1] + i),
          V::load(a.d[0] + i),
          V::load(a.d[1] + i),
          Scheme::has_second ? V::load(a.c[0] + i) : V(0),
          Scheme::has_second ? V::load(a.c[1] + i) : V(0),
          {V::load(a.fitted[0] + i), has_two ? V::load(a.fitted[1] + i) : V(0)},
          {load_setting<V>(a, 0, i, rules), load_setting<V>(a, 1, i, rules),
           load_setting<V>(a, 2, i, rules)}};
}

template <class Scheme, class T>
void fit(const IntervalArrays<T>& arrays, const Neighbours<T>& neighbours, Index count,
         const math::Rules<T>& rules, T* d0, T* d1, T* fitted) {
  using V = Pack<T>;
  if constexpr (math::HasLocalFit<Scheme>) {
    // Copies, which the stores below cannot be thought to change.
    const IntervalArrays<T> a = arrays;
    const Neighbours<T> n = neighbours;
    for (Index i = 0; i < count; i += V::lanes) {
      const math::Stencil<V> stencil{
          {V::load(n.left_h + i), V::load(n.secants[0] + i)},
          {V::load(a.h + i), V::load(n.secants[1] + i)},
          {V::load(n.right_h + i), V::load(n.secants[2] + i)},
          load_knot<V>(a, 0, i),
          load_knot<V>(a, 1, i),
          load_or<V>(a.d[0], i, T(0)),
          load_or<V>(a.d[1], i, T(0)),
          {load_setting<V>(a, 0, i, rules), load_setting<V>(a, 1, i, rules),
           load_setting<V>(a, 2, i, rules)}};
      const math::Interval<V> v = math::fit_interval<Scheme>(stencil, rules);
      v.d0.store(d0 + i);
      v.d1.store(d1 + i);
      v.fitted[0].store(fitted + i);
    }
  }
}

/// One of a vector's pieces, in every lane.
template <class Scheme, class V>
RS_INLINE math::Piece<Scheme, V> broadcast(const math::Piece<Scheme, V>& p, Index lane) {
  math::Piece<Scheme, V> one;
  one.f0 = V(p.f0[lane]);
  one.f1 = V(p.f1[lane]);
  one.low = V(p.low[lane]);
  one.high = V(p.high[lane]);
  RS_UNROLL
  for (int k = 0; k <= p.bend.degree; ++k) one.bend.c[k] = V(p.bend.c[k][lane]);
  RS_UNROLL
  for (int k = 0; k <= p.denominator.degree; ++k) {
    one.denominator.c[k] = V(p.denominator.c[k][lane]);
  }
  return one;
}

/// A run's last vector spills into the next run, which then writes over it. So no lane waits for a
/// gather, and none needs a mask.
template <class Scheme, class T>
void runs(const IntervalArrays<T>& a, Index count, const math::Rules<T>& rules,
          const std::int32_t* starts, Positions<T> at, T* out) {
  using V = Pack<T>;
  // Few enough pieces to stay in the first cache, and enough to hide the wait for their stores.
  constexpr Index group = 64;
  math::Piece<Scheme, V> pieces[group / V::lanes];
  for (Index first = 0; first < count; first += group) {
    const Index size = count - first < group ? count - first : group;
    for (Index i = 0; i < size; i += V::lanes) {
      pieces[i / V::lanes] =
          math::make_piece<Scheme>(load_interval<Scheme, V>(a, first + i, rules), rules.shapes);
    }
    for (std::size_t i = 0; i < static_cast<std::size_t>(size); ++i) {
      const auto piece = broadcast(pieces[i / V::lanes], i % V::lanes);
      const Index end = starts[first + i + 1];
      Index j = starts[first + i];
      do {
        math::value_at(piece, V::load(at.t + j), V::load(at.u + j)).store(out + j);
        j += V::lanes;
      } while (j < end);
    }
  }
}

template <class Scheme, class T>
void points(const IntervalArrays<T>& arrays, Index count, const math::Rules<T>& rules,
            int derivative, Positions<T> at, T* out) {
  using V = Pack<T>;
  const IntervalArrays<T> a = arrays;
  for (Index j = 0; j < count; j += V::lanes) {
    const math::Position<V> position{V::load(at.t + j), V::load(at.u + j)};
    math::result_at<Scheme>(load_interval<Scheme, V>(a, j, rules), rules.shapes, derivative,
                            position)
        .store(out + j);
  }
}

template <class Scheme, class T>
Index prove(const IntervalArrays<T>& a, Index count, const math::Rules<T>& rules,
            const math::Shapes<T>& shapes, std::int32_t* open) {
  using V = Pack<double>;
  Index found = 0;
  for (Index i = 0; i < count; i += V::lanes) {
    const math::Subject<V> subject{load_interval<Scheme, V>(a, i, rules), load_knot<V>(a, 0, i),
                                   load_knot<V>(a, 1, i)};
    const auto proved = math::quickly_proved<Scheme>(subject, shapes);
    if (!any(!proved)) continue;
    const V flags = select(proved, V(1), V(0));
    for (Index lane = 0; lane < V::lanes && i + lane < count; ++lane) {
      if (flags[lane] == 0) open[found++] = static_cast<std::int32_t>(i + lane);
    }
  }
  return found;
}

}  // namespace ratspline::cpu::RS_TARGET_NAME
