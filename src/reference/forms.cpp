#include "reference/forms.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace ratspline::reference {
namespace {

struct Data {
  Real operator[](const char* name) const { return fit.parameters.at(name)[interval]; }

  Real h, f0, f1, d0, d1, dd0, dd1;
  const SeriesFit& fit;
  std::size_t interval;
};

Form cubic(const Data& s) {
  const Real a = s["alpha"], b = s["beta"], r = 2 * a * b + s["gamma"];
  return {{a * s.f0, (a + r) * s.f0 + a * s.h * s.d0, (b + r) * s.f1 - b * s.h * s.d1, b * s.f1},
          {a, r, b}};
}

Form quartic(const Data& s) {
  const Real a = s["alpha"], b = s["beta"], g = s["gamma"];
  return {{a * s.f0, (2 * a + g) * s.f0 + a * s.h * s.d0, (b + g) * s.f0 + (a + g) * s.f1,
           (2 * b + g) * s.f1 - b * s.h * s.d1, b * s.f1},
          {a, g, b}};
}

Form quartic_linear(const Data& s) {
  const Real e = s["e"];
  return {{e * s.f0, (3 * e + 1) * s.f0 + e * s.h * s.d0, 3 * e * s.f1 + 3 * s.f0,
           (e + 3) * s.f1 - s.h * s.d1, s.f1},
          {e, 1}};
}

/// The two middle terms are equal up to the slopes' rounding. This takes the one whose slope is
/// near 0, which must stay exact, or else the one that magnifies no rounding.
Form quadratic_linear(const Data& s) {
  const Real l = s["lambda"], m = s["mu"];
  const auto small = [&](Real slope) { return 2 * std::abs(s.h * slope) <= std::abs(s.f1 - s.f0); };
  const bool left = small(s.d0) != small(s.d1) ? small(s.d0) : m <= l;
  const Real middle = left ? (l + m) * s.f0 + m * s.h * s.d0 : (l + m) * s.f1 - l * s.h * s.d1;
  return {{m * s.f0, middle, l * s.f1}, {m, l}};
}

Form quintic(const Data& s) {
  const Real v = s["v"], w = s["w"];
  return {{s.f0, (2 + v) * s.f0 + s.h * s.d0,
           (1 + 2 * v + w) * s.f0 + (1 + v) * s.h * s.d0 + s.h * s.h * s.dd0 / 2,
           (1 + v + 2 * w) * s.f1 - (1 + w) * s.h * s.d1 + s.h * s.h * s.dd1 / 2,
           (2 + w) * s.f1 - s.h * s.d1, s.f1},
          {1, v, w, 1}};
}

Form linear(const Data& s) { return {{s.f0, s.f1}, {1}}; }

Form previous(const Data& s) {
  const Real x0 = real_of(s.fit.x[s.interval]), x1 = real_of(s.fit.x[s.interval + 1]);
  return {.jump = Jump{x1, std::nextafter(x1, x0)}};
}

/// Between doubles, the tie is the midpoint as a double.
Form nearest(const Data& s) {
  const Coordinate &x0 = s.fit.x[s.interval], &x1 = s.fit.x[s.interval + 1];
  const Real middle = real_of(x0) / 2 + real_of(x1) / 2;
  if (!std::holds_alternative<double>(x0)) return {.jump = Jump{middle, middle}};
  const double tie = std::get<double>(x0) / 2 + std::get<double>(x1) / 2;
  return {.jump = Jump{middle, tie}};
}

Form form_of(std::string_view scheme, const Data& s, bool chord) {
  if (scheme == "linear") return linear(s);
  if (scheme == "previous") return previous(s);
  if (scheme == "nearest") return nearest(s);
  if (chord) return linear(s);
  if (scheme == "cubic") return cubic(s);
  if (scheme == "quartic") return quartic(s);
  if (scheme == "quartic-linear") return quartic_linear(s);
  if (scheme == "quadratic-linear") return quadratic_linear(s);
  if (scheme == "quintic") return quintic(s);
  throw std::logic_error("the reference has no formula for this scheme");
}

}  // namespace

Real real_of(const Coordinate& x) {
  return std::visit([](auto value) { return static_cast<Real>(value); }, x);
}

Terms::Terms(std::initializer_list<Real> list) : size(list.size()) {
  std::copy(list.begin(), list.end(), c.begin());
}

Piece piece_of(std::string_view scheme, const SeriesFit& fit, std::size_t interval, Real h,
               bool chord) {
  const auto second = [&](std::size_t knot) -> Real {
    return fit.second_derivatives.empty() ? 0 : fit.second_derivatives[knot];
  };
  const std::size_t i = interval;
  const Real f0 = fit.y[i], f1 = fit.y[i + 1], d0 = fit.slopes[i], d1 = fit.slopes[i + 1];
  const Real dd0 = second(i), dd1 = second(i + 1);
  return {form_of(scheme, {h, 0, f1 - f0, d0, d1, dd0, dd1, fit, i}, chord),
          form_of(scheme, {h, f0 - f1, 0, d0, d1, dd0, dd1, fit, i}, chord), h,
          std::max({std::abs(f0), std::abs(f1), std::abs(h * d0), std::abs(h * d1),
                    std::abs(h * h * dd0), std::abs(h * h * dd1)})};
}

}  // namespace ratspline::reference
