#include "api/cyclic/unroll.hpp"

#include <algorithm>
#include <ratspline/spline.hpp>

#include "clean/tidy.hpp"

namespace ratspline::api::cyclic {
namespace {

/// The turn to add so that the step from one direction to the next takes the short way.
double turns_between(double from, double to, double turn) {
  return to - from > turn / 2 ? -1 : from - to > turn / 2 ? 1 : 0;
}

/// Cleans one series at a time.
template <class X>
class Unroller {
 public:
  Unroller(const Samples& samples, const Rules& rules) : samples_(samples), rules_(rules) {}

  /// Whether there is a knot.
  bool read(Index series) {
    series_ = series;
    const core::Row<X> xs(samples_.x, series);
    const Index size = xs.size();
    x_.resize(size);
    y_.resize(size);
    slopes_.resize(samples_.slopes.layout().count() > 0 ? size : 0);
    xs.copy(0, size, x_.data());
    core::Row<double>(samples_.y, series).copy(0, size, y_.data());
    if (!slopes_.empty()) core::Row<double>(samples_.slopes, series).copy(0, size, slopes_.data());
    knots_ = {size, x_.data(), y_.data(), slopes_.empty() ? nullptr : slopes_.data()};
    clean::drop_holes(knots_.x, knots_.y, knots_.slopes, size, knots_);
    return knots_.size > 0;
  }

  /// Folds, sorts and merges.
  std::optional<Problem> tidy() {
    const auto [size, x, y, slopes] = knots_;
    for (Index i = 0; i < size; ++i) {
      const bool finite_x = std::isfinite(static_cast<double>(x[i]));
      if (!finite_x || std::isinf(y[i]))
        return problem(finite_x ? "the sample is infinite" : "x is infinite", i);
      if (rules_.turn > 0) y[i] = rules_.wrapped(y[i]);
    }
    axis::Exact slack = 0;
    if (rules_.period > 0) {
      const auto [least, most] = std::minmax_element(x, x + size);
      const axis::Exact origin = axis::exact_of(*least);
      const axis::Exact reach = std::max({-origin, axis::exact_of(*most), rules_.period});
      const Index copies = std::max(rules_.margin / size, smoothing_periods()) + 2;
      const axis::Exact room = std::is_integral_v<X> ? 0x1p63L : math::huge<double>;
      if (!(std::abs(origin) + static_cast<axis::Exact>(copies) * rules_.period < room)) {
        return problem("the period is too long for this type of x", least - x);
      }
      if (axis::exact_of(*most) - origin >= rules_.period - axis::slack_of(rules_.x_type) * reach) {
        slack = axis::slack_of(rules_.x_type) * reach;
        fold(*least, slack);
      }
    }
    if (std::adjacent_find(x, x + size, [&](X a, X b) {
          return axis::exact_of(b) - axis::exact_of(a) <= slack;
        }) == x + size)
      return {};
    if (auto repeat = align_repeats(slack)) return repeat;
    clean::sort_and_merge(knots_, rules_.options.duplicates);
    if (rules_.turn > 0)
      std::transform(y, y + knots_.size, y, [&](double v) { return rules_.wrapped(v); });
    return {};
  }

  /// Smooths one period among copies of itself, which reach past what the smoother sees. Returns
  /// the span that was chosen, if one was.
  double smooth() {
    const FitOptions& options = rules_.options;
    const Index margin = knots_.size * smoothing_periods();
    Unrolled<X> copies;
    append(margin, copies);
    const Spline spline = ratspline::fit({copies.x, copies.y},
                                         {.constraints = {Shape::none},
                                          .x_unit = options.x_unit,
                                          .max_gap = options.max_gap,
                                          .smooth = options.smooth},
                                         {Backend::cpu, 1});
    // The fit of the samples as they are will meet the same problem.
    if (!spline.report().ok()) return math::missing<double>;
    const std::vector<double> smoothed = spline.series(0).y;
    for (Index i = 0; i < knots_.size; ++i) {
      knots_.y[i] = rules_.turn > 0 ? rules_.wrapped(smoothed[margin + i]) : smoothed[margin + i];
    }
    const std::vector<double>& spans = spline.report().smoothing_spans;
    return spans.empty() ? math::missing<double> : spans[0];
  }

