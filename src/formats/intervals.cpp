#include "formats/intervals.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ratspline::formats {
namespace {

/// How much of an interval lies before its stamp.
Exact share_before(Stamp stamp) {
  return stamp == Stamp::end ? 1 : stamp == Stamp::start ? 0 : 0.5L;
}

}  // namespace

std::vector<Exact> exact_row(const View& view, Index row) {
  const Layout& layout = view.layout();
  if (layout.count() == 1) row = 0;
  std::vector<Exact> numbers(layout.length(row));
  const auto copy = [&]<class T>(const T* first) {
    for (Index i = 0; i < std::ssize(numbers); ++i) {
      const T number = first[layout.start(row) + i * layout.stride()];
      const bool missing = std::is_integral_v<T> && number == static_cast<T>(missing_tick);
      numbers[i] = missing ? Exact{NAN} : static_cast<Exact>(number);
    }
  };
  if (view.type() == Type::f32) copy(static_cast<const float*>(view.data()));
  if (view.type() == Type::f64) copy(static_cast<const double*>(view.data()));
  if (view.type() == Type::i64) copy(static_cast<const Index*>(view.data()));
  return numbers;
}

std::vector<Interval> intervals_around(const std::vector<Exact>& x, Stamp stamp,
                                       std::optional<Exact> period) {
  std::vector<Exact> sorted = x;
  std::erase_if(sorted, [](Exact each) { return !std::isfinite(each); });
  std::ranges::sort(sorted);
  sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
  std::vector<Interval> intervals(x.size(), {NAN, NAN});
  if (sorted.empty()) return intervals;

  const Exact first = sorted.front();
  const Exact last = sorted.back();
  const std::size_t inward = sorted.size() > 1 ? 1 : 0;
  const bool wraps = period && last - first < *period;
  const Exact before_first = wraps ? last - *period : 2 * first - sorted[inward];
  const Exact after_last = wraps ? first + *period : 2 * last - sorted.rbegin()[inward];
  const Exact share = share_before(stamp);
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (!std::isfinite(x[i])) continue;
    const auto own = std::ranges::lower_bound(sorted, x[i]);
    const Exact before = x[i] == first ? before_first : own[-1];
    const Exact after = x[i] == last ? after_last : own[1];
    intervals[i] = {std::lerp(x[i], before, share), std::lerp(after, x[i], share)};
  }
  return intervals;
}

std::vector<Interval> intervals_of(const Samples& samples, Index series, Stamp stamp,
                                   std::optional<Exact> period) {
  if (samples.starts.layout().count() == 0) {
    return intervals_around(exact_row(samples.x, series), stamp, period);
  }
  const std::vector<Exact> starts = exact_row(samples.starts, series);
  const std::vector<Exact> ends = exact_row(samples.ends, series);
  std::vector<Interval> intervals(starts.size());
  std::ranges::transform(starts, ends, intervals.begin(), [](Exact a, Exact b) {
    return std::isfinite(a - b) ? Interval{std::min(a, b), std::max(a, b)} : Interval{NAN, NAN};
  });
  return intervals;
}

Interval hull(const std::vector<Interval>& intervals) {
  Interval all{INFINITY, -INFINITY};
  for (const Interval& each : intervals) {
    all = {std::fmin(all.start, each.start), std::fmax(all.end, each.end)};
  }
  return all.start <= all.end ? all : Interval{};
}

Grid lay_grid(const Tiling& tiling, const std::vector<Interval>& samples,
              std::optional<Exact> period) {
  const Interval covered = hull(samples);
  const Exact step = tiling.step;
  const Exact before = share_before(tiling.stamp) * step;
  const Exact low = tiling.from ? *tiling.from - before : covered.start;
  const Exact high = tiling.to ? *tiling.to + step - before : covered.end;
  const Exact size = std::max({std::abs(low), std::abs(high), std::abs(covered.start)});
  const Exact slack = std::min(4 * tiling.rounding * size, step / 4);

  // Where it makes the results tile the samples, their middles are the multiples, not their edges.
  const auto first = std::ranges::find(samples, covered.start, &Interval::start);
  const bool centred =
      tiling.stamp == Stamp::middle && step > 0 && first != samples.end() &&
      step <= first->end - first->start + slack &&
      std::abs(std::remainder(covered.start + step / 2 - tiling.origin, step)) <= slack;
  const Exact shift = centred ? step / 2 : 0;
  // Samples that fill a period have no ends, so the results take a period from their first edge.
  const bool wraps =
      period && step > 0 && !centred && !tiling.from && !tiling.to && high - low >= *period - slack;
  const Exact past =
      wraps ? tiling.origin + step * std::ceil((low - slack - tiling.origin) / step) - low : 0;
  return {low + shift - slack, high + past + shift + slack, shift};
}

Targets tile(formats::Positions points, Exact shift, Stamp stamp) {
  const auto cut = [&]<class X>(std::vector<X>& edges) -> Targets {
    if (edges.size() < 2) return {std::vector<X>(), std::vector<X>()};
    const auto first = edges.begin() + (stamp == Stamp::end ? 1 : 0);
    std::vector<X> stamps(first, first + std::ssize(edges) - 1);
    if (shift != 0) {
      for (X& edge : edges) edge -= static_cast<X>(shift);
    } else if (stamp == Stamp::middle) {
      for (std::size_t i = 0; i < stamps.size(); ++i) {
        stamps[i] = std::midpoint(edges[i], edges[i + 1]);
      }
    }
    return {std::move(stamps), std::move(edges)};
  };
  return std::visit(cut, points);
}

}  // namespace ratspline::formats
