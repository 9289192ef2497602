#include "axis/cells.hpp"

#include "axis/period.hpp"

#include <algorithm>

namespace ratspline::axis {
namespace {

bool rises(const ExactRow& row) {
  Exact before = -math::infinity<Exact>;
  for (Index i = 0; i < row.size(); ++i) {
    const Exact x = row[i];
    if (!(x > before)) return false;
    before = x;
  }
  return before < math::infinity<Exact>;
}

constexpr const char* past_period = "the intervals cover more than one period";

}  // namespace

Stamps::Stamps(const View& view, Index series) : row_(view, series), size_(row_.size()) {
  if (rises(row_)) return;
  for (Index i = 0; i < size_; ++i) (std::isfinite(row_[i]) ? order_ : left_out_).push_back(i);
  std::stable_sort(order_.begin(), order_.end(),
                   [&](Index a, Index b) { return row_[a] < row_[b]; });
  size_ = std::ssize(order_);
  const auto same = [&](Index a, Index b) { return row_[a] == row_[b]; };
  if (std::adjacent_find(order_.begin(), order_.end(), same) == order_.end()) return;
  for (Index k = 0; k < size_; ++k) {
    if (k == 0 || !same(order_[k - 1], order_[k])) firsts_.push_back(k);
  }
  firsts_.push_back(size_);
  size_ = std::ssize(firsts_) - 1;
}

Cells::Cells(const Samples& samples, Index series, const Spacing& spacing)
    : stamps_(samples.x, series),
      spacing_(spacing),
      has_spaces_(samples.starts.layout().count() > 0 || std::isfinite(spacing.max_gap)),
      type_(samples.x.type()),
      slack_(slack_of(type_)) {
  if (stamps_.size() == 0) return;
  size_ = std::max({-stamps_[0], stamps_[stamps_.size() - 1], spacing.period});
  if (samples.starts.layout().count() > 0) {
    bounds_.emplace(ExactRow(samples.starts, series), ExactRow(samples.ends, series));
  }
  fault_ = bounds_ ? measure_bounds() : measure_steps();
}

Problem Cells::problem(const char* cause, Index i, Index other) const {
  return {.cause = cause,
          .x = coordinate_of(stamps_[i], type_),
          .sample = stamps_.position(i),
          .other_sample = other < 0 ? -1 : stamps_.position(other)};
}

std::optional<Problem> Cells::measure_steps() {
  const Index last = stamps_.size() - 1;
  if (period() > 0 && reaches_seam(stamps_[0], stamps_[last], period(), type_)) {
    return problem(past_period, last, 0);
  }
  for (Index i = 0; i <= last; ++i) {
    const Exact step = neighbour(i, 1) - stamps_[i];
    if (step < narrowest_) narrowest_ = step;
  }
  if (narrowest_ < math::infinity<Exact>) return {};
  return problem(last == 0 ? "one sample alone does not tell how long its interval is"
                           : "no two samples lie within max_gap, so their intervals are unknown",
                 0);
}

std::optional<Problem> Cells::measure_bounds() {
  const Index last = stamps_.size() - 1;
  for (Index i = 0; i <= last; ++i) {
    const Index at = stamps_.position(i);
    const Exact length = std::abs(bounds_->second[at] - bounds_->first[at]);
    if (!(length > 0 && length < math::infinity<Exact>)) {
      return problem("the sample's interval is missing, empty or infinite", i);
    }
    narrowest_ = std::min(narrowest_, length);
  }
  size_ = std::max({size_, -side_of(0, -1), side_of(last, 1)});
  for (Index i = 1; i <= last; ++i) {
    if (side_of(i, -1) >= side_of(i - 1, 1) - tolerance(0, 0)) continue;
    return problem("the sample's interval overlaps the one before it", i, i - 1);
  }
  if (period() > 0 && side_of(last, 1) - side_of(0, -1) > period() + tolerance(0, 0)) {
    return problem(past_period, last, 0);
  }
  return {};
}

/// The stamp before (side -1) or after (side 1) stamp i; NaN if none is within max_gap.
Exact Cells::neighbour(Index i, Index side) const {
  const auto [k, periods] = math::repeat_at(i + side, stamps_.size());
  if (periods != 0 && period() == 0) return math::missing<Exact>;
  const Exact x = periods == 0 ? stamps_[k] : math::shifted(stamps_[k], periods, period());
  const bool gap = has_spaces_ && std::abs(x - stamps_[i]) - slack_ * size_ > spacing_.max_gap;
  return gap ? math::missing<Exact> : x;
}

/// The start (side -1) or the end (side 1) of the interval of stamp i.
Exact Cells::side_of(Index i, Index side) const {
  if (bounds_) {
    const Exact a = bounds_->first[stamps_.position(i)];
    const Exact b = bounds_->second[stamps_.position(i)];
    return side < 0 ? std::min(a, b) : std::max(a, b);
  }
  const Exact x = stamps_[i];
  if (spacing_.stamp == (side < 0 ? Stamp::start : Stamp::end)) return x;
  Exact beyond = neighbour(i, side);
  if (std::isnan(beyond)) beyond = x + (x - neighbour(i, -side));
  if (std::isnan(beyond)) beyond = x + static_cast<Exact>(side) * narrowest_;
  return spacing_.stamp == Stamp::middle ? (x + beyond) / 2 : beyond;
}

Exact Cells::edge(Index cell) const {
  const Index count = stamps_.size();
  if (period() == 0 && cell <= 0) return -math::infinity<Exact>;
  if (period() == 0 && cell > 2 * count) return math::infinity<Exact>;
  const bool starts = cell % 2 != 0;
  const auto [own, periods] = math::repeat_at((cell - (starts ? 1 : 2)) / 2, count);
  Exact place = side_of(own, starts ? -1 : 1);
  if (periods != 0) place = math::shifted(place, periods, period());
  if (!starts || (own > 0 && !bounds_)) return place;
  // Rounding must not open a space.
  const Exact before = edge(cell - 1);
  return place - before <= tolerance(std::abs(place), 0) ? before : place;
}

Index Cells::find(Exact q) const {
  const Index cycle = 2 * stamps_.size();
  Index low = 0;
  Index count = cycle + 1;
  if (period() > 0) {
    low = (static_cast<Index>(std::floor((q - edge(1)) / period())) - 1) * cycle;
    count = 3 * cycle;
  }
  while (count > 1) {
    const Index half = count / 2;
    if (edge(low + half) <= q) low += half;
    count -= half;
  }
  return low;
}

}  // namespace ratspline::axis
