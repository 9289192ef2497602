#include "bench/checks.hpp"

#include <algorithm>
#include <cmath>

#include "core/rows.hpp"

namespace ratspline::bench {
namespace {

/// One series' row of an array, with every `step`th element.
template <class T>
View row_of(const Array<T>& array, const Layout& layout, Index series, Index step = 1) {
  const Index row = core::row_of(layout, series);
  return {array.data() + layout.start(row),
          Layout::row(layout.length(row) / step, layout.stride() * step)};
}

}  // namespace

std::string check_peer(const Workload& w, const Array<double>& out) {
  double off_chord = 0;
  double rises = 0;
  for (Index series = 0; series < w.count(); series += w.count() / 200 + 1) {
    const core::Row<double> x(row_of(w.x, w.x_layout, series), 0);
    const core::Row<double> y(row_of(w.y, w.y_layout, series), 0);
    const core::Row<double> q(row_of(w.q, w.q_layout, series), 0);
    const core::Row<double> results(row_of(out, w.out_layout, series), 0);
    const double* knots = x.in_place();
    for (Index j = 0; j < q.size(); j += q.size() / 100'000 + 1) {
      const Index i = std::upper_bound(knots, knots + x.size() - 1, q[j]) - knots - 1;
      const double rise = y[i + 1] - y[i];
      const double share = (results[j] - y[i]) / rise;
      // oneMKL's Hyman filter lets a peak overshoot its sample, by up to about the rise beside it.
      if (!(std::abs(share - 0.5) * std::abs(rise) <= std::abs(rise) / 2 + 3))
        return "far off its samples";
      off_chord +=
          std::abs(results[j] - std::lerp(y[i], y[i + 1], (q[j] - x[i]) / (x[i + 1] - x[i])));
      rises += std::abs(rise);
    }
  }
  return off_chord > 0.01 * rises && off_chord < 0.15 * rises ? ""
                                                              : "not a spline of these samples";
}

template <class T>
std::string check_ours(const Workload& w, const Array<T>& y, const FitOptions& options,
                       const Array<T>& out) {
  if (!std::all_of(out.begin(), out.end(), [](T value) { return std::isfinite(value); })) {
    return "a result is missing";
  }
  const Index step = w.count() == 1 ? w.points() / 100'000 + 1 : 1;
  const Index series_step = std::max(w.points(), std::ssize(y)) / 100'000 + 1;
  for (Index series = 0; series < w.count(); series += series_step) {
    const Spline spline =
        fit({row_of(w.x, w.x_layout, series), row_of(y, w.y_layout, series)}, options);
    if (!spline.verify({Backend::cpu}).ok()) return "the shape is not proved";
    const Validation validation = spline.validate(row_of(w.q, w.q_layout, series, step),
                                                  row_of(out, w.out_layout, series, step));
    if (!validation.ok()) return "differs from the reference";
  }
  return "";
}

template std::string check_ours(const Workload&, const Array<float>&, const FitOptions&,
                                const Array<float>&);
template std::string check_ours(const Workload&, const Array<double>&, const FitOptions&,
                                const Array<double>&);

}  // namespace ratspline::bench
