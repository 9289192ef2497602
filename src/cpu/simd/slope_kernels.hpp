// The SIMD loops that find secants and slopes, which all schemes share.
#pragma once

#include "cpu/simd/memory_access.hpp"
#include "cpu/simd/usual_rules.hpp"

namespace ratspline::cpu::RS_TARGET_NAME {

template <class T>
void secants(const T* y0, const T* y1, const T* h, Index count, T* f1, T* out) {
  for_exactly<T>(count, [=]<class V>(Index i, const V& kind) RS_LAMBDA {
    const V second = load_as(y1 + i, kind) + V(0);
    store_as(second, f1 + i);
    store_as((second - load_as(y0 + i, kind)) / load_as(h + i, kind), out + i);
  });
}

template <class T>
void sample_stencils(const T* y, Index size, const Index* intervals, Index count, const T* const* h,
                     T* const* f, T* const* secants) {
  using V = Pack<T>;
  // Local copies, here and below, so that the compiler knows that no store aliases them.
  const T* const widths[] = {h[0], h[1], h[2]};
  T* const out[] = {secants[0], secants[1], secants[2], f[0], f[1]};
  for_stencils(y, size, intervals, count, [&](Index j, const auto& samples) RS_LAMBDA {
    V values[4];
    RS_UNROLL
    for (int k = 0; k < 4; ++k) values[k] = V(samples[k]) + V(0);
    values[1].store(out[3] + j);
    values[2].store(out[4] + j);
    RS_UNROLL
    for (int k = 0; k < 3; ++k) {
      const V width = V::load(widths[k] + j);
      select(width > V(0), (values[k + 1] - values[k]) / width, V(0)).store(out[k] + j);
    }
  });
}

template <class V, class T>
RS_INLINE math::Side<V> load_side(const KnotArrays<T>& a, int k, Index i) {
  return {V::load(a.h[k] + i), V::load(a.secants[k] + i)};
}

template <class V>
RS_INLINE math::Side<V> either(typename V::Mask first, const math::Side<V>& a,
                               const math::Side<V>& b) {
  return {select(first, a.h, b.h), select(first, a.secant, b.secant)};
}

template <class T>
void slopes(const KnotArrays<T>& arrays, Index count, const math::Rules<T>& all_rules, T* out) {
  using V = Pack<T>;
  const KnotArrays<T> a = arrays;
  with_usual_rules(all_rules, [&](const math::Rules<T>& rules, auto usual) RS_LAMBDA {
    for (Index i = 0; i < count; i += V::lanes) {
      const math::Side<V> left = load_side<V>(a, 1, i);
      const math::Side<V> right = load_side<V>(a, 2, i);
      const math::Knot<V> knot{V::load(a.f + i),
                               {load_or<V>(usual ? nullptr : a.line_gaps[0], i, T(0)),
                                load_or<V>(usual ? nullptr : a.line_gaps[1], i, T(0))}};
      V slope;
      if (!usual && a.ready != nullptr) {
        slope = V::load(a.ready + i);
      } else {
        slope = math::inner_slope(rules.rule, left, right);
        const auto at_end = !(min(left.h, right.h) > V(0));
        if (usual && !any(at_end)) [[likely]] {
          math::limit_slope<true>(slope, left, right, knot, rules).store(out + i);
          continue;
        }
        if (any(at_end)) {
          const auto first = !(left.h > V(0));
          const math::Side<V> near = either(first, right, left);
          const math::Side<V> far = either(first, load_side<V>(a, 3, i), load_side<V>(a, 0, i));
          slope = select(at_end, math::end_slope(rules.rule, near, far, V(rules.largest)), slope);
        }
      }
      math::limit_slope(slope, left, right, knot, rules).store(out + i);
    }
  });
}

template <class Scheme, class T>
void straight_slopes(const KnotArrays<T>& arrays, Index count, const math::Rules<T>& /*rules*/,
                     T* out) {
  using V = Pack<T>;
  const KnotArrays<T> a = arrays;
  for (Index i = 0; i < count; i += V::lanes) {
    math::straight_slope<Scheme>(load_side<V>(a, 1, i), load_side<V>(a, 2, i)).store(out + i);
  }
}

}  // namespace ratspline::cpu::RS_TARGET_NAME