  /// The shapes that go with a period need no other repair.
  void clip(Report& report) {
    for (Index i = 0; i < knots_.size; ++i) {
      const double clipped = std::clamp(knots_.y[i], rules_.bounds.low, rules_.bounds.high);
      if (clipped == knots_.y[i]) continue;
      ++report.repaired;
      report.largest_repair = std::max(report.largest_repair, std::abs(clipped - knots_.y[i]));
      knots_.y[i] = clipped;
    }
  }

  /// Under a period, with the knot that closes it and `margin` more on each side.
  void append(Index margin, Unrolled<X>& out) const {
    const auto [size, x, y, slopes] = knots_;
    const Index begin = std::ssize(out.y);
    const Index count = rules_.period > 0 ? size + 1 + 2 * margin : size;
    for (Index knot = -margin; knot < count - margin;) {
      const Index i = (knot % size + size) % size;
      const Index run = std::min(size - i, count - margin - knot);
      const Index periods = (knot - i) / size;
      out.x.insert(out.x.end(), x + i, x + i + run);
      out.y.insert(out.y.end(), y + i, y + i + run);
      if (slopes != nullptr) out.slopes.insert(out.slopes.end(), slopes + i, slopes + i + run);
      for (auto at = out.x.end() - run; periods != 0 && at != out.x.end(); ++at) {
        *at =
            static_cast<X>(axis::exact_of(*at) + static_cast<axis::Exact>(periods) * rules_.period);
      }
      knot += run;
    }
    if (rules_.turn == 0) return;
    out.directions.insert(out.directions.end(), out.y.begin() + begin, out.y.end());
    double turns = 0;
    for (Index i = begin + 1; i < begin + count; ++i) {
      turns += turns_between(out.directions[i - 1], out.directions[i], rules_.turn);
      out.y[i] += turns * rules_.turn;
    }
  }

 private:
  /// A sample's pull on the smoother falls to rounding over eight spans.
  Index smoothing_periods() const {
    const FitOptions& options = rules_.options;
    if (!options.smooth) return 0;
    const double periods = options.smooth->span ? 8 * *options.smooth->span / *options.period : 2;
    return static_cast<Index>(std::clamp(std::ceil(periods), 1.0, 32.0));
  }

  void fold(X origin, axis::Exact slack) {
    for (X& x : std::span(knots_.x, knots_.size)) {
      x = rules_.folded(x, origin);
      if (axis::exact_of(x) - axis::exact_of(origin) >= rules_.period - slack) x = origin;
    }
  }

  /// Gives samples within `slack` of each other one x, and values that can be merged: directions on
  /// one side of the wrap, and one value where the period's copies differ by rounding alone.
  std::optional<Problem> align_repeats(axis::Exact slack) {
    const auto [size, x, y, slopes] = knots_;
    double same = 0;
    for (Index i = 0; rules_.period > 0 && i < size; ++i) {
      same = std::max(same, 8 * axis::eps_of(rules_.y_type) * std::abs(y[i]));
    }
    Index first = -1;
    for (const Index i : clean::rising_order(x, size)) {
      if (first < 0 || axis::exact_of(x[i]) - axis::exact_of(x[first]) > slack) {
        first = i;
        continue;
      }
      x[i] = x[first];
      const double near = y[i] + turns_between(y[first], y[i], rules_.turn) * rules_.turn;
      if (rules_.options.duplicates == Duplicates::mean) y[i] = near;
      if (rules_.options.duplicates != Duplicates::error) continue;
      if (std::abs(near - y[first]) > same)
        return problem("x repeats with a different value", i, first);
      y[i] = y[first];
    }
    return {};
  }

