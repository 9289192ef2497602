#include "reference/reference.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace ratspline::reference {
namespace {

constexpr Real nan = std::numeric_limits<Real>::quiet_NaN();

/// The Taylor coefficients of a function about t, as far as `order`.
using Jet = std::array<Real, 4>;

Jet jet_of(const Terms& terms, Real t, Real u, int order) {
  Jet sum{};
  for (std::size_t k = 0; k < terms.size; ++k) {
    Jet term{terms.c[k]};
    for (std::size_t factor = 1; factor < terms.size; ++factor) {
      const Real value = factor <= k ? t : u;
      const Real slope = factor <= k ? 1 : -1;
      for (int j = order; j >= 0; --j)
        term[j] = term[j] * value + (j > 0 ? term[j - 1] * slope : 0);
    }
    for (int j = 0; j <= order; ++j) sum[j] += term[j];
  }
  return sum;
}

Result on_piece(const Piece& piece, Real f0, Real f1, Real t, Real u, int order) {
  const Form& form = t < u ? piece.from_left : piece.from_right;
  const Jet p = jet_of(form.p, t, u, order);
  const Jet q = jet_of(form.q, t, u, order);
  Jet s{};
  Real quickness = 1;  // The inverse of the span of t over which the denominator changes.
  for (int j = 0; j <= order; ++j) {
    s[j] = p[j];
    for (int k = 1; k <= j; ++k) s[j] -= q[k] * s[j - k];
    s[j] /= q[0];
    if (j > 0) quickness = std::max(quickness, std::pow(std::abs(q[j] / q[0]), Real{1} / j));
  }
  if (order == 0) return {(t < u ? f0 : f1) + s[0], piece.scale};

  // Each differentiation magnifies rounding by about the degree, and more where the piece turns
  // fast.
  Real value = s[order];
  Real scale = piece.scale / quickness;
  for (int j = 1; j <= order; ++j) {
    value *= j / piece.h;
    scale *= 2 * j * quickness / piece.h;
  }
  return {value, std::max(scale, std::abs(value))};
}

}  // namespace

Curve::Curve(const SeriesFit& fit, const std::vector<bool>& chords, const FitOptions& options)
    : y_(fit.y.begin(), fit.y.end()),
      slopes_(fit.slopes.begin(), fit.slopes.end()),
      constraints_(options.constraints),
      x_unit_(options.x_unit) {
  for (const Coordinate& x : fit.x) x_.push_back(real_of(x));
  for (std::size_t i = 0; i + 1 < x_.size(); ++i) {
    const bool gap = std::any_of(fit.parameters.begin(), fit.parameters.end(),
                                 [i](const auto& named) { return std::isnan(named.second[i]); });
    pieces_.emplace_back();
    if (!gap)
      pieces_[i] = piece_of(options.scheme, fit, i, (x_[i + 1] - x_[i]) * x_unit_, chords[i]);
  }
}

bool Curve::joined(std::ptrdiff_t interval) const {
  return interval >= 0 && interval < std::ssize(pieces_) && pieces_[interval].has_value();
}

Result Curve::at(Real q, const EvaluateOptions& options) const {
  if (x_.empty() || std::isnan(q)) return {nan, 0};
  if (q < x_.front() || q > x_.back()) return beyond(q, options);
  std::ptrdiff_t i = std::upper_bound(x_.begin(), x_.end(), q) - x_.begin() - 1;
  if (q == x_[i] && options.derivative == 0) return {y_[i], std::abs(y_[i])};
  if (q == x_[i] && !joined(i)) --i;
  if (!joined(i)) return {nan, 0};
  if (const std::optional<Jump>& jump = pieces_[i]->from_left.jump) {
    return {options.derivative > 0 ? 0 : q <= jump->last_left ? y_[i] : y_[i + 1], 0};
  }
  const Real whole = x_[i + 1] - x_[i];
  return on_piece(*pieces_[i], y_[i], y_[i + 1], (q - x_[i]) / whole, (x_[i + 1] - q) / whole,
                  options.derivative);
}

Result Curve::beyond(Real q, const EvaluateOptions& options) const {
  if (options.outside != Outside::hold && options.outside != Outside::linear) return {nan, 0};
  const std::size_t end = q < x_.front() ? 0 : x_.size() - 1;
  Real slope = options.outside == Outside::linear ? slopes_[end] : 0;
  Real value = slope == 0 ? y_[end] : y_[end] + slope * (q - x_[end]) * x_unit_;
  Real scale = std::max(std::abs(y_[end]), std::abs(value));
  const auto keep = [&](Real sign, const Line& line) {
    const Real level = line.slope == 0 ? line.intercept : line.slope * q * x_unit_ + line.intercept;
    if (!(sign * value < sign * level)) return;
    value = level;
    slope = line.slope;
    scale = std::max({std::abs(y_[end]), std::abs(level), std::abs(Real{line.intercept})});
  };
  if (options.outside == Outside::linear) {
    if (constraints_.below) keep(-1, *constraints_.below);
    if (constraints_.above) keep(1, *constraints_.above);
    if (constraints_.max) keep(-1, {0, *constraints_.max});
    if (constraints_.min) keep(1, {0, *constraints_.min});
  }
  if (options.derivative == 0) return {value, scale};
  return {options.derivative == 1 ? slope : 0, std::abs(slope)};
}

/// The tanh-sinh rule, whose nodes crowd toward the ends, where a piece at high tension turns.
Real Curve::integral(Real a, Real b) const {
  if (b < a) return -integral(b, a);
  if (x_.empty() || !(a >= x_.front() && b <= x_.back())) return nan;
  if (a == b) return 0 * at(a, {}).value;
  constexpr int steps_per_unit = 64;
  Real total = 0;
  for (std::ptrdiff_t i = 0; i < std::ssize(pieces_); ++i) {
    const Real from = std::max(a, x_[i]);
    const Real to = std::min(b, x_[i + 1]);
    if (from >= to) continue;
    if (!joined(i)) return nan;
    if (const std::optional<Jump>& jump = pieces_[i]->from_left.jump) {
      const Real split = std::clamp(jump->x, from, to);
      total += (split - from) * y_[i] + (to - split) * y_[i + 1];
      continue;
    }
    const Real whole = x_[i + 1] - x_[i];
    for (int k = -4 * steps_per_unit; k <= 4 * steps_per_unit; ++k) {
      const Real z = Real{1} * k / steps_per_unit;
      const Real odds = std::exp(std::numbers::pi_v<Real> * std::sinh(z));
      const Real after = (to - from) / (1 + odds);
      const Real before = after * odds;
      const Real weight = std::numbers::pi_v<Real> * std::cosh(z) * before / (1 + odds);
      const Real t = (from - x_[i] + before) / whole;
      const Real u = (x_[i + 1] - to + after) / whole;
      total += weight / steps_per_unit * on_piece(*pieces_[i], y_[i], y_[i + 1], t, u, 0).value;
    }
  }
  return total * x_unit_;
}

}  // namespace ratspline::reference
