#include "axis/targets.hpp"

#include <algorithm>
#include <numeric>

#include "axis/rounding.hpp"
#include "core/message.hpp"

namespace ratspline::axis {
namespace {

/// `from` and `to` are doubles however x was stored.
Exact typed_tolerance(Exact size, const TargetOptions& options) {
  const Type type = options.x_type == Type::i64 ? Type::i64 : Type::f64;
  return tolerance_at(size, type, {}, options.step->length());
}

/// Where a step's multiples end on an axis that repeats: short of the first sample's return.
Exact just_before_seam(const TargetOptions& options, const SampleRange& samples) {
  const Exact period = options.spacing.period;
  if (options.x_type == Type::i64) return samples.low + period - 1;
  const Exact size = roundings_in_a_sum * (std::abs(samples.low) + period);
  return samples.low + period - tolerance_at(size, options.x_type, {}, options.step->length());
}

/// The ends are exact.
std::vector<double> spread_evenly(double low, double high, Index count) {
  std::vector<double> points(count);
  const Exact span = static_cast<Exact>(high) - low;
  const auto parts = static_cast<Exact>(std::max<Index>(count - 1, 1));
  for (Index i = 0; i < count; ++i) {
    points[i] = static_cast<double>(low + span * (static_cast<Exact>(i) / parts));
  }
  if (count > 1) points.back() = high;
  return points;
}

std::vector<std::int64_t> spread_evenly(std::int64_t low, std::int64_t high, Index count) {
  // Unsigned, since the span may not fit a signed integer.
  auto point = static_cast<std::uint64_t>(low);
  const std::uint64_t span = static_cast<std::uint64_t>(high) - point;
  const auto parts = static_cast<std::uint64_t>(std::max<Index>(count - 1, 1));
  const std::uint64_t whole = span / parts;
  const std::uint64_t rest = span % parts;
  std::uint64_t carried = 0;
  std::vector<std::int64_t> points(count);
  for (std::int64_t& each : points) {
    each = static_cast<std::int64_t>(point);
    carried += rest;
    point += whole + (carried >= parts ? 1 : 0);
    if (carried >= parts) carried -= parts;
  }
  return points;
}

template <class X>
X stamp_between(X a, X b, Stamp stamp) {
  const auto [start, end] = std::minmax(a, b);
  if (stamp != Stamp::middle) return stamp == Stamp::end ? end : start;
  return std::midpoint(start, end);
}

}  // namespace

SampleRange range_of(const Samples& samples, const TargetOptions& options) {
  return options.values == Values::instant ? range_of_x(samples.x)
                                           : range_of_intervals(samples, options.spacing);
}

void refuse_empty_range(const OptionNames& names) {
  core::refuse("the range is empty: ", names.from, " lies after ", names.to);
}

TargetGrid::TargetGrid(const TargetOptions& options, const SampleRange& samples)
    : in_ticks_(options.x_type == Type::i64),
      low_(options.from.value_or(samples.low)),
      high_(options.to.value_or(samples.high)) {
  const OptionNames& names = options.names;
  if (options.values != Values::instant) stamp_ = options.spacing.stamp;
  if (options.from && options.to && low_ > high_) refuse_empty_range(names);
  if (!options.step) {
    const Index points = options.points.value_or(0);
    if (points < 1) core::refuse(names.points, " must be 1 or more, not ", points);
    check_target_count(static_cast<Exact>(points), names.points);
  }
  if (samples.empty() && !(options.from && options.to)) {
    low_ = high_ = 0;
    return;
  }
  Exact first = 0;
  Exact last = 0;
  if (options.step) {
    stamp_ ? place_intervals(options, samples) : place_instants(options, samples);
    if (size() == 0) return;
    first = (*multiples_)[0] - shift_;
    last = (*multiples_)[multiples_->size() - 1];
  } else {
    first = low_ = in_ticks_ ? std::ceil(low_) : low_;
    last = high_ = in_ticks_ ? std::floor(high_) : high_;
    if (stamp_ ? low_ < high_ : low_ <= high_) spread_ = *options.points + (stamp_ ? 1 : 0);
  }
  const Exact most = in_ticks_ ? static_cast<Exact>(std::numeric_limits<std::int64_t>::max())
                               : std::numeric_limits<double>::max();
  if (std::max(-first, last) > most) {
    core::refuse("the targets reach too far for the type of x; give ", names.from, " and ",
                 names.to);
  }
}

void TargetGrid::place_instants(const TargetOptions& options, const SampleRange& samples) {
  const TargetStep step = options.step->starting_at(low_);
  // A multiple that an end misses by rounding is still a target.
  const auto slack = [&](Exact end, bool typed) {
    return typed ? typed_tolerance(end, options)
                 : tolerance_at(end, options.x_type, samples, step.length());
  };
  Exact last = high_ + slack(high_, options.to.has_value());
  if (options.spacing.period > 0 && !options.to) {
    const Exact seam = just_before_seam(options, samples);
    high_ = std::max(high_, seam);
    last = std::max(last, seam);
  }
  multiples_ = step.multiples(low_ - slack(low_, options.from.has_value()), last);
}

void TargetGrid::place_intervals(const TargetOptions& options, const SampleRange& samples) {
  const TargetStep step = options.step->starting_at(low_);
  const Exact length = step.length();
  const Exact slack = edge_tolerance(options.x_type, samples, length);
  even_ = step.is_even();

  // The multiples are the results' middles, not their edges, where the results then tile the
  // samples: daily means at noon or at midnight both divide into days.
  const Exact half = length / 2;
  if (stamp_ == Stamp::middle && !samples.empty() && length <= samples.first_interval + slack &&
      (!in_ticks_ || half == std::floor(half)) &&
      step.multiples(samples.low + half - slack, samples.low + half + slack).size() > 0) {
    shift_ = half;
  }

  // `from` and `to` limit the stamps, whose edges lie up to a step further out.
  const Exact first = options.from ? low_ - 2 * length : low_ - slack;
  Exact last = options.to ? high_ + 2 * length : high_ + slack;
  // Samples that fill a period have no ends, so the results take a period from their first edge.
  const Exact period = options.spacing.period;
  if (period > 0 && shift_ == 0 && !options.from && !options.to && high_ - low_ >= period - slack) {
    const Multiples nearest = step.multiples(first, first + 2 * length);
    if (nearest.size() > 0) last = nearest[0] + period + slack;
  }
  multiples_ = step.multiples(first + shift_, last + shift_);
  limit_stamps(options);
}

void TargetGrid::limit_stamps(const TargetOptions& options) {
  Multiples& all = *multiples_;
  const auto stamp = [&](Index i) {
    const Exact exact = stamp_between(all[i], all[i + 1], *stamp_) - shift_;
    return in_ticks_ ? std::floor(exact) : exact;
  };
  const auto slack = [&](Exact end) {
    return typed_tolerance(std::abs(end) + options.step->length(), options);
  };
  while (options.from && size() > 0 && stamp(0) < low_ - slack(low_)) all.drop_first();
  while (options.to && size() > 0 && stamp(size() - 1) > high_ + slack(high_)) all.drop_last();
}

Index TargetGrid::size() const { return std::max<Index>(count_points() - (stamp_ ? 1 : 0), 0); }

Positions TargetGrid::unshifted_points() const {
  if (size() == 0) return in_ticks_ ? Positions(std::vector<std::int64_t>()) : Positions();
  if (in_ticks_) {
    if (multiples_) return multiples_->ticks();
    return spread_evenly(static_cast<std::int64_t>(low_), static_cast<std::int64_t>(high_),
                         spread_);
  }
  if (multiples_) return multiples_->doubles();
  return spread_evenly(static_cast<double>(low_), static_cast<double>(high_), spread_);
}

Positions TargetGrid::points() const {
  Positions points = unshifted_points();
  const auto shift = [&]<class X>(std::vector<X>& list) {
    for (X& point : list) point -= static_cast<X>(shift_);
  };
  if (shift_ != 0) std::visit(shift, points);
  return points;
}

Positions TargetGrid::stamps() const {
  if (shift_ == 0 || !even_ || size() == 0) return stamps_between(points(), *stamp_);
  // The multiples themselves have less rounding than the middles of the edges around them.
  Positions multiples = unshifted_points();
  std::visit([](auto& list) { list.pop_back(); }, multiples);
  return multiples;
}

Targets TargetGrid::make() const {
  if (stamp_) return {stamps(), points()};
  Positions instants = points();
  return {instants, std::move(instants)};
}

bool TargetGrid::same(const TargetGrid& other) const {
  if (size() != other.size() || size() == 0) return size() == other.size();
  if (multiples_) return multiples_ == other.multiples_ && shift_ == other.shift_;
  return low_ == other.low_ && high_ == other.high_;
}

Positions stamps_between(const Positions& edges, Stamp stamp) {
  const auto of_list = [&]<class X>(const std::vector<X>& list) -> Positions {
    std::vector<X> stamps(std::max<std::size_t>(list.size(), 1) - 1);
    for (std::size_t i = 0; i < stamps.size(); ++i) {
      stamps[i] = stamp_between(list[i], list[i + 1], stamp);
    }
    return stamps;
  };
  return std::visit(of_list, edges);
}

Positions bounds_between(const Positions& edges) {
  const auto of_list = []<class X>(const std::vector<X>& list) -> Positions {
    std::vector<X> bounds;
    for (std::size_t i = 1; i < list.size(); ++i)
      bounds.insert(bounds.end(), {list[i - 1], list[i]});
    return bounds;
  };
  return std::visit(of_list, edges);
}

Positions bounds_around(const Positions& stamps, Stamp stamp) {
  const auto of_list = [&]<class X>(const std::vector<X>& list) -> Positions {
    const auto nearest = [](Exact edge) { return std::get<X>(coordinate_of(edge, type_of<X>)); };
    std::vector<X> bounds;
    for (auto [first, second] : intervals_of({.x = list}, 0, {stamp})) {
      if (list.front() > list.back()) std::swap(first, second);
      bounds.insert(bounds.end(), {nearest(first), nearest(second)});
    }
    return bounds;
  };
  return std::visit(of_list, stamps);
}

}  // namespace ratspline::axis
