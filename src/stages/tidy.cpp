#include "stages/tidy.hpp"

#include "axis/period.hpp"
#include "clean/tidy.hpp"
#include "math/period.hpp"
#include "math/unwrap.hpp"
#include "stages/knots.hpp"

namespace ratspline::stages {
namespace {

/// Tidies one series at a time.
template <class X>
class Tidier {
 public:
  Tidier(const Samples& samples, const core::Job& job, X period)
      : samples_(samples), job_(job), turn_(job.options.circular.value_or(0)), period_(period) {}

  /// Appends the series' knots, unless it has a problem.
  std::optional<Problem> add(Index series, Knots<X>& out) {
    read(series);
    if (knots_.size == 0) return {};
    if (auto problem = put_in_order()) return problem;
    const auto [size, x, y, slopes] = knots_;
    out.x.insert(out.x.end(), x, x + size);
    out.y.insert(out.y.end(), y, y + size);
    if (slopes != nullptr) out.slopes.insert(out.slopes.end(), slopes, slopes + size);
    return {};
  }

  /// Restates a problem that the next stage has with the knots, in terms of the samples.
  void restate(Problem& problem, const Knots<X>& knots) const {
    const core::Row<X> xs(samples_.x, problem.series);
    const core::Row<double> ys(samples_.y, problem.series);
    const X* const x = knots.x.data() + knots.offsets[problem.series];
    const auto position = [&](Index knot) -> Index {
      for (Index i = 0; knot >= 0 && i < xs.size(); ++i) {
        const X at = period_ > 0 ? math::folded(xs[i], x[0], period_) : xs[i];
        if (!std::isnan(ys[i]) && at == x[knot]) return i;
      }
      return -1;
    };
    problem.sample = position(problem.sample);
    problem.other_sample = position(problem.other_sample);
    if (problem.sample < 0) return;
    problem.x = xs[problem.sample];
    if (turn_ > 0) problem.value = ys[problem.sample];
  }

 private:
  void read(Index series) {
    series_ = series;
    const core::Row<X> xs(samples_.x, series);
    const Index size = xs.size();
    x_.resize(size);
    y_.resize(size);
    slopes_.resize(job_.slopes_given ? size : 0);
    xs.copy(0, size, x_.data());
    core::Row<double>(samples_.y, series).copy(0, size, y_.data());
    if (!slopes_.empty()) core::Row<double>(samples_.slopes, series).copy(0, size, slopes_.data());
    knots_ = {size, x_.data(), y_.data(), slopes_.empty() ? nullptr : slopes_.data()};
    clean::drop_holes(knots_.x, knots_.y, knots_.slopes, size, knots_);
  }

  std::optional<Problem> put_in_order() {
    const auto [size, x, y, slopes] = knots_;
    for (Index i = 0; i < size; ++i) {
      if (std::isinf(static_cast<double>(x[i]))) return problem("x is infinite", i);
      if (std::isinf(y[i])) return problem("the sample is infinite", i);
    }
    wrap();
    const axis::Exact slack = period_ > 0 ? fold() : 0;
    const bool rises = std::adjacent_find(x, x + size, std::greater_equal<X>()) == x + size;
    if (rises && slack == 0) return {};
    if (auto repeat = align_repeats(slack)) return repeat;
    clean::sort_and_merge(knots_, job_.options.duplicates);
    wrap();
    return {};
  }

  void wrap() {
    for (Index i = 0; turn_ > 0 && i < knots_.size; ++i) {
      knots_.y[i] = math::wrapped(knots_.y[i], turn_);
    }
  }

  /// Moves x into the period that starts at the first. Returns how far apart two x may then be, by
  /// rounding, and still be the same.
  axis::Exact fold() {
    const std::span xs(knots_.x, knots_.size);
    const auto [origin, last] = std::ranges::minmax(xs);
    const axis::Exact from = axis::exact_of(origin);
    const axis::Exact period = axis::exact_of(period_);
    if (!axis::reaches_seam(from, axis::exact_of(last), period, job_.x_type)) return 0;
    const axis::Exact slack = axis::seam_slack(from, axis::exact_of(last), period, job_.x_type);
    for (X& x : xs) {
      x = math::folded(x, origin, period_);
      if (axis::exact_of(x) - from >= period - slack) x = origin;
    }
    return slack;
  }

  /// Gives samples within `slack` of each other one x, and values that can be merged: directions on
  /// one side of the wrap, and one value where the period's copies differ by rounding alone.
  std::optional<Problem> align_repeats(axis::Exact slack) {
    const auto [size, x, y, slopes] = knots_;
    const Duplicates duplicates = job_.options.duplicates;
    double same = 0;
    for (Index i = 0; period_ > 0 && i < size; ++i) {
      same = std::max(same, 8 * axis::eps_of(job_.y_type) * std::abs(y[i]));
    }
    Index first = -1;
    for (const Index i : clean::rising_order(x, size)) {
      if (first < 0 || axis::exact_of(x[i]) - axis::exact_of(x[first]) > slack) {
        first = i;
        continue;
      }
      x[i] = x[first];
      const double near = y[i] + math::turns_between(y[first], y[i], turn_) * turn_;
      if (duplicates == Duplicates::mean) y[i] = near;
      if (duplicates != Duplicates::error) continue;
      if (std::abs(near - y[first]) > same) {
        return problem("x repeats with a different value", i, first);
      }
      y[i] = y[first];
    }
    return {};
  }

  /// Before the samples are sorted.
  Problem problem(const char* cause, Index knot, Index other = -1) const {
    const core::Row<X> xs(samples_.x, series_);
    const core::Row<double> ys(samples_.y, series_);
    Problem found{.series = series_, .cause = cause};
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
  const core::Job& job_;
  double turn_;  ///< 0 unless values wrap.
  X period_;     ///< 0 unless x repeats.
  Index series_ = 0;
  std::vector<X> x_;
  std::vector<double> y_;
  std::vector<double> slopes_;
  clean::Columns<X, double> knots_;
};

class TidiedCurves final : public Forwarding {
 public:
  template <class X>
  TidiedCurves(const core::Job& job, X period, const PointStage& stage, const Samples& samples,
               const Execution& execution) {
    Tidier<X> tidier(samples, job, period);
    Knots<X> tidy;
    tidy.reserve(core::total_of(samples.y.layout()));
    std::vector<Problem> problems;
    for (Index series = 0; series < samples.y.layout().count(); ++series) {
      if (const auto problem = tidier.add(series, tidy)) problems.push_back(*problem);
      tidy.close();
    }
    // Unwrapped directions grow with every turn, and f32 would lose their digits.
    fit_next(stage, tidy.samples(job.options.circular ? Type::f64 : job.y_type), execution);
    for (Problem& problem : report.problems) tidier.restate(problem, tidy);
    fail(problems);
  }
};

class TidyStage final : public PointStage {
 public:
  TidyStage(const core::Job& job, NextStage next)
      : job_(job), period_(axis::period_of(job.options, job.x_type)), next_(std::move(next)) {}

  std::unique_ptr<const PointCurves> fit_points(const Samples& samples,
                                                const Execution& execution) const override {
    return core::with_types(samples.x.type(), Type::f64, [&]<class X, class T>() {
      return std::make_unique<TidiedCurves>(job_, static_cast<X>(period_), *next_, samples,
                                            execution);
    });
  }

 private:
  core::Job job_;
  axis::Exact period_;
  NextStage next_;
};

}  // namespace

NextStage tidy_stage(const core::Job& job, NextStage next) {
  return std::make_unique<TidyStage>(job, std::move(next));
}

}  // namespace ratspline::stages
