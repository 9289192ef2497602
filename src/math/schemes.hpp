// The list of schemes. docs/architecture.md says what a scheme must offer.
#pragma once

#include <cstddef>
#include <tuple>
#include <utility>

#include "math/schemes/cubic.hpp"
#include "math/schemes/linear.hpp"
#include "math/schemes/nearest.hpp"
#include "math/schemes/previous.hpp"
#include "math/schemes/quadratic_linear.hpp"
#include "math/schemes/quartic.hpp"
#include "math/schemes/quartic_linear.hpp"
#include "math/schemes/quintic.hpp"

namespace ratspline::math {

using Schemes =
    std::tuple<Cubic, Quartic, QuarticLinear, QuadraticLinear, Quintic, Linear, Previous, Nearest>;

inline constexpr std::size_t scheme_count = std::tuple_size_v<Schemes>;

/// Calls `visitor(Scheme{})` for the scheme at an index in the list.
template <std::size_t First = 0, class Visitor>
decltype(auto) with_scheme(std::size_t scheme, Visitor&& visitor) {
  if constexpr (First + 1 < scheme_count) {
    if (scheme != First) return with_scheme<First + 1>(scheme, std::forward<Visitor>(visitor));
  }
  return visitor(std::tuple_element_t<First, Schemes>{});
}

/// Whether some options let the scheme fit an interval from its stencil.
template <class Scheme>
concept HasLocalFit = requires(Interval<double> v, Knot<double> knot, Rules<double> rules) {
  Scheme::choose(v, knot, knot, rules);
};

/// Whether some options make it fit a series as a whole.
template <class Scheme>
concept HasSeriesFit = requires(Series<double> series, Rules<double> rules) {
  Scheme::fit(series, rules);
};

/// Fits a series of two samples or more as a whole. Two samples give the chord.
template <class Scheme, class T>
RS_PORTABLE Outcome fit_series(const Series<T>& s, const Rules<T>& rules) {
  if (s.size > 2 || rules.slopes_given) return Scheme::fit(s, rules);

  for (int k = 0; k < 2; ++k) {
    if (Scheme::has_second) s.out.second[k] = 0;
    if (s.out.fitted[k] != nullptr) s.out.fitted[k][0] = rules.settings[k].at(s.first);
  }
  // Where the settings stand beside the fitted number, that is a tension, and a chord needs none.
  constexpr bool is_tension = Scheme::about.shown > 0;
  s.out.fitted[0][0] = as_chord<T>(is_tension ? T(0) : s.out.fitted[0][0]);
  return {};
}

}  // namespace ratspline::math
