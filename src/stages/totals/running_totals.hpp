// Hands pieces of a running total to a back end, as a cubic spline on an axis of their own. There
// each piece has length 1, starts from 0 and has two knots to itself.
#pragma once

#include "stages/pieces.hpp"
#include "stages/totals/rates.hpp"

namespace ratspline::stages::totals {

class RunningTotals {
 public:
  /// The most pieces in a row.
  static constexpr Index most = 2048;

  /// The x of a share t of a row's piece.
  static std::int64_t x_of(Index piece, double t) {
    // NOLINTNEXTLINE(bugprone-incorrect-roundings): t is never negative.
    return piece * 2 * length + static_cast<std::int64_t>(t * length + 0.5);
  }

  /// The share of a row's first piece at x.
  static double share_at(std::int64_t x) { return static_cast<double>(x) / length; }

  RunningTotals();

  /// Loses what was set.
  void resize(Index rows, Index pieces);

  /// The running total of `sign` times the rate less `level`.
  void set(Index row, Index index, const Rate& piece, double level, double sign = 1) {
    const Index knot = (row * pieces_ + index) * 2;
    fields_.y[knot] = 0;
    fields_.y[knot + 1] = sign * (piece.mean - level) + 0.0;
    fields_.slopes[knot] = sign * (piece.start - level) + 0.0;
    fields_.slopes[knot + 1] = sign * (piece.end - level) + 0.0;
    fields_.fitted[0][knot] = piece.gamma;
    fields_.fitted[0][knot + 1] = index + 1 < pieces_ ? 0 : math::missing<double>;
  }

  const Pieces& pieces() const { return fitted_; }

 private:
  /// In ticks, which place a target as finely in the last piece as in the first.
  static constexpr std::int64_t length = std::int64_t{1} << 50;

  Pieces fitted_;
  math::Fields<double> fields_;
  Index pieces_ = 0;
};

}  // namespace ratspline::stages::totals
