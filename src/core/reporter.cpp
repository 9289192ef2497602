#include <algorithm>

#include "core/reporter.hpp"
#include "core/rows.hpp"
#include "math/point.hpp"

namespace ratspline::core {

Reporter::~Reporter() {
  std::sort(report_.problems.begin(), report_.problems.end(),
            [](const Problem& a, const Problem& b) { return a.series < b.series; });
}

void Reporter::fail(const Problem& problem) {
  report_.status[problem.series] = problem.status;
  const std::lock_guard lock(mutex_);
  report_.problems.push_back(problem);
}

void Reporter::less_smooth(Index knots) {
  if (knots == 0) return;
  const std::lock_guard lock(mutex_);
  report_.less_smooth_knots += knots;
}

void Reporter::repaired(Index samples, double furthest) {
  if (samples == 0) return;
  const std::lock_guard lock(mutex_);
  report_.repaired += samples;
  report_.largest_repair = std::max(report_.largest_repair, furthest);
}

void Reporter::chose_span(Index series, double span) {
  const std::lock_guard lock(mutex_);
  report_.smoothing_spans.resize(report_.status.size(), math::missing<double>);
  report_.smoothing_spans[series] = span;
}

template <class X>
std::optional<Problem> outside_problem(const View& targets, Index series, X first, X last) {
  const Row<X> row(targets, series);
  for (Index j = 0; j < row.size(); ++j) {
    if (!math::is_outside(row[j], first, last)) continue;
    return Problem{series, Status::invalid, "the target lies outside the samples", row[j],
                   math::missing<double>};
  }
  return {};
}

template std::optional<Problem> outside_problem(const View&, Index, double, double);
template std::optional<Problem> outside_problem(const View&, Index, std::int64_t, std::int64_t);

}  // namespace ratspline::core
