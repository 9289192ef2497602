// A Highway vector with the operations of math/scalar.hpp. Include it as table.cpp does.
#pragma once

/// Inlines a lambda, and compiles it for its kernel's instruction set.
#define RS_LAMBDA HWY_ATTR __attribute__((always_inline))

namespace ratspline::cpu::RS_TARGET_NAME {

namespace hn = hwy::HWY_NAMESPACE;

template <class T>
struct Pack {
  using Tag = hn::ScalableTag<T>;
  static constexpr Index lanes = hn::MaxLanes(Tag());

  struct Mask {
    hn::Mask<Tag> m;

    RS_INLINE Mask operator&&(Mask b) const { return {hn::And(m, b.m)}; }
    RS_INLINE Mask operator||(Mask b) const { return {hn::Or(m, b.m)}; }
    RS_INLINE Mask operator!() const { return {hn::Not(m)}; }
  };

  hn::Vec<Tag> v;

  Pack() = default;
  RS_INLINE explicit Pack(hn::Vec<Tag> vector) : v(vector) {}

  template <class Number>
  requires std::is_arithmetic_v<Number> RS_INLINE explicit Pack(Number number)
      : v(hn::Set(Tag(), static_cast<T>(number))) {}

  /// Floats are widened if this holds doubles.
  template <class E>
  RS_INLINE static Pack load(const E* from) {
    if constexpr (std::is_same_v<E, T>) {
      return Pack(hn::LoadU(Tag(), from));
    } else {
      return Pack(hn::PromoteTo(Tag(), hn::LoadU(hn::Rebind<E, Tag>(), from)));
    }
  }

  /// Doubles are rounded if `to` holds floats.
  template <class E>
  RS_INLINE void store(E* to) const {
    if constexpr (std::is_same_v<E, T>) {
      hn::StoreU(v, Tag(), to);
    } else {
      hn::StoreU(hn::DemoteTo(hn::Rebind<E, Tag>(), v), hn::Rebind<E, Tag>(), to);
    }
  }

  /// One lane of a pack in memory.
  RS_INLINE T operator[](Index lane) const {
    T value;
    std::memcpy(&value, reinterpret_cast<const char*>(this) + lane * sizeof(T), sizeof(T));
    return value;
  }

  RS_INLINE Pack operator+(Pack b) const { return Pack(hn::Add(v, b.v)); }
  RS_INLINE Pack operator-(Pack b) const { return Pack(hn::Sub(v, b.v)); }
  RS_INLINE Pack operator*(Pack b) const { return Pack(hn::Mul(v, b.v)); }
  RS_INLINE Pack operator/(Pack b) const { return Pack(hn::Div(v, b.v)); }
  RS_INLINE Pack operator-() const { return Pack(hn::Neg(v)); }
  RS_INLINE Mask operator<(Pack b) const { return {hn::Lt(v, b.v)}; }
  RS_INLINE Mask operator>(Pack b) const { return {hn::Gt(v, b.v)}; }
  RS_INLINE Mask operator<=(Pack b) const { return {hn::Le(v, b.v)}; }
  RS_INLINE Mask operator>=(Pack b) const { return {hn::Ge(v, b.v)}; }
};

template <class T>
RS_INLINE Pack<T> select(typename Pack<T>::Mask condition, Pack<T> yes, Pack<T> no) {
  return Pack<T>(hn::IfThenElse(condition.m, yes.v, no.v));
}

RS_INLINE bool any(Pack<float>::Mask mask) { return !hn::AllFalse(Pack<float>::Tag(), mask.m); }
RS_INLINE bool any(Pack<double>::Mask mask) { return !hn::AllFalse(Pack<double>::Tag(), mask.m); }

template <class T>
RS_INLINE typename Pack<T>::Mask is_number(Pack<T> a) {
  return {hn::Eq(a.v, a.v)};
}

template <class T>
RS_INLINE T least_of(Pack<T> a) {
  return hn::GetLane(hn::MinOfLanes(typename Pack<T>::Tag(), a.v));
}

template <class T>
RS_INLINE T most_of(Pack<T> a) {
  return hn::GetLane(hn::MaxOfLanes(typename Pack<T>::Tag(), a.v));
}

template <class V, class T>
RS_INLINE V load_or(const T* array, Index i, T otherwise) {
  return array != nullptr ? V::load(array + i) : V(otherwise);
}

template <class T>
RS_INLINE Pack<T> min(Pack<T> a, Pack<T> b) {
  return Pack<T>(hn::Min(a.v, b.v));
}

template <class T>
RS_INLINE Pack<T> max(Pack<T> a, Pack<T> b) {
  return Pack<T>(hn::Max(a.v, b.v));
}

template <class T>
RS_INLINE Pack<T> abs(Pack<T> a) {
  return Pack<T>(hn::Abs(a.v));
}

template <class T>
RS_INLINE Pack<T> floor(Pack<T> a) {
  return Pack<T>(hn::Floor(a.v));
}

template <class T>
RS_INLINE Pack<T> mul_add(Pack<T> a, Pack<T> b, Pack<T> c) {
  return Pack<T>(hn::MulAdd(a.v, b.v, c.v));
}

template <class T>
HWY_NOINLINE void power_of_each(T* base, const T* exponent) {
  for (Index lane = 0; lane < Pack<T>::lanes; ++lane) {
    base[lane] = math::power(base[lane], exponent[lane]);
  }
}

/// Lane by lane: exp(log) in vectors would lose as many digits as the logarithm has.
template <class T>
RS_INLINE Pack<T> power(Pack<T> base, Pack<T> exponent) {
  T bases[Pack<T>::lanes];
  T exponents[Pack<T>::lanes];
  base.store(bases);
  exponent.store(exponents);
  power_of_each(bases, exponents);
  return Pack<T>::load(bases);
}

}  // namespace ratspline::cpu::RS_TARGET_NAME
