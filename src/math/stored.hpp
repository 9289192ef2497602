// A fitted batch in memory, as every back end reads it.
#pragma once

#include "math/axis.hpp"
#include "math/interval.hpp"

namespace ratspline::math {

/// Arrays with one entry per knot. Entry i of `fitted` belongs to the interval after knot i.
/// An array that the scheme does not have is null.
template <class T>
struct Fields {
  T* y = nullptr;
  T* slopes = nullptr;
  T* second = nullptr;
  T* fitted[2]{};

  RS_INLINE Fields from(Index knot) const {
    return {skip(y, knot),
            skip(slopes, knot),
            skip(second, knot),
            {skip(fitted[0], knot), skip(fitted[1], knot)}};
  }

  RS_INLINE Fields<const T> readable() const { return {y, slopes, second, {fitted[0], fitted[1]}}; }

  RS_INLINE static T* skip(T* array, Index count) {
    return array != nullptr ? array + count : nullptr;
  }
};

/// One fitted series. A failed or empty one has no knots.
template <class X, class T>
struct Stored {
  Index size = 0;
  const X* x = nullptr;
  Fields<const T> fields{};

  /// Whether interval i exists and is no gap.
  RS_INLINE bool joined(Index i) const {
    return i >= 0 && i + 1 < size && !is_missing(fields.fitted[0][i]);
  }
};

/// Where a series lies in a batch's arrays. Series on a shared grid point at one copy of it.
struct Extent {
  Index begin = 0;
  Index x_begin = 0;
  Index size = 0;
};

template <class X, class T>
struct StoredBatch {
  Index count = 0;
  const Extent* extents = nullptr;
  const X* x = nullptr;
  Fields<const T> fields{};

  RS_INLINE Stored<X, T> operator[](Index series) const {
    const Extent extent = extents[series];
    return {extent.size, x + extent.x_begin, fields.from(extent.begin)};
  }
};

/// Interval i of some fields, whose settings are those of interval `setting`.
template <class F, class T>
RS_INLINE Interval<T> load_interval(const Fields<F>& f, Index i, T h, Index setting,
                                    const Rules<T>& rules) {
  return {h,
          f.y[i],
          f.y[i + 1],
          f.slopes[i],
          f.slopes[i + 1],
          f.second != nullptr ? f.second[i] : T(0),
          f.second != nullptr ? f.second[i + 1] : T(0),
          {f.fitted[0][i], f.fitted[1] != nullptr ? f.fitted[1][i] : T(0)},
          {rules.settings[0].at(setting), rules.settings[1].at(setting),
           rules.settings[2].at(setting)}};
}

template <class X, class T>
RS_INLINE Interval<T> interval_of(const Stored<X, T>& s, Index i, const Rules<T>& rules) {
  return load_interval(s.fields, i, width<T>(s.x[i], s.x[i + 1], rules.x_unit), i, rules);
}

template <class X, class T>
RS_INLINE Knot<T> knot_of(X x, T y, const Shapes<T>& shapes, double x_unit) {
  return {y,
          {shapes.sloped[0] ? line_gap(shapes, 0, x, y, x_unit) : T(0),
           shapes.sloped[1] ? line_gap(shapes, 1, x, y, x_unit) : T(0)}};
}

}  // namespace ratspline::math
