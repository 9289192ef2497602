#include "api/cyclic/chunk.hpp"

#include <algorithm>

#include "api/cyclic/fit.hpp"
#include "cpu/calculus.hpp"
#include "math/point.hpp"

namespace ratspline::api::cyclic {
namespace {

/// The results of a slice, between all its series.
constexpr Index slice_points = 32768;

/// Calls visitor(model) with the plain spline's model, whose x is X.
template <class X, class Visitor>
decltype(auto) with_model(const Spline& spline, const Visitor& visitor) {
  const auto& model = detail::Access::of(spline).model;
  if (const auto* wide = std::get_if<detail::Model<X, double>>(&model)) return visitor(*wide);
  return visitor(std::get<detail::Model<X, float>>(model));
}

}  // namespace

template <class X>
Chunk<X>::Chunk(const Samples& samples, Index first, Index count, const Rules& rules,
                const Execution& execution)
    : rules_(rules),
      first_(first),
      unrolled_(unroll<X>(samples, first, count, rules, report_)),
      plain_(fit(samples, execution)) {}

template <class X>
Spline Chunk<X>::fit(const Samples& samples, const Execution& execution) {
  const Index count = std::ssize(report_.status);
  const X* const x = unrolled_.x.data();
  const std::vector<Index>& offsets = unrolled_.offsets;
  on_one_grid_ = count > 1;
  for (Index k = 1; k < count && on_one_grid_; ++k) {
    on_one_grid_ = std::equal(x, x + offsets[1], x + offsets[k], x + offsets[k + 1]);
  }
  std::shared_ptr<detail::Fitted> fitted = fit_unrolled(unrolled_, on_one_grid_, rules_, execution);
  const Report& plain = fitted->report;
  for (Problem problem : plain.problems) {
    restate(problem, unrolled_, samples, first_ + problem.series, rules_);
    report_.status[problem.series] = problem.status;
    report_.problems.push_back(problem);
  }
  report_.less_smooth_knots = plain.less_smooth_knots;
  if (rules_.period == 0) {
    report_.repaired = plain.repaired;
    report_.largest_repair = plain.largest_repair;
    report_.smoothing_spans = plain.smoothing_spans;
  }
  unrolled_.slopes = std::vector<double>();
  if (rules_.turn == 0) unrolled_.y = std::vector<double>();
  return detail::Access::make(std::move(fitted));
}

template <class X>
void Chunk<X>::tell(Report& report) const {
  std::copy(report_.status.begin(), report_.status.end(), report.status.begin() + first_);
  for (const Problem& problem : report_.problems)
    report.problems.emplace_back(problem).series += first_;
  report.less_smooth_knots += report_.less_smooth_knots;
  report.repaired += report_.repaired;
  report.largest_repair = std::max(report.largest_repair, report_.largest_repair);
  const std::vector<double>& spans = report_.smoothing_spans;
  if (spans.empty()) return;
  report.smoothing_spans.resize(report.status.size(), math::missing<double>);
  std::copy(spans.begin(), spans.end(), report.smoothing_spans.begin() + first_);
}

template <class X>
std::span<const X> Chunk<X>::knots(Index k) const {
  if (report_.status[k] != Status::ok) return {};
  return std::span(unrolled_.x)
      .subspan(unrolled_.offsets[k] + rules_.margin, unrolled_.size(k) - 2 * rules_.margin);
}

template <class X>
X Chunk<X>::folded(X q, Index k) const {
  if (rules_.period == 0 || unrolled_.size(k) == 0) return q;
  const X* const x = unrolled_.x.data() + unrolled_.offsets[k] + rules_.margin;
  return q >= x[0] && q < x[unrolled_.size(k) - 2 * rules_.margin - 1] ? q : rules_.folded(q, x[0]);
}

template <class X>
SeriesFit Chunk<X>::series(Index series) const {
  const Index k = series - first_;
  SeriesFit fit = plain_.series(k);
  for (Index i = 0; rules_.turn > 0 && i < std::ssize(fit.y); ++i) {
    const Index knot = unrolled_.offsets[k] + rules_.margin + i;
    fit.y[i] = rules_.wrapped(unrolled_.directions[knot] + (fit.y[i] - unrolled_.y[knot]));
  }
  return fit;
}

template <class X>
std::optional<Problem> Chunk<X>::refusal(const View& targets, Index k, Outside outside) const {
  const std::span<const X> x = knots(k);
  if (outside != Outside::error || rules_.period > 0 || x.empty()) return {};
  return core::outside_problem(targets, first_ + k, x.front(), x.back());
}

template <class X>
std::vector<Problem> Chunk<X>::evaluate(const core::Targets& targets,
                                        const Execution& execution) const {
  std::vector<Problem> problems;
  std::vector<bool> refused;
  Index longest = 0;
  for (Index k = 0; k < count(); ++k) {
    const std::optional<Problem> problem = refusal(targets.at, k, targets.options.outside);
    if (problem) problems.push_back(*problem);
    refused.push_back(problem.has_value());
    longest = std::max(longest, targets.out.layout().length(first_ + k));
  }
  const auto slice = rules_.y_type == Type::f64 ? &Chunk::evaluate_slice<double, double>
                     : rules_.turn > 0          ? &Chunk::evaluate_slice<double, float>
                                                : &Chunk::evaluate_slice<float, float>;
  // Every slice sends all the knots to the GPU, and has the reference rebuild them.
  const Index points = execution.backend == Backend::cpu ? slice_points : 32 * slice_points;
  const Index length = std::max<Index>(points / count(), 64);
  const core::Threads threads(execution.backend == Backend::cpu ? execution.threads : 1);
  threads.for_parts((longest + length - 1) / length, 2, [&](Index from, Index to) {
    for (Index k = from; k < to; ++k)
      (this->*slice)(targets, k * length, (k + 1) * length, refused, execution);
  });
  return problems;
}

template <class X>
template <class Plain, class T>
void Chunk<X>::evaluate_slice(const core::Targets& targets, Index begin, Index end,
                              const std::vector<bool>& refused, const Execution& execution) const {
  const bool shared = targets.at.layout().count() == 1 && (rules_.period == 0 || on_one_grid_);
  std::vector<Index> offsets{0};
  for (Index k = 0; k < count(); ++k) {
    offsets.push_back(offsets.back() +
                      std::clamp(targets.out.layout().length(first_ + k), begin, end) - begin);
  }
  std::vector<X> q(shared ? offsets[1] : offsets.back());
  for (Index k = 0; k < (shared ? 1 : count()); ++k) {
    const core::Row<X> row(targets.at, first_ + k);
    for (Index j = 0; j < offsets[k + 1] - offsets[k]; ++j)
      q[offsets[k] + j] = folded(row[begin + j], k);
  }
  std::vector<Plain> values(offsets.back());
  const Layout rows = Layout::ragged(offsets);
  EvaluateOptions options = targets.options;
  if (options.outside == Outside::error) options.outside = Outside::missing;
  plain_.evaluate({q.data(), shared ? Layout::row(offsets[1]) : rows}, {values.data(), rows},
                  options, execution);

  for (Index k = 0; k < count(); ++k) {
    const core::OutputRow<T> out(targets.out, first_ + k);
    const Plain* const from = values.data() + offsets[k];
    const Index length = offsets[k + 1] - offsets[k];
    const std::span<const X> x = knots(k);
    if (refused[k] || x.empty() || rules_.turn == 0 || options.derivative > 0) {
      for (Index j = 0; j < length; ++j)
        out[begin + j] = refused[k] ? math::missing<T> : math::rounded<T>(from[j]);
      continue;
    }
    // The way from the sample before, added to that sample, is free of the rounding of the turns.
    const X* const at = q.data() + (shared ? 0 : offsets[k]);
    const Index first_knot = x.data() - unrolled_.x.data();
    const Index last = std::ssize(x) - 1;
    for (Index j = 0, i = 0; j < length; ++j) {
      if (i < last && at[j] >= x[i + 1]) ++i;
      if (at[j] < x[i] || (i < last && at[j] >= x[i + 1]))
        i = math::last_knot_before(x.data(), last + 1, at[j]);
      const double way = from[j] - unrolled_.y[first_knot + i];
      const T direction =
          math::rounded<T>(rules_.wrapped(unrolled_.directions[first_knot + i] + way));
      out[begin + j] = direction >= rules_.turn ? T(0) : direction;
    }
  }
}

template <class X>
Verification Chunk<X>::check(const Constraints& constraints, const Execution& execution) const {
  Verification result = plain_.check(constraints, execution);
  for (Violation& violation : result.violations) {
    violation.series += first_;
    if (rules_.turn > 0) violation.value = rules_.wrapped(violation.value);
  }
  return result;
}

template <class X>
void Chunk<X>::validate(const View& targets, const View& results, const EvaluateOptions& options,
                        const core::Threads& threads, Comparison& comparison) const {
  for (Index k = 0; k < count(); ++k) {
    const bool refused = refusal(targets, k, options.outside).has_value();
    const reference::Curve curve = reference_curve(plain_, k);
    const core::Row<X> q(targets, first_ + k);
    const core::Row<double> row(results, first_ + k);
    for (Index j = 0; j < row.size(); ++j) {
      threads.throw_if_stopped();
      reference::Result exact =
          curve.at(refused ? math::missing<axis::Exact> : axis::exact_of(folded(q[j], k)), options);
      if (rules_.turn > 0 && options.derivative == 0 && !std::isnan(row[j])) {
        exact.value = row[j] + std::remainder(exact.value - row[j], axis::Exact{rules_.turn});
        exact.scale = std::max<axis::Exact>(
            exact.scale * axis::eps_of(Type::f64) / axis::eps_of(rules_.y_type), rules_.turn);
      }
      comparison.add(first_ + k, j, row[j], exact);
    }
  }
}

template <class X>
double Chunk<X>::integrate(Index series, axis::Exact a, axis::Exact b, Backend backend) const {
  const Index k = series - first_;
  const std::span<const X> x = knots(k);
  if (x.empty() || !std::isfinite(a) || !std::isfinite(b)) return math::missing<double>;
  if (b < a) return -integrate(series, b, a, backend);
  const auto between = [&](X from, X to) -> axis::Exact {
    if (backend == Backend::reference)
      return reference_curve(plain_, k).integral(axis::exact_of(from), axis::exact_of(to));
    return with_model<X>(plain_, [&](const auto& model) {
      return cpu::integrate(model.batch.view()[k], model.recipe, from, to);
    });
  };
  const X from = folded(static_cast<X>(a), k);
  const X to = folded(static_cast<X>(b), k);
  const axis::Exact seams =
      std::round((b - axis::exact_of(to) - (a - axis::exact_of(from))) / rules_.period);
  if (seams == 0) return math::rounded<double>(between(from, to));
  const axis::Exact whole = seams > 1 ? (seams - 1) * between(x.front(), x.back()) : 0;
  return math::rounded<double>(between(from, x.back()) + whole + between(x.front(), to));
}

template <class X>
std::vector<Crossing> Chunk<X>::solve(Index series, double level) const {
  const Index k = series - first_;
  const std::span<const X> x = knots(k);
  if (x.empty()) return {};
  std::vector<double> levels{level};
  if (rules_.turn > 0) {
    const double* const y = unrolled_.y.data() + (x.data() - unrolled_.x.data());
    const auto [least, most] = std::minmax_element(y, y + x.size());
    const double lowest = std::floor(*least / rules_.turn) - 1;
    levels.resize(static_cast<std::size_t>(*most / rules_.turn - lowest) + 2);
    double turns = lowest;
    for (double& each : levels) each = rules_.wrapped(level) + turns++ * rules_.turn;
  }
  std::vector<Crossing> found;
  with_model<X>(plain_, [&]<class T>(const detail::Model<X, T>& model) {
    for (const double each : levels) {
      if (std::isinf(math::rounded<T>(each))) continue;
      for (const Crossing& crossing :
           cpu::solve(model.batch.view()[k], model.recipe, math::rounded<T>(each))) {
        // The knot that closes a period is the first one again.
        if (rules_.period == 0 || std::get<X>(crossing.from) < x.back()) found.push_back(crossing);
      }
    }
  });
  std::sort(found.begin(), found.end(),
            [](const Crossing& a, const Crossing& b) { return a.from < b.from; });
  return found;
}

template class Chunk<double>;
template class Chunk<std::int64_t>;

}  // namespace ratspline::api::cyclic
