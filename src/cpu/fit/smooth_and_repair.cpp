#include "cpu/fit/smooth_and_repair.hpp"

#include <algorithm>
#include <cmath>

#include "clean/gaps.hpp"
#include "clean/repair.hpp"
#include "clean/span.hpp"
#include "math/admissible.hpp"
#include "math/unit_scale.hpp"

namespace ratspline::cpu {
namespace {

/// Scratch space is kept between calls up to this many samples, of about 200 bytes each.
constexpr Index most_kept = 16384;

template <class X, class T>
struct RepairScratch {
  void trim() {
    if (most_samples > most_kept) *this = {};
  }

  Index most_samples = 0;
  clean::Repairer<X, T> repairer;
};

struct SmoothingScratch {
  void trim() {
    if (std::cmp_greater(widths.capacity(), most_kept)) *this = {};
  }

  std::vector<double> widths, scaled, changes;
  clean::Smoother smoother;
};

/// Returns the span.
template <class T>
double smooth(T* y, double largest, const Smoothing& smoothing, const Threads& threads,
              SmoothingScratch& s) {
  const Index size = std::ssize(s.widths) + 1;
  const double scale = math::unit_scale(largest);
  const double unit = 1 / scale;
  s.scaled.resize(size);
  s.changes.resize(size);
  double* const scaled = s.scaled.data();
  double* const changes = s.changes.data();
  for (Index i = 0; i < size; ++i) scaled[i] = y[i] * scale;
  const auto apply = [&] {
    threads.throw_if_stopped();
    std::fill_n(changes, size, 0.0);
    for (const auto [begin, length] : s.smoother.stretches()) {
      kernels<T>().smoothing_changes(scaled + begin, length, s.smoother.steps() + begin,
                                     changes + begin);
    }
    return changes;
  };
  const double span =
      smoothing.span ? *smoothing.span : clean::choose_span(s.smoother, s.widths, apply);
  if (std::isnan(span)) return span;
  s.smoother.factorise(s.widths, span);
  apply();
  for (Index i = 0; i < size; ++i) y[i] = static_cast<T>(y[i] + changes[i] * unit);
  return span;
}

}  // namespace

template <class X, class T>
void smoothing_widths(const Curve<X, T>& curve, const math::Rules<T>& rules,
                      std::vector<double>& out) {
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

template <class X, class T>
math::Fault check_and_smooth(const Curve<X, T>& curve, Index series, const Recipe<T>& recipe,
                             const Threads& threads, T* out, Reporter& reporter) {
  const Index size = curve.size;
  if (out != curve.fields.y) std::copy_n(curve.fields.y, size, out);
  if (const math::Fault fault = clean::infinite_x(curve.x, size)) return fault;

  // A sample that no fit could take is an error, and is neither clipped nor smoothed away.
  const Spread y = kernels<T>().spread(out, size);
  const double largest = std::max(-y.least, y.most);
  for (Index i = 0; !(y.complete && largest <= math::largest_sample<T>)&&i < size; ++i) {
    const char* cause = math::sample_fault(math::Knot<T>{out[i], {}}, no_lines<T>);
    if (cause != nullptr) return {Status::invalid, cause, i};
  }

  if (recipe.smooth) {
    const Lease<SmoothingScratch> scratch;
    smoothing_widths(curve, recipe.rules, scratch->widths);
    const double span = smooth(out, largest, *recipe.smooth, threads, *scratch);
    if (!recipe.smooth->span) reporter.chose_span(series, span);
  }
  return {};
}

template <class X, class T>
math::Fault repair(const X* x, T* y, Index size, const math::Rules<T>& rules, Spread& spread,
                   Reporter& reporter) {
  const math::Shapes<T>& shapes = rules.shapes;
  const bool within = spread.complete && spread.least >= shapes.min && spread.most <= shapes.max;
  if (within && shapes.direction == 0 && !shapes.has_lines()) return {};
  const Lease<RepairScratch<X, T>> scratch;
  scratch->most_samples = std::max(scratch->most_samples, size);
  clean::Moves moves;
  for (Index begin = 0, end = 0; begin < size; begin = end) {
    end = clean::stretch_end(x, size, begin, rules);
    math::Fault fault = scratch->repairer.repair(x + begin, y + begin, end - begin, rules, moves);
    fault.knot += begin;
    if (fault) return fault;
  }
  reporter.repaired(moves.count, moves.largest);
  spread = kernels<T>().spread(y, size);
  return {};
}

#define RS_INSTANTIATE(X, T)                                                                       \
  template void smoothing_widths(const Curve<X, T>&, const math::Rules<T>&, std::vector<double>&); \
  template math::Fault check_and_smooth(const Curve<X, T>&, Index, const Recipe<T>&,               \
                                        const Threads&, T*, Reporter&);                            \
  template math::Fault repair(const X*, T*, Index, const math::Rules<T>&, Spread&, Reporter&);
RS_FOR_HOST_TYPES(RS_INSTANTIATE)
#undef RS_INSTANTIATE

}  // namespace ratspline::cpu