  /// Before the samples are sorted.
  Problem problem(const char* cause, Index knot, Index other = -1) const {
    const core::Row<X> xs(samples_.x, series_);
    const core::Row<double> ys(samples_.y, series_);
    Problem found{.cause = cause};
    for (Index i = 0, kept = 0; i < xs.size(); ++i) {
      if (math::is_missing(xs[i]) || std::isnan(ys[i])) continue;
      if (kept == other) found.other_sample = i;
      if (kept++ == knot) found.sample = i;
    }
    found.x = xs[found.sample];
    found.value = ys[found.sample];
    return found;
  }

  const Samples& samples_;
  const Rules& rules_;
  Index series_ = 0;
  std::vector<X> x_;
  std::vector<double> y_;
  std::vector<double> slopes_;
  clean::Columns<X, double> knots_;
};

}  // namespace

template <class X>
Unrolled<X> unroll(const Samples& samples, Index first, Index count, const Rules& rules,
                   Report& report) {
  const FitOptions& options = rules.options;
  const bool smooths = rules.period > 0 && options.smooth;
  Unrolled<X> out;
  const Index knots =
      core::total_of(samples.y.layout(), first, first + count) + count * (2 * rules.margin + 1);
  out.x.reserve(knots);
  out.y.reserve(knots);
  if (rules.turn > 0) out.directions.reserve(knots);
  report.status.assign(count, Status::ok);
  if (smooths && !options.smooth->span) report.smoothing_spans.assign(count, math::missing<double>);
  Unroller<X> unroller(samples, rules);
  for (Index k = 0; k < count; ++k) {
    if (!unroller.read(first + k)) {
      report.status[k] = Status::empty;
    } else if (std::optional<Problem> problem = unroller.tidy()) {
      problem->series = k;
      report.status[k] = problem->status;
      report.problems.push_back(*problem);
    } else {
      const double span = smooths ? unroller.smooth() : 0;
      if (!report.smoothing_spans.empty()) report.smoothing_spans[k] = span;
      if (smooths || (rules.period > 0 && options.repair)) unroller.clip(report);
      unroller.append(rules.margin, out);
    }
    out.offsets.push_back(std::ssize(out.y));
  }
  return out;
}

template <class X>
void restate(Problem& problem, const Unrolled<X>& unrolled, const Samples& samples, Index series,
             const Rules& rules) {
  const core::Row<X> xs(samples.x, series);
  const core::Row<double> ys(samples.y, series);
  const X* const x = unrolled.x.data() + unrolled.offsets[problem.series] + rules.margin;
  const Index size = unrolled.size(problem.series) - (rules.period > 0 ? 2 * rules.margin + 1 : 0);
  const auto position = [&](Index knot) -> Index {
    if (knot < 0) return -1;
    const X at = x[((knot - rules.margin) % size + size) % size];
    for (Index i = 0; i < xs.size(); ++i) {
      if (!std::isnan(ys[i]) && (rules.period > 0 ? rules.folded(xs[i], x[0]) : xs[i]) == at)
        return i;
    }
    return -1;
  };
  problem.sample = position(problem.sample);
  problem.other_sample = position(problem.other_sample);
  if (problem.sample < 0) return;
  problem.x = xs[problem.sample];
  if (rules.turn > 0) problem.value = ys[problem.sample];
}

#define RS_INSTANTIATE(X)                                                           \
  template Unrolled<X> unroll(const Samples&, Index, Index, const Rules&, Report&); \
  template void restate(Problem&, const Unrolled<X>&, const Samples&, Index, const Rules&);
RS_INSTANTIATE(double)
RS_INSTANTIATE(std::int64_t)
#undef RS_INSTANTIATE

}  // namespace ratspline::api::cyclic
