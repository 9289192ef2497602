// The integral over part of a piece, accurate to rounding at any tension.
#pragma once

#include "math/piece.hpp"

namespace ratspline::math {

/// The integral of t u bend / denominator while t, or u if `mirrored`, runs from a to b, both at
/// most 1/2. The denominator's roots can lie very near the ends, but never within 60 degrees of
/// the interval as seen from an end. So on panels that halve toward the end, Gauss's rule with 12
/// points is exact to rounding.
template <class Scheme>
double integrate_bend(const Piece<Scheme, double>& p, bool mirrored, double a, double b) {
  constexpr double nodes[] = {0.1252334085114689, 0.3678314989981802, 0.5873179542866175,
                              0.7699026741943047, 0.9041172563704748, 0.9815606342467192};
  constexpr double weights[] = {0.2491470458134027,  0.2334925365383546,  0.20316742672306573,
                                0.16007832854334642, 0.10693932599531907, 0.04717533638651141};
  const auto& q = p.denominator.c;
  double heaviest = 0;
  for (const double c : q) heaviest = max(heaviest, c);
  // No root is nearer to the end than twice the first term. Below the second nothing adds up.
  const double clear = max(q[mirrored ? p.denominator.degree : 0] / heaviest / 4, b * 0x1p-60);
  const auto integrand = [&](double near) {
    const double t = mirrored ? 1 - near : near;
    const double u = mirrored ? near : 1 - near;
    return t * (value_at(p.bend, t, u) * (u / value_at(p.denominator, t, u)));
  };
  double total = 0;
  while (b > a) {
    const double start = b <= clear ? a : max(a, b / 2);
    const double half = (b - start) / 2;
    double sum = 0;
    for (int k = 0; k < 6; ++k) {
      sum += weights[k] *
             (integrand(start + half * (1 - nodes[k])) + integrand(start + half * (1 + nodes[k])));
    }
    total += sum * half;
    b = start;
  }
  return total;
}

/// The mean of a piece between two positions.
template <class Scheme>
double mean_of(const Interval<double>& v, const Shapes<double>& shapes,
               const Position<double>& from, const Position<double>& to) {
  const Piece<Scheme, double> p = make_piece<Scheme>(v, shapes);
  const double left = max(min(to.t, 0.5) - from.t, 0.0);
  const double right = max(min(from.u, 0.5) - to.u, 0.0);
  if (left + right == 0) return value_at(p, from.t, from.u);
  double bend = 0;
  if constexpr (!IsStraight<Scheme>) {
    bend = integrate_bend(p, false, from.t, min(to.t, 0.5)) +
           integrate_bend(p, true, to.u, min(from.u, 0.5));
  }
  const double chord = p.f0 + (from.t + to.t) / 2 * (p.f1 - p.f0);
  return clamp(chord + bend / (left + right), p.low, p.high);
}

template <IsStep Scheme>
double mean_of(const Interval<double>& v, const Shapes<double>& /*shapes*/,
               const Position<double>& from, const Position<double>& to) {
  const double jump = jump_of(v);
  const double before = min(to.t, jump) - from.t;
  const double after = min(from.u, 1 - jump) - to.u;
  if (before > 0 && after > 0) return (before * v.f0 + after * v.f1) / (before + after);
  return after > 0 || from.u < 1 - jump || from.u == 0 ? v.f1 : v.f0;
}

}  // namespace ratspline::math
