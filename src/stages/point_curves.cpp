#include "stages/point_curves.hpp"

#include "core/rows.hpp"
#include "core/threads.hpp"

namespace ratspline::stages {
namespace {

/// A point of the reference, or a knot of an integral or a root, takes about as long as this many
/// points in SIMD.
constexpr Index slowness = 64;

/// One result per series, from compute(series).
template <class Result, class Compute>
std::vector<Result> for_each_series(const PointCurves& curves, const Execution& execution,
                                    const Compute& compute) {
  const core::Threads threads(execution);
  std::vector<Result> results(curves.size());
  threads.for_series(curves.size(), slowness * curves.knots, [&](Index begin, Index end) {
    for (Index series = begin; series < end; ++series) {
      threads.throw_if_stopped();
      results[series] = compute(series);
    }
  });
  return results;
}

}  // namespace

std::optional<Problem> PointCurves::refusal(Index series, const View& targets, Index row,
                                            Outside outside) const {
  const auto range = outside == Outside::error ? ends(series) : std::nullopt;
  if (!range) return {};
  return core::with_types(targets.type(), Type::f64, [&]<class X, class T>() {
    return core::outside_problem(targets, row, static_cast<X>(range->low),
                                 static_cast<X>(range->high));
  });
}

void PointCurves::for_each_expected(
    const View& targets, const EvaluateOptions& options, const Execution& execution,
    core::Reporter& reporter,
    const std::function<void(Index, Index, const Expected&)>& take) const {
  const core::Threads threads(execution);
  const Index work = (knots + core::total_of(targets.layout())) * slowness;
  threads.for_series(size(), work, [&](Index begin, Index end) {
    for (Index series = begin; series < end; ++series) {
      const std::optional<Problem> refused = refusal(series, targets, series, options.outside);
      if (refused) reporter.fail(*refused);
      const Reference at = reference(series);
      const axis::ExactRow row(targets, series);
      threads.for_parts(row.size(), core::task_size, [&](Index from, Index to) {
        for (Index j = from; j < to; ++j) {
          threads.throw_if_stopped();
          take(series, j, at(refused ? math::missing<axis::Exact> : row[j], options));
        }
      });
    }
  });
}

Validation PointCurves::validate(const View& targets, const View& results,
                                 const EvaluateOptions& options, const Execution& execution) const {
  Comparison comparison(results.type());
  Report ignored{std::vector<Status>(size())};
  core::Reporter reporter(ignored);
  for_each_expected(targets, options, execution, reporter,
                    [&](Index series, Index j, const Expected& expected) {
                      comparison.add(series, j, core::Row<double>(results, series)[j], expected);
                    });
  return comparison.worst();
}

std::vector<double> PointCurves::integrate(axis::Exact a, axis::Exact b,
                                           const Execution& execution) const {
  return for_each_series<double>(
      *this, execution, [&](Index series) { return integral(series, a, b, execution.backend); });
}

std::vector<std::vector<Crossing>> PointCurves::solve(double level,
                                                      const Execution& execution) const {
  return for_each_series<std::vector<Crossing>>(
      *this, execution, [&](Index series) { return crossings(series, level); });
}

}  // namespace ratspline::stages
