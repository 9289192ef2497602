#include "cpu/fit/intervals.hpp"

#include <algorithm>

namespace ratspline::cpu {
namespace {

template <class T>
const T* pick(const T* array, const Index* at, Index count, Buffer<T>& buffer) {
  if (array == nullptr) return nullptr;
  T* out = buffer.data();
  for (Index j = 0; j < count; ++j) out[j] = array[at[j]];
  return out;
}

template <class T>
const T* skip(const T* array, Index count) {
  return math::Fields<const T>::skip(array, count);
}

}  // namespace

template <class X, class T>
Intervals<X, T>::Intervals(Index capacity) {
  const auto reserve = [capacity](auto&... groups) {
    // A range has one more interval before it and one after.
    (std::for_each(std::begin(groups), std::end(groups),
                   [capacity](Buffer<T>& b) { b.reserve(lead + capacity + 2); }),
     ...);
  };
  reserve(y_, secants_, d_, c_, fitted_, settings_, line_gaps_);
  h_.reserve(lead + capacity + 2);
}

template <class X, class T>
const T* Intervals<X, T>::widths(const Curve<X, T>& curve, Index begin, Index end, double x_unit) {
  if (curve.h != nullptr) return curve.h + begin;
  return padded_widths(curve.x + begin, end - begin, x_unit, h_);
}

template <class X, class T>
void Intervals<X, T>::choose(const IntervalArrays<T>& arrays, Index count, Index knots,
                             const Recipe<T>& recipe, T* terms) {
  const bool chords = knots == 2 && !recipe.rules.slopes_given;
  kernels<T>().schemes[recipe.scheme].choose(arrays, count, recipe.rules, chords, fitted_[0].data(),
                                             terms);
}

template <class X, class T>
void Intervals<X, T>::complete(IntervalArrays<T>& arrays, Index count, Index knots,
                               const Recipe<T>& recipe) {
  if (arrays.fitted[0] != nullptr) return;
  choose(arrays, count, knots, recipe, nullptr);
  arrays.fitted[0] = fitted_[0].data();
}

template <class X, class T>
T* Intervals<X, T>::pieces(const IntervalArrays<T>& arrays, Index count, Index knots,
                           const Recipe<T>& recipe) {
  if (arrays.fitted[0] == nullptr && knots > 2) {
    choose(arrays, count, knots, recipe, terms_.data());
  } else {
    IntervalArrays<T> whole = arrays;
    complete(whole, count, knots, recipe);
    kernels<T>().schemes[recipe.scheme].pieces(whole, count, recipe.rules, terms_.data());
  }
  return terms_.data();
}

template <class X, class T>
IntervalArrays<T> Intervals<X, T>::range(const Curve<X, T>& curve, Index first, Index count,
                                         const Recipe<T>& recipe, const math::Shapes<T>& shapes) {
  const math::Rules<T>& rules = recipe.rules;
  const math::Fields<const T> f = curve.fields.from(first);
  IntervalArrays<T> a{nullptr,
                      {f.y, f.y + 1},
                      {f.slopes, skip(f.slopes, 1)},
                      {f.second, skip(f.second, 1)},
                      {f.fitted[0], f.fitted[1]}};
  for (int k = 0; k < math::max_parameters; ++k) {
    a.settings[k] = skip(rules.settings[k].list, curve.first_setting + first);
  }
  for (int line = 0; line < 2; ++line) {
    if (!shapes.sloped[line]) continue;
    T* gaps = line_gaps_[line].data();
    for (Index i = 0; i <= count; ++i) {
      gaps[i] = math::line_gap(shapes, line, curve.x[first + i], f.y[i], rules.x_unit);
    }
    a.line_gaps[line][0] = gaps;
    a.line_gaps[line][1] = gaps + 1;
  }
  if (curve.is_fitted()) {
    a.h = widths(curve, first, first + count, rules.x_unit);
    return a;
  }

  // With the intervals before and after the range. One that does not exist has a width of 0.
  const Kernels<T>& k = kernels<T>();
  const Index begin = std::max<Index>(first - 1, 0);
  const Index end = std::min(first + count + 1, curve.size - 1);
  const T* const samples = curve.fields.y + begin;
  const T* const all_h = widths(curve, begin, end, rules.x_unit);
  T* const all_f1 = y_[0].data() + lead;
  T* const all_secants = secants_[0].data() + lead;
  k.secants(samples, samples + 1, all_h, end - begin, all_f1, all_secants);
  all_f1[-1] = samples[0] + T(0);
  all_secants[-1] = all_secants[end - begin] = 0;

  const T* const h = all_h + (first - begin);
  const T* const y = all_f1 + (first - begin - 1);
  const T* const secants = all_secants + (first - begin);
  T* const slopes = d_[0].data();
  k.schemes[recipe.scheme].slopes({{h - 2, h - 1, h, h + 1},
                                   {secants - 2, secants - 1, secants, secants + 1},
                                   y,
                                   {a.line_gaps[0][0], a.line_gaps[1][0]},
                                   f.slopes},
                                  count + 1, rules, slopes);
  a.h = h;
  for (int side = 0; side < 2; ++side) {
    a.f[side] = y + side;
    a.d[side] = slopes + side;
  }
  return a;
}

template <class X, class T>
IntervalArrays<T> Intervals<X, T>::gather(const Curve<X, T>& curve,
                                          const TargetIntervals<T>& located,
                                          const Recipe<T>& recipe) {
  const Index* const at = located.intervals.data();
  const Index count = located.count;
  const math::Fields<const T>& f = curve.fields;
  IntervalArrays<T> a{located.h[1].data()};
  for (int k = 0; k < math::max_parameters; ++k) {
    a.settings[k] = pick(recipe.rules.settings[k].list, at, count, settings_[k]);
  }
  if (curve.is_fitted()) {
    for (int k = 0; k < 2; ++k) {
      a.f[k] = pick(f.y + k, at, count, y_[k]);
      a.d[k] = pick(f.slopes + k, at, count, d_[k]);
      a.c[k] = pick(skip(f.second, k), at, count, c_[k]);
      a.fitted[k] = pick(f.fitted[k], at, count, fitted_[k]);
    }
    return a;
  }
  take_stencils(0, curve, located);
  return fit_stencils(a, located, count, recipe);
}

template <class X, class T>
void Intervals<X, T>::take_stencils(Index earlier, const Curve<X, T>& curve,
                                    const TargetIntervals<T>& located) {
  const auto after = [earlier](const Buffer<T>& buffer) { return buffer.data() + earlier; };
  const T* const h[] = {after(located.h[0]), after(located.h[1]), after(located.h[2])};
  T* const y[] = {after(y_[0]), after(y_[1])};
  T* const s[] = {after(secants_[0]), after(secants_[1]), after(secants_[2])};
  kernels<T>().stencils(curve.fields.y, curve.size, located.intervals.data(), located.count, h, y,
                        s);
}

template <class X, class T>
IntervalArrays<T> Intervals<X, T>::fit_stencils(IntervalArrays<T> settings,
                                                const TargetIntervals<T>& located, Index count,
                                                const Recipe<T>& recipe) {
  const auto slopes = kernels<T>().schemes[recipe.scheme].slopes;
  const T* const h[] = {located.h[0].data(), located.h[1].data(), located.h[2].data()};
  const T* const y[] = {y_[0].data(), y_[1].data()};
  const T* const s[] = {secants_[0].data(), secants_[1].data(), secants_[2].data()};
  IntervalArrays<T> a = settings;
  a.h = h[1];
  // Of the two outer intervals of KnotArrays, a knot at an end reads only the one that lies within
  // the stencil. The other is a repeat, and is never used.
  slopes({{h[0], h[0], h[1], h[2]}, {s[0], s[0], s[1], s[2]}, y[0]}, count, recipe.rules,
         d_[0].data());
  slopes({{h[0], h[1], h[2], h[2]}, {s[0], s[1], s[2], s[2]}, y[1]}, count, recipe.rules,
         d_[1].data());
  for (int side = 0; side < 2; ++side) {
    a.f[side] = y[side];
    a.d[side] = d_[side].data();
  }
  return a;
}

#define RS_INSTANTIATE(X, T) template class Intervals<X, T>;
RS_FOR_HOST_TYPES(RS_INSTANTIATE)
#undef RS_INSTANTIATE

}  // namespace ratspline::cpu
