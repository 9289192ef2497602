#include "cpu/intervals.hpp"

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
Intervals<X, T>::Intervals() {
  const auto reserve = [](auto&... groups) {
    // A range has one more sample before its intervals and two after.
    (std::for_each(std::begin(groups), std::end(groups),
                   [](Buffer<T>& b) { b.reserve(block_size + 3); }),
     ...);
  };
  reserve(y_, secants_, d_, c_, fitted_, settings_, line_gaps_);
  h_.reserve(block_size + 3);
}

template <class X, class T>
void Intervals<X, T>::widths(const Curve<X, T>& curve, Index begin, Index end, double x_unit,
                             T* out) const {
  if (curve.h != nullptr) {
    std::copy(curve.h + begin, curve.h + end, out);
  } else {
    kernels<T>().template axis<X>().widths(curve.x + begin, curve.x + begin + 1, end - begin,
                                           x_unit, out);
  }
}

template <class X, class T>
void Intervals<X, T>::fit(IntervalArrays<T>& arrays, const Neighbours<T>& neighbours, Index count,
                          const Recipe<T>& recipe) {
  kernels<T>().schemes[recipe.scheme].fit(arrays, neighbours, count, recipe.rules, d_[0].data(),
                                          d_[1].data(), fitted_[0].data());
  arrays.d[0] = d_[0].data();
  arrays.d[1] = d_[1].data();
  arrays.fitted[0] = fitted_[0].data();
}

template <class X, class T>
IntervalArrays<T> Intervals<X, T>::range(const Curve<X, T>& curve, Index first, Index count,
                                         const Recipe<T>& recipe, const math::Shapes<T>& shapes) {
  const math::Rules<T>& rules = recipe.rules;
  const math::Fields<const T> f = curve.fields.from(first);
  IntervalArrays<T> a{h_.data(),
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
    widths(curve, first, first + count, rules.x_unit, h_.data());
    return a;
  }

  // Entry 0 is the interval before the range. One that does not exist has a width of 0.
  const Kernels<T>& k = kernels<T>();
  const Index begin = std::max<Index>(first - 1, 0);
  const Index end = std::min(first + count + 1, curve.size - 1);
  T* const h = h_.data();
  T* const y = y_[0].data();
  T* const secants = secants_[0].data();
  h[0] = h[count + 1] = 0;
  widths(curve, begin, end, rules.x_unit, h + (begin - first + 1));
  k.copy_samples(curve.fields.y + begin, end - begin + 1, y + (begin - first + 1));
  k.secants(y, y + 1, h, count + 2, secants);
  a.h = h + 1;
  a.f[0] = y + 1;
  a.f[1] = y + 2;
  fit(a, {h, h + 2, {secants, secants + 1, secants + 2}}, count, recipe);
  return a;
}

template <class X, class T>
IntervalArrays<T> Intervals<X, T>::gather(const Curve<X, T>& curve, const Plan<X, T>& plan,
                                          const Recipe<T>& recipe) {
  const Index* const at = plan.intervals.data();
  const Index count = plan.count;
  const math::Fields<const T>& f = curve.fields;
  IntervalArrays<T> a{plan.h[1].data()};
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

  T* const y[4] = {y_[0].data(), y_[1].data(), y_[2].data(), y_[3].data()};
  const T* const samples = f.y;
  const Index last = curve.size - 1;
  for (Index j = 0; j < count; ++j) {
    const Index i = at[j];
    y[0][j] = samples[i > 0 ? i - 1 : 0];
    y[1][j] = samples[i] + T(0);
    y[2][j] = samples[i + 1] + T(0);
    y[3][j] = samples[std::min(i + 2, last)];
  }
  for (int k = 0; k < 3; ++k) {
    kernels<T>().secants(y[k], y[k + 1], plan.h[k].data(), count, secants_[k].data());
  }
  a.f[0] = y[1];
  a.f[1] = y[2];
  fit(a,
      {plan.h[0].data(),
       plan.h[2].data(),
       {secants_[0].data(), secants_[1].data(), secants_[2].data()}},
      count, recipe);
  return a;
}

#define RS_INSTANTIATE(X, T) template class Intervals<X, T>;
RS_FOR_HOST_TYPES(RS_INSTANTIATE)

}  // namespace ratspline::cpu
