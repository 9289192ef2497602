#include "cpu/mend.hpp"

#include <algorithm>
#include <cmath>

#include "clean/gaps.hpp"
#include "clean/repair.hpp"
#include "clean/span.hpp"
#include "math/admissible.hpp"
#include "math/unit_scale.hpp"

namespace ratspline::cpu {
namespace {

template <class X, class T>
struct Scratch {
  /// The arrays take about 200 bytes a sample.
  void trim() {
    if (most_samples > 16384) *this = {};
  }

  Index most_samples = 0;
  std::vector<double> widths, scaled, changes;
  clean::Smoother smoother;
  clean::Repairer<X, T> repairer;
};

/// A width that the fit will refuse counts as a gap.
template <class X, class T>
void find_widths(const Curve<X, T>& curve, const math::Rules<T>& rules, std::vector<double>& out) {
  out.resize(curve.size - 1);
  const X* const x = curve.x;
  const double unit = rules.x_unit;
  for (Index begin = 0, end = 0; begin < curve.size; begin = end) {
    end = clean::stretch_end(x, curve.size, begin, rules);
    for (Index i = begin; i + 1 < end; ++i) {
      const auto width = math::width<double>(x[i], x[i + 1], unit);
      out[i] = width > 0 ? width : math::infinity<double>;
    }
    if (end < curve.size) out[end - 1] = math::infinity<double>;
  }
}

/// Returns the span.
template <class X, class T>
double smooth(T* y, double largest, const Smoothing& smoothing, const Threads& threads,
              Scratch<X, T>& s) {
  const Index size = std::ssize(s.widths) + 1;
  const double scale = math::unit_scale(largest);
  const double unit = 1 / scale;
  s.scaled.resize(size);
  s.changes.resize(size);
  double* const scaled = s.scaled.data();
  double* const changes = s.changes.data();
  for (Index i = 0; i < size; ++i) scaled[i] = y[i] * scale;
  const double span = smoothing.span ? *smoothing.span
                                     : clean::choose_span(s.smoother, s.widths, scaled, changes,
                                                          [&] { threads.throw_if_stopped(); });
  if (std::isnan(span)) return span;
  s.smoother.plan(s.widths, span);
  s.smoother.apply(scaled, changes);
  for (Index i = 0; i < size; ++i) y[i] = static_cast<T>(y[i] + changes[i] * unit);
  return span;
}

}  // namespace

template <class X, class T>
math::Fault mend(const Curve<X, T>& curve, Index series, const Recipe<T>& recipe,
                 const Threads& threads, T* out, Reporter& reporter) {
  const Index size = curve.size;
  if (out != curve.fields.y) std::copy_n(curve.fields.y, size, out);
  if (const math::Fault fault = clean::infinite_x(curve.x, size)) return fault;

  // A sample that no fit could take is an error, and not something to clip or to spread.
  const Spread y = kernels<T>().spread(out, size);
  const double largest = std::max(-y.least, y.most);
  for (Index i = 0; !(y.complete && largest <= math::largest_sample<T>)&&i < size; ++i) {
    const char* cause = math::sample_fault(math::Knot<T>{out[i], {}}, no_lines<T>);
    if (cause != nullptr) return {Status::invalid, cause, i};
  }

  const Lease<Scratch<X, T>> scratch;
  scratch->most_samples = std::max(scratch->most_samples, size);
  if (recipe.smooth) {
    find_widths(curve, recipe.rules, scratch->widths);
    const double span = smooth(out, largest, *recipe.smooth, threads, *scratch);
    if (!recipe.smooth->span) reporter.chose_span(series, span);
  }
  clean::Moves moves;
  for (Index begin = 0, end = 0; begin < size; begin = end) {
    end = clean::stretch_end(curve.x, size, begin, recipe.rules);
    math::Fault fault =
        scratch->repairer.repair(curve.x + begin, out + begin, end - begin, recipe.rules, moves);
    fault.knot += begin;
    if (fault) return fault;
  }
  reporter.repaired(moves.count, moves.largest);
  return {};
}

#define RS_INSTANTIATE(X, T)                                                                 \
  template math::Fault mend(const Curve<X, T>&, Index, const Recipe<T>&, const Threads&, T*, \
                            Reporter&);
RS_FOR_HOST_TYPES(RS_INSTANTIATE)
#undef RS_INSTANTIATE

}  // namespace ratspline::cpu
