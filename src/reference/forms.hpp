// The schemes as their papers write them.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <ratspline/results.hpp>
#include <string_view>

namespace ratspline::reference {

using Real = long double;

/// The sum of c[k] u^(n - k) t^k, for n = size - 1.
struct Terms {
  Terms() = default;
  Terms(std::initializer_list<Real> list);

  std::array<Real, 6> c{};
  std::size_t size = 0;
};

/// Where a piece jumps from its left sample to its right one.
struct Jump {
  Real x;
  Real last_left;  ///< The last target between the samples that gets the left one.
};

/// P / Q, or else a step.
struct Form {
  Terms p{};
  Terms q{};
  std::optional<Jump> jump{};
};

/// A piece, once less its left sample and once less its right one. Near a sample, the form that
/// vanishes there keeps the digits of the derivatives.
struct Piece {
  Form from_left;
  Form from_right;
  Real h = 0;
  Real scale = 0;  ///< The largest of the values, h times the slopes, and h^2 times the curvatures.
};

Piece piece_of(std::string_view scheme, const SeriesFit& fit, std::size_t interval, Real h,
               bool chord);

Real real_of(const Coordinate& x);

}  // namespace ratspline::reference
