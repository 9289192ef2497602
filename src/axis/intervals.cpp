#include "axis/intervals.hpp"

#include <algorithm>

#include "axis/period.hpp"
#include "core/recipe.hpp"
#include "core/rows.hpp"

namespace ratspline::axis {
namespace {

/// For a series that Cells refuses: without its bounds and max_gap, and then without the period.
Cells cells_of_stamps(const Samples& samples, Index series, const Spacing& spacing) {
  const Samples stamps{.x = samples.x};
  Cells cells(stamps, series, {.stamp = spacing.stamp, .period = spacing.period});
  return cells.fault() ? Cells(stamps, series, {spacing.stamp}) : cells;
}

bool has_intervals(const Cells& cells) { return cells.stamps().size() > 0 && !cells.fault(); }

SampleRange range_of_cells(const Cells& cells) {
  if (!has_intervals(cells)) return {};
  const Index count = cells.stamps().size();
  return {cells.edge(1), cells.edge(2 * count), count, cells.edge(2) - cells.edge(1)};
}

template <class X>
SampleRange range_of_row(const core::Row<X>& row) {
  X low = std::numeric_limits<X>::max();
  X high = std::numeric_limits<X>::lowest();
  for (Index i = 0; i < row.size(); ++i) {
    const X x = row[i];
    if (math::is_missing(x) || !std::isfinite(x)) continue;
    low = std::min(low, x);
    high = std::max(high, x);
  }
  return {static_cast<Exact>(low), static_cast<Exact>(high), row.size()};
}

}  // namespace

Spacing spacing_of(const FitOptions& options, Type x_type) {
  return {options.stamp, core::max_gap_in_steps(options), period_of(options, x_type)};
}

std::vector<StampInterval> intervals_of(const Samples& samples, Index series,
                                        const Spacing& spacing) {
  Cells cells(samples, series, spacing);
  if (cells.fault()) cells = cells_of_stamps(samples, series, spacing);
  const Stamps& stamps = cells.stamps();
  std::vector<StampInterval> intervals(stamps.row().size(),
                                       {math::missing<Exact>, math::missing<Exact>});
  for (Index i = 0; i < stamps.size(); ++i) {
    const StampInterval own = cells.fault()
                                  ? StampInterval{stamps[i], stamps[i]}
                                  : StampInterval{cells.edge(2 * i + 1), cells.edge(2 * i + 2)};
    for (Index copy = 0; copy < stamps.copies(i); ++copy) intervals[stamps.position(i, copy)] = own;
  }
  return intervals;
}

void SampleRange::include(const SampleRange& other) {
  // A series that fails has no results, so it must not change where the others have theirs.
  if (other.empty() || (other.from_failed && !from_failed && !empty())) return;
  if (empty() || (from_failed && !other.from_failed)) {
    *this = other;
    return;
  }
  if (other.low < low) first_interval = other.first_interval;
  if (other.low == low) first_interval = std::min(first_interval, other.first_interval);
  low = std::min(low, other.low);
  high = std::max(high, other.high);
  samples = std::max(samples, other.samples);
}

SampleRange range_of_x(const View& x) {
  SampleRange range;
  for (Index row = 0; row < x.layout().count(); ++row) {
    range.include(x.type() == Type::i64 ? range_of_row(core::Row<std::int64_t>(x, row))
                                        : range_of_row(core::Row<double>(x, row)));
  }
  return range;
}

SampleRange range_of_intervals(const Samples& samples, const Spacing& spacing) {
  SampleRange range;
  for (Index row = 0; row < samples.x.layout().count(); ++row) {
    const Cells cells(samples, row, spacing);
    const bool failed = cells.fault().has_value();
    SampleRange own =
        failed ? range_of_cells(cells_of_stamps(samples, row, spacing)) : range_of_cells(cells);
    own.from_failed = failed;
    range.include(own);
  }
  return range;
}

}  // namespace ratspline::axis
