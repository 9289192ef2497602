#include "cpu/calculus.hpp"

#include <algorithm>
#include <cmath>

#include "cpu/sum.hpp"
#include "math/integral.hpp"
#include "math/point.hpp"
#include "math/roots.hpp"
#include "math/schemes.hpp"

namespace ratspline::cpu {
namespace {

template <class X>
X x_at(const X* x, Index i, const math::Position<double>& at) {
  const double part = std::min(at.t, at.u) * math::distance(x[i], x[i + 1]);
  const auto step = static_cast<X>(std::is_integral_v<X> ? std::round(part) : part);
  return at.t < at.u ? x[i] + step : x[i + 1] - step;
}

// mean_between() and less_level() take an interval in double, so that each scheme compiles them
// once, and not for each precision.

template <class T>
math::Shapes<double> clamps_of(const math::Shapes<T>& shapes) {
  math::Shapes<double> clamps;
  clamps.monotone = shapes.monotone;
  clamps.min = shapes.min;
  clamps.max = shapes.max;
  return clamps;
}

double mean_between(std::size_t scheme, const math::Interval<double>& v,
                    const math::Shapes<double>& shapes, const math::Position<double>& from,
                    const math::Position<double>& to) {
  return math::with_scheme(
      scheme, [&]<class Scheme>(Scheme) { return math::mean_of<Scheme>(v, shapes, from, to); });
}

math::AnyPolynomial less_level(std::size_t scheme, math::Subject<double> subject, double level) {
  math::Bound<double> bound{.level = level};
  math::normalise(subject, bound);
  return math::with_scheme(scheme, [&]<class Scheme>(Scheme) {
    return math::condition_polynomial<Scheme>(subject, 0, bound);
  });
}

}  // namespace

template <class X, class T>
double integrate(const math::Stored<X, T>& s, const Recipe<T>& recipe, X a, X b) {
  if (s.size == 0 || math::is_missing(a) || math::is_missing(b)) return math::missing<double>;
  if (b < a) return -integrate(s, recipe, b, a);
  if (a < s.x[0] || b > s.x[s.size - 1]) return math::missing<double>;
  Sum sum;
  for (Index i = math::last_knot_before(s.x, s.size, a); s.x[i] < b; ++i) {
    if (!s.joined(i)) return math::missing<double>;
    const X from = std::max(a, s.x[i]);
    const X to = std::min(b, s.x[i + 1]);
    const double mean =
        mean_between(recipe.scheme, math::subject_of(s, i, recipe.rules, no_lines<T>).v,
                     clamps_of(recipe.rules.shapes), math::position_in<double>(s.x, i, from),
                     math::position_in<double>(s.x, i, to));
    sum.add(mean * math::width<double>(from, to, recipe.rules.x_unit));
  }
  return sum.total();
}

template <class X, class T>
std::vector<Crossing> solve(const math::Stored<X, T>& s, const Recipe<T>& recipe, T level) {
  std::vector<Crossing> found;
  const auto add = [&](X from, X to) {
    if (!found.empty() && std::get<X>(found.back().to) >= from) {
      found.back().to = to;
    } else {
      found.push_back({from, to});
    }
  };
  const math::Shapes<T>& shapes = recipe.rules.shapes;
  for (Index i = 0; i < s.size; ++i) {
    const T f0 = s.fields.y[i];
    if (f0 == level) add(s.x[i], s.x[i]);
    if (!s.joined(i) || level < shapes.min || level > shapes.max) continue;
    const T f1 = s.fields.y[i + 1];
    if (shapes.monotone && (level < std::min(f0, f1) || level > std::max(f0, f1))) continue;

    if (recipe.rules.has_jumps()) {
      // A jump across the level counts, as in SciPy's PPoly.solve.
      const double t = math::jump_of(math::subject_of(s, i, recipe.rules, no_lines<T>).v);
      const X jump = x_at(s.x, i, {t, 1 - t});
      add(f0 == level ? s.x[i] : jump, f1 == level ? s.x[i + 1] : jump);
      continue;
    }
    const auto p =
        less_level(recipe.scheme, math::subject_of(s, i, recipe.rules, no_lines<T>), level);
    if (std::all_of(p.c, p.c + p.degree + 1,
                    [](const math::DoubleDouble& c) { return c.value == 0; })) {
      add(s.x[i], s.x[i + 1]);
    }
    math::for_each_root(p, 8 * math::eps<double>, [&](const math::Position<double>& at) {
      add(x_at(s.x, i, at), x_at(s.x, i, at));
    });
  }
  return found;
}

template <class X, class T>
std::pair<X, T> point_at(const math::Stored<X, T>& s, const Recipe<T>& recipe, Index interval,
                         const math::Position<double>& at) {
  const double value =
      mean_between(recipe.scheme, math::subject_of(s, interval, recipe.rules, no_lines<T>).v,
                   clamps_of(recipe.rules.shapes), at, at);
  return {x_at(s.x, interval, at), static_cast<T>(value)};
}

#define RS_INSTANTIATE(X, T)                                                            \
  template double integrate(const math::Stored<X, T>&, const Recipe<T>&, X, X);         \
  template std::vector<Crossing> solve(const math::Stored<X, T>&, const Recipe<T>&, T); \
  template std::pair<X, T> point_at(const math::Stored<X, T>&, const Recipe<T>&, Index, \
                                    const math::Position<double>&);
RS_FOR_HOST_TYPES(RS_INSTANTIATE)
#undef RS_INSTANTIATE

}  // namespace ratspline::cpu
