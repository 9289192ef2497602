// The SIMD loops that take whole intervals, for any scheme: to fit, differentiate and verify.
#pragma once

#include "cpu/simd/memory_access.hpp"
#include "cpu/simd/usual_rules.hpp"

namespace ratspline::cpu::RS_TARGET_NAME {

template <class V, class T>
RS_INLINE math::Knot<V> load_knot(const IntervalArrays<T>& a, int end, Index i) {
  return {V::load(a.f[end] + i),
          {load_or<V>(a.line_gaps[0][end], i, T(0)), load_or<V>(a.line_gaps[1][end], i, T(0))}};
}

template <class V, class T>
RS_INLINE V load_setting(const IntervalArrays<T>& a, int k, Index i, const math::Rules<T>& rules) {
  return load_or<V>(a.settings[k], i, rules.settings[k].value);
}

template <class Scheme, class V, bool Fitted = true, class T>
RS_INLINE math::Interval<V> load_interval(const IntervalArrays<T>& a, Index i,
                                          const math::Rules<T>& rules) {
  constexpr bool has_two = Fitted && Scheme::about.fitted[1] != nullptr;
  return {V::load(a.h + i),
          V::load(a.f[0] + i),
          V::load(a.f[1] + i),
          V::load(a.d[0] + i),
          V::load(a.d[1] + i),
          Scheme::has_second ? V::load(a.c[0] + i) : V(0),
          Scheme::has_second ? V::load(a.c[1] + i) : V(0),
          {Fitted ? V::load(a.fitted[0] + i) : V(0), has_two ? V::load(a.fitted[1] + i) : V(0)},
          {load_setting<V>(a, 0, i, rules), load_setting<V>(a, 1, i, rules),
           load_setting<V>(a, 2, i, rules)}};
}

/// A piece's term number k.
template <class Scheme, class V>
RS_INLINE V& term(math::Piece<Scheme, V>& piece, int k) {
  if (k < 2) return k == 0 ? piece.f0 : piece.f1;
  return k - 2 <= Scheme::bend_degree ? piece.bend.c[k - 2]
                                      : piece.denominator.c[k - Scheme::bend_degree - 3];
}

template <class Scheme>
inline constexpr int terms =
    math::IsStraight<Scheme> ? 2 : Scheme::bend_degree + Scheme::denominator_degree + 4;

/// Whether a term is 1 in every piece, and so neither stored nor loaded. See with_weights.
template <class Scheme, class Unit>
constexpr bool is_one(int k) {
  return Unit::value && HasEndWeights<Scheme> &&
         (k == Scheme::bend_degree + 3 || k == terms<Scheme> - 1);
}

template <class Unit, class Scheme, class V, class T>
RS_INLINE void store_piece(math::Piece<Scheme, V> piece, T* out, Index i) {
  static_assert(terms<Scheme> <= most_terms);
  RS_UNROLL
  for (int k = 0; k < terms<Scheme>; ++k) {
    if (!is_one<Scheme, Unit>(k)) term(piece, k).store(out + k * term_pitch + i);
  }
}

template <class Scheme, class T>
void choose(const IntervalArrays<T>& arrays, Index count, const math::Rules<T>& all_rules,
            bool chords, T* fitted, T* terms) {
  using V = Pack<T>;
  if constexpr (math::HasLocalFit<Scheme>) {
    with_usual_rules<Scheme>(all_rules, [&](const math::Rules<T>& rules, auto usual) RS_LAMBDA {
      // Local copies, here and below, so that the compiler knows that no store aliases them.
      IntervalArrays<T> a = arrays;
      if (usual) a.settings[0] = a.settings[1] = a.settings[2] = nullptr;
      for (Index i = 0; i < count; i += V::lanes) {
        math::Interval<V> v = load_interval<Scheme, V, false>(a, i, rules);
        Scheme::choose(v, load_knot<V>(a, 0, i), load_knot<V>(a, 1, i), rules);
        if (terms != nullptr) {
          store_piece<decltype(usual)>(math::bent_piece<Scheme>(v, rules.shapes), terms, i);
        } else {
          (chords ? math::as_chord<T>(v.fitted[0]) : v.fitted[0]).store(fitted + i);
        }
      }
    });
  }
}

template <class Scheme, class T>
void pieces(const IntervalArrays<T>& arrays, Index count, const math::Rules<T>& rules, T* terms) {
  using V = Pack<T>;
  const IntervalArrays<T> a = arrays;
  for (Index i = 0; i < count; i += V::lanes) {
    const auto v = load_interval<Scheme, V>(a, i, rules);
    store_piece<std::false_type>(math::make_piece<Scheme>(v, rules.shapes), terms, i);
  }
}

template <class Scheme, class T>
void derivatives(const IntervalArrays<T>& arrays, Index count, const math::Rules<T>& rules,
                 int order, Positions<T> at, T* out) {
  using V = Pack<T>;
  const IntervalArrays<T> a = arrays;
  for (Index j = 0; j < count; j += V::lanes) {
    math::derivative_at<Scheme>(load_interval<Scheme, V>(a, j, rules), rules.shapes, order,
                                V::load(at.t + j), V::load(at.u + j))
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
