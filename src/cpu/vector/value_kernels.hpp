// The vector loops that find values on pieces, for any scheme.
#pragma once

#include "cpu/vector/scheme_kernels.hpp"

namespace ratspline::cpu::RS_TARGET_NAME {

/// Writes the results of begin(j, on), which calls on(first, t, u, take). There `take` makes a
/// vector from the terms after `first`, or from those after the same place in another term's array.
template <class Scheme, bool KeepsHoles = false, class T, class Begin>
RS_INLINE void write_values(const math::Rules<T>& rules, const Results<T>& out,
                            const Begin& begin) {
  using V = Pack<T>;
  with_usual_pieces<Scheme>(rules, [&](const math::Shapes<T>& shapes, auto unit) RS_LAMBDA {
    const auto on = [&](const T* first, const V& t, const V& u, const auto& take) RS_LAMBDA {
      // With one register for all terms, and no index, each load is part of its instruction.
      asm("" : "+r"(first));
      math::Piece<Scheme, V> piece;
      RS_UNROLL
      for (int k = 0; k < terms<Scheme>; ++k) term(piece, k) = take(first + k * term_pitch);
      if (unit) piece.denominator.c[0] = piece.denominator.c[Scheme::denominator_degree] = V(1);
      return math::begin_value(piece, t, u);
    };
    const auto finish = [&](const math::Begun<V>& b) RS_LAMBDA {
      const V value = math::finish_value(b, math::proved_range(b.f0, b.f1, shapes));
      return KeepsHoles ? select(is_number(b.f0), value, V(math::missing<T>)) : value;
    };
    write_results(
        out, [&](Index j) RS_LAMBDA { return begin(j, on); }, finish);
  });
}

/// A vector of targets nearly always lies on one vector of neighbouring pieces. Loading and
/// permuting those is several times as quick as a gather.
template <class Scheme, class T>
void along(const T* pieces, const math::Rules<T>& rules, const Place<T>* places, Positions<T> at,
           const Results<T>& out) {
  using V = Pack<T>;
  const typename V::Tag tag;
  const hn::ScalableTag<Place<T>> numbers;
  write_values<Scheme>(rules, out, [&](Index j, const auto& on) RS_LAMBDA {
    const Place<T> base = places[j];
    const auto own = hn::Sub(hn::LoadU(numbers, places + j), hn::Set(numbers, places[j]));
    const V t = V::load(at.t + j);
    const V u = V::load(at.u + j);
    if (places[j + V::lanes - 1] - base < V::lanes) [[likely]] {
      const auto pick = hn::IndicesFromVec(tag, own);
      return on(pieces + base, t, u, [&](const T* array) RS_LAMBDA {
        return V(hn::TableLookupLanes(V::load(array).v, pick));
      });
    }
    return on(pieces + base, t, u,
              [&](const T* array) RS_LAMBDA { return V(hn::GatherIndex(tag, array, own)); });
  });
}

template <class Scheme, class T>
void across(const T* pieces, const math::Rules<T>& rules, T t, T u, const Results<T>& out) {
  using V = Pack<T>;
  write_values<Scheme, true>(rules, out, [&](Index j, const auto& on) RS_LAMBDA {
    return on(pieces + j, V(t), V(u), [](const T* array) RS_LAMBDA { return V::load(array); });
  });
}

template <class Scheme, class T>
void points(const T* pieces, const math::Rules<T>& rules, Positions<T> at, const Results<T>& out) {
  using V = Pack<T>;
  write_values<Scheme>(rules, out, [&](Index j, const auto& on) RS_LAMBDA {
    return on(pieces + j, V::load(at.t + j), V::load(at.u + j),
              [](const T* array) RS_LAMBDA { return V::load(array); });
  });
}

}  // namespace ratspline::cpu::RS_TARGET_NAME
