// Polynomials on [0, 1] in t and u = 1 - t.
#pragma once

#include "math/scalar.hpp"

namespace ratspline::math {

/// The sum of c[k] * u^(N - k) * t^k. Where the coefficients have one sign, so has the polynomial.
template <class V, int N>
struct Polynomial {
  static constexpr int degree = N;
  V c[N + 1];
};

template <class V, int N>
RS_INLINE V value_at(const Polynomial<V, N>& p, const V& t, const V& u) {
  if constexpr (N == 0) {
    return p.c[0];
  } else {
    V sum = mul_add(p.c[1], t, p.c[0] * u);
    V t_power = t;
    RS_UNROLL
    for (int k = 2; k <= N; ++k) {
      t_power = t_power * t;
      sum = mul_add(sum, u, p.c[k] * t_power);
    }
    return sum;
  }
}

/// The derivative in t.
template <class V, int N>
RS_INLINE auto derived(const Polynomial<V, N>& p) {
  if constexpr (N == 0) {
    return Polynomial<V, 0>{{V(0)}};
  } else {
    Polynomial<V, N - 1> result;
    RS_UNROLL
    for (int k = 0; k < N; ++k) result.c[k] = V(k + 1) * p.c[k + 1] - V(N - k) * p.c[k];
    return result;
  }
}

template <class V, int N, int M>
RS_INLINE Polynomial<V, N + M> operator*(const Polynomial<V, N>& a, const Polynomial<V, M>& b) {
  Polynomial<V, N + M> result;
  RS_UNROLL
  for (int i = 0; i <= N; ++i) {
    RS_UNROLL
    for (int j = 0; j <= M; ++j) {
      const V term = a.c[i] * b.c[j];
      result.c[i + j] = i == 0 || j == M ? term : result.c[i + j] + term;
    }
  }
  return result;
}

template <class V, int N>
RS_INLINE Polynomial<V, N> operator-(const Polynomial<V, N>& a, const Polynomial<V, N>& b) {
  Polynomial<V, N> result;
  RS_UNROLL
  for (int k = 0; k <= N; ++k) result.c[k] = a.c[k] - b.c[k];
  return result;
}

}  // namespace ratspline::math
