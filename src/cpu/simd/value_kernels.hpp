// The SIMD loops that find values on pieces, for any scheme.
#pragma once

#include "cpu/simd/scheme_kernels.hpp"

namespace ratspline::cpu::RS_TARGET_NAME {

/// A piece in each lane. `first` points into the array of term 0, and `take` makes a vector from
/// the same offset in each term's array. `Unit` is that of with_weights().
template <class Scheme, class Unit, class T, class Take>
RS_INLINE auto take_piece(const T* first, const Take& take) {
  first = opaque(first);
  math::Piece<Scheme, Pack<T>> piece;
  if constexpr (math::IsStraight<Scheme>) piece = {};
  RS_UNROLL
  for (int k = 0; k < terms<Scheme>; ++k) {
    term(piece, k) = is_one<Scheme, Unit>(k) ? Pack<T>(1) : take(first + k * term_pitch);
  }
  return piece;
}

template <class Scheme, class Unit, class T>
RS_INLINE auto load_piece(const T* first) {
  return take_piece<Scheme, Unit>(first,
                                  [](const T* array) RS_LAMBDA { return Pack<T>::load(array); });
}

template <class V, class T>
RS_INLINE V finish(const math::Begun<V>& b, const math::Shapes<T>& shapes) {
  return math::finish_value(b, math::proved_range(b.f0, b.f1, shapes));
}

/// The pieces in half of a 256-bit vector. A shuffle within a half takes one micro-operation, and
/// one across both takes two on some processors. No other width gains by it.
template <class T>
inline constexpr Index half_vector = sizeof(Pack<T>) == 32 ? Pack<T>::lanes / 2 : 0;

/// The piece of each lane, given their numbers. They are nearly always among one vector of
/// neighbours, and loading and permuting those is several times as quick as a gather. `near` is
/// half_vector, or 0 where the numbers would too often lie further apart.
template <class Scheme, class Unit, class T>
RS_INLINE auto pieces_at(const T* pieces, const PieceNumber<T>* numbers, Index near) {
  using V = Pack<T>;
  const typename V::Tag tag;
  const hn::ScalableTag<PieceNumber<T>> integers;
  const T* const first = pieces + numbers[0];
  const Index apart = numbers[V::lanes - 1] - numbers[0];
  const auto own = hn::Sub(hn::LoadU(integers, numbers), hn::Set(integers, *opaque(numbers)));
  if constexpr (half_vector<T> != 0) {
    if (apart < near) [[likely]] {
      const hn::ScalableTag<std::uint8_t> bytes;
      const auto within = hn::And(hn::Iota(bytes, 0), hn::Set(bytes, sizeof(T) - 1));
      const auto starts = hn::BitCast(bytes, hn::ShiftLeft<std::countr_zero(sizeof(T))>(own));
      const auto pick =
          hn::Or(TableLookupBytes(starts, hn::Xor(hn::Iota(bytes, 0), within)), within);
      return take_piece<Scheme, Unit>(first, [&](const T* array) RS_LAMBDA {
        const auto twice = hn::BitCast(bytes, hn::LoadDup128(tag, array));
        return V(hn::BitCast(tag, TableLookupBytes(twice, pick)));
      });
    }
  }
  if (apart < V::lanes) [[likely]] {
    const auto pick = hn::IndicesFromVec(tag, own);
    return take_piece<Scheme, Unit>(first, [&](const T* array) RS_LAMBDA {
      return V(hn::TableLookupLanes(V::load(array).v, pick));
    });
  }
  return take_piece<Scheme, Unit>(
      first, [&](const T* array) RS_LAMBDA { return V(hn::GatherIndex(tag, array, own)); });
}

/// A piece that stays in registers, with its rise.
template <class Scheme, class V>
struct Held {
  math::Piece<Scheme, V> piece;
  V rise;

