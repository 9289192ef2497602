// Series that a stage builds for the next one: in rising x, without holes, one after the other.
#pragma once

#include <algorithm>
#include <ratspline/views.hpp>
#include <vector>

namespace ratspline::stages {

template <class X>
class Knots {
 public:
  void reserve(Index count) {
    x.reserve(count);
    y.reserve(count);
  }

  /// Ends a series. One that failed has no knots.
  void close() { offsets.push_back(std::ssize(y)); }

  Index size(Index series) const { return offsets[series + 1] - offsets[series]; }

  /// Views of them, with values of that type. Rows of x that are all the same become one, which
  /// lets the series share their search.
  Samples samples(Type y_type) {
    const Layout rows = Layout::ragged(offsets);
    bool shared = rows.count() > 1;
    for (Index k = 1; k < rows.count() && shared; ++k) {
      shared = std::equal(x.data(), x.data() + offsets[1], x.data() + offsets[k],
                          x.data() + offsets[k + 1]);
    }
    const auto view = [&](const std::vector<double>& values, std::vector<float>& narrow) {
      if (y_type == Type::f64) return View(values.data(), rows);
      narrow.assign(values.begin(), values.end());
      return View(narrow.data(), rows);
    };
    return {{x.data(), shared ? Layout::row(size(0)) : rows},
            view(y, narrow_y_),
            slopes.empty() ? View() : view(slopes, narrow_slopes_)};
  }

  std::vector<Index> offsets{0};
  std::vector<X> x;
  std::vector<double> y;
  std::vector<double> slopes;  ///< Where they are given.

 private:
  std::vector<float> narrow_y_, narrow_slopes_;
};

}  // namespace ratspline::stages