  RS_INLINE V value(const V& t, const V& u) const {
    return math::value_before_end(math::begin_value(piece, t, u), rise, {piece.low, piece.high});
  }
};

template <class Scheme, class Unit, class T>
RS_INLINE Held<Scheme, Pack<T>> hold(const T* first, const math::Shapes<T>& shapes) {
  auto piece =
      take_piece<Scheme, Unit>(first, [](const T* one) RS_LAMBDA { return Pack<T>(*one); });
  const auto range = math::proved_range(piece.f0, piece.f1, shapes);
  piece.low = range.low;
  piece.high = range.high;
  // For f1 - f0, GCC would subtract scalars, and then take three instructions to broadcast that.
  return {piece, mul_add(piece.f0, Pack<T>(-1), piece.f1)};
}

/// Keeps a piece in registers while whole vectors of targets lie on it.
template <class Scheme, class T>
void along_runs(const T* pieces, const math::Rules<T>& rules, const PieceNumber<T>* numbers,
                Positions<T> at, const Results<T>& out) {
  using V = Pack<T>;
  const hn::ScalableTag<PieceNumber<T>> integers;
  with_usual_pieces<Scheme>(rules, [&]<class Unit>(const math::Shapes<T>& shapes, Unit) RS_LAMBDA {
    PieceNumber<T> current = 0;
    auto held = hold<Scheme, Unit>(pieces, shapes);
    const auto anywhere = [&](Index j) RS_LAMBDA {
      const auto mixed = pieces_at<Scheme, Unit>(pieces, numbers + j, 0);
      return finish(math::begin_value(mixed, V::load(at.t + j), V::load(at.u + j)), shapes);
    };
    const auto in_turn = [&](Index j) RS_LAMBDA {
      const V t = V::load(at.t + j);
      const V u = V::load(at.u + j);
      const V earlier = held.value(t, u);
      const PieceNumber<T> last = numbers[j + V::lanes - 1];
      if (last == current) [[likely]] {
        // Along a piece u only falls. Comparing its bits as an integer leaves the SIMD ports free.
        if (std::bit_cast<PieceNumber<T>>(at.u[j + V::lanes - 1]) > 0) [[likely]] {
          return earlier;
        }
      } else {
        held = hold<Scheme, Unit>(pieces + last, shapes);
        if (std::exchange(current, last) + 1 == last && !any(u <= V(0))) [[likely]] {
          // Evaluating both pieces in all lanes is cheaper than shuffling each lane's terms.
          const auto later = hn::Eq(hn::LoadU(integers, numbers + j),
                                    hn::Set(integers, *opaque(numbers + j + V::lanes - 1)));
          return select({hn::RebindMask(typename V::Tag(), later)}, held.value(t, u), earlier);
        }
      }
      return anywhere(j);
    };
    write_results(out, at_once, in_turn, anywhere);
  });
}

/// Writes the values of piece(j, unit) at the positions from j on.
template <class Scheme, class T, class Piece>
RS_INLINE void write_values(const math::Rules<T>& rules, Positions<T> at, const Results<T>& out,
                            const Piece& piece) {
  using V = Pack<T>;
  with_usual_pieces<Scheme>(rules, [&](const math::Shapes<T>& shapes, auto unit) RS_LAMBDA {
    write_results(
        out,
        [&](Index j) RS_LAMBDA {
          return math::begin_value(piece(j, unit), V::load(at.t + j), V::load(at.u + j));
        },
        [&](const math::Begun<V>& b) RS_LAMBDA { return finish(b, shapes); });
  });
}

template <class Scheme, class T>
void along(const T* pieces, const math::Rules<T>& rules, const PieceNumber<T>* numbers,
           Positions<T> at, const Results<T>& out) {
  constexpr Index lanes = Pack<T>::lanes;
  const Index intervals = numbers[out.count - 1] + 1;
  // From a dozen targets to a piece, keeping it in registers outweighs the mispredicted branch at
  // its end.
  if constexpr (lanes >= 4) {
    if (out.count >= 12 * intervals) return along_runs<Scheme>(pieces, rules, numbers, at, out);
  }
  const bool are_near = out.count * (half_vector<T> - 1) > intervals * (lanes - 1);
  const Index near = are_near ? half_vector<T> : 0;
  write_values<Scheme>(rules, at, out, [&]<class Unit>(Index j, Unit) RS_LAMBDA {
    return pieces_at<Scheme, Unit>(pieces, numbers + j, near);
  });
}

template <class Scheme, class T>
void points(const T* pieces, const math::Rules<T>& rules, Positions<T> at, const Results<T>& out) {
  write_values<Scheme>(rules, at, out, [&]<class Unit>(Index j, Unit) RS_LAMBDA {
    return load_piece<Scheme, Unit>(pieces + j);
  });
}

/// Where a hole is, the range is missing too: a clamp may prefer its limit to a NaN.
template <class T>
void add_ranges(T* pieces, Index count, const math::Rules<T>& rules) {
  using V = Pack<T>;
  const math::Shapes<T> shapes = range_shapes(rules.shapes.monotone, rules);
  for (T* piece = pieces; piece < pieces + count; piece += V::lanes) {
    const V f0 = V::load(piece);
    const V f1 = V::load(piece + term_pitch);
    const V rise = f1 - f0;
    const math::Range<V> range = math::proved_range(f0, f1, shapes);
    rise.store(piece + most_terms * term_pitch);
    select(is_number(rise), range.low, rise).store(piece + (most_terms + 1) * term_pitch);
    select(is_number(rise), range.high, rise).store(piece + (most_terms + 2) * term_pitch);
  }
}

template <class Scheme, class T>
void across(const T* pieces, const math::Rules<T>& rules, T t, T u, const Results<T>& out) {
  using V = Pack<T>;
  if (!(u > 0)) return copy_results(pieces + term_pitch, out);
  with_weights<Scheme>(rules, [&]<class Unit>(Unit) RS_LAMBDA {
    write_results(out, at_once, [&](Index j) RS_LAMBDA {
      const T* const first = opaque(pieces + j);
      const auto added = [&](int k)
                             RS_LAMBDA { return V::load(first + (most_terms + k) * term_pitch); };
      const auto begun = math::begin_value(load_piece<Scheme, Unit>(first), V(t), V(u));
      return math::value_before_end(begun, added(0), {added(1), added(2)});
    });
  });
}

}  // namespace ratspline::cpu::RS_TARGET_NAME
