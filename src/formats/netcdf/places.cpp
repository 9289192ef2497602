#include "formats/netcdf/places.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "axis/number.hpp"
#include "core/text.hpp"
#include "formats/error.hpp"
#include "formats/netcdf/series.hpp"
#include "formats/targets.hpp"
#include "formats/text/cells.hpp"

namespace ratspline::formats::netcdf {
namespace {

// The largest part of a step that is taken for rounding. A float in "days since" two decades ago
// resolves 42 s, which is 7 % of ten minutes.
constexpr Exact most_rounding = 0.25;

struct Range {
  Exact low = std::numeric_limits<Exact>::infinity();
  Exact high = -std::numeric_limits<Exact>::infinity();

  template <class T>
  void include(std::span<const T> numbers) {
    for (const T number : numbers) {
      if (std::is_integral_v<T> ? number == static_cast<T>(missing_tick) : !std::isfinite(number))
        continue;
      low = std::min<Exact>(low, number);
      high = std::max<Exact>(high, number);
    }
  }

  [[nodiscard]] Exact magnitude() const { return low <= high ? std::max(-low, high) : 0; }
};

Range shared_range(const Axis& axis) {
  Range range;
  std::visit([&](const auto& numbers) { range.include(std::span(numbers)); }, axis.positions);
  return range;
}

/// The least and the greatest x of all series.
Range range_of(const Source& source) {
  Range range = shared_range(source.axis);
  if (!source.axis.shared()) {
    const AxisReader reader(source);
    const nc::Slabs slabs =
        copy_slabs(source.schema(), source.schema().variables[source.axis.terms[0]]);
    nc::Buffer buffer;
    for (Index i = 0; i < slabs.size(); ++i) {
      reader.read(slabs[i], Type::f64, buffer);
      range.include(
          std::span(static_cast<const double*>(buffer.data()), nc::product(slabs[i].count)));
    }
  }
  if (range.low > range.high) {
    throw formats::Error("{}: every value of {} is missing", source.file.name(),
                         core::quoted(source.axis.name));
  }
  return range;
}

double rounding_of(const Axis& axis) {
  if (!axis.shared() || axis.has_ticks()) return 0;
  return axis.precision == Type::f32 ? std::numeric_limits<float>::epsilon() / 2
                                     : 2 * std::numeric_limits<double>::epsilon();
}

std::optional<Exact> exact_number(const std::string& text) {
  Index integer = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), integer);
  if (error == std::errc{} && end == text.data() + text.size()) return integer;
  return axis::parse_number(text);
}

[[noreturn]] void refuse_time(const Source& source, std::string_view option,
                              const std::string& text) {
  throw formats::Error("{}: {} {} is a time, but {} is not: {}. Give a number", source.file.name(),
                       option, core::quoted(text), core::quoted(source.axis.name),
                       source.axis.why_no_time);
}

/// A step or a gap.
struct Length {
  Exact units = 0;
  std::optional<Index> nanoseconds{};  ///< If it was typed as a duration.
};

Length length_of(const Source& source, std::string_view option, const std::string& text) {
  Length length{.units = exact_number(text).value_or(0)};
  if (length.units == 0) length.nanoseconds = axis::parse_duration(text);
  if (length.nanoseconds) {
    if (!source.axis.seconds) refuse_time(source, option, text);
    length.units = *length.nanoseconds / 1e9L / *source.axis.seconds;
  }
  if (length.units > 0) return length;
  throw formats::Error("{} {} is not a positive number, or a duration such as 10min", option,
                       core::quoted(text));
}

Coordinate coordinate(const Axis& axis, Exact value) {
  if (!axis.has_ticks()) return static_cast<double>(value);
  if (std::abs(value) >= std::numeric_limits<Index>::max()) {
    throw formats::Error("{} is beyond the integers of {}", static_cast<double>(value),
                         core::quoted(axis.name));
  }
  return static_cast<Index>(std::llround(value));
}

formats::Positions no_positions(const Axis& axis) {
  return axis.has_ticks() ? formats::Positions(std::vector<Index>()) : formats::Positions();
}

void append(formats::Positions& positions, const Coordinate& value) {
  std::visit([&]<class T>(std::vector<T>& list) { list.push_back(std::get<T>(value)); }, positions);
}

void check_count(Exact count) {
  if (count > max_series_length) {
    throw formats::Error("that is {:.0f} targets in each series; the limit for NetCDF is {}",
                         static_cast<double>(count), max_series_length);
  }
}

/// A multiple of a duration on the clock, in nanoseconds before the coordinate's 0.
Exact phase_of(const Axis& axis, Index nanoseconds) {
  if (!axis.time) return 0;
  return std::fmod(std::round(axis.time->epoch_seconds() * 1e9L), static_cast<Exact>(nanoseconds));
}

/// The multiples of a duration on the clock, whatever the coordinate counts from. They are formed
/// in nanoseconds and rounded once, so that a whole hour is a whole number in "hours since".
formats::Positions clock_multiples(const Axis& axis, Index nanoseconds, const Range& range) {
  const Exact step = nanoseconds;
  const Exact unit = std::round(*axis.seconds * 1e9L);
  const Exact phase = phase_of(axis, nanoseconds);
  const Exact first = std::ceil((range.low * unit + phase) / step);
  const Exact count = std::floor((range.high * unit + phase) / step) - first + 1;
  check_count(count);
  formats::Positions positions = no_positions(axis);
  for (Index i = 0; i < count; ++i)
    append(positions, coordinate(axis, ((first + i) * step - phase) / unit + 0));
  return positions;
}

/// Moves each point onto an anchor that differs from it by rounding alone, as 0.1 and its f32 do.
template <class Reach>
void snap(formats::Positions& points, const std::vector<Exact>& anchors, Reach reach_at) {
  auto* list = std::get_if<std::vector<double>>(&points);
  if (list == nullptr) return;
  std::vector<double> sorted(anchors.begin(), anchors.end());
  std::erase_if(sorted, [](double anchor) { return std::isnan(anchor); });
  std::ranges::sort(sorted);
  for (double& point : *list) {
    const auto reach = static_cast<double>(reach_at(point));
    const auto near = std::ranges::lower_bound(sorted, point - reach);
    if (near == sorted.end() || !(*near <= point + reach)) continue;
    if (!std::binary_search(near, sorted.end(), point)) point = *near;
  }
}

class Placer {
 public:
  Placer(const FileRequest& request, const Source& source)
      : request_(request),
        typed_(request.targets),
        source_(source),
        axis_(source.axis),
        // A list needs no pass over every column's x.
        range_(typed_.at.empty() || axis_.shared() ? range_of(source) : Range{0, 0}),
        rounding_(rounding_of(axis_)),
        farthest_(range_.low < range_.high ? most_rounding * (range_.high - range_.low) /
                                                 source.schema().dimensions[axis_.dimension].length
                                           : std::numeric_limits<Exact>::infinity()) {
    if (typed_.from) from_ = place(request, source, "--from", *typed_.from);
    if (typed_.to) to_ = place(request, source, "--to", *typed_.to);
    if (request.period) period_ = length_of(source, "--period", *request.period).units;
    if (!typed_.step) return;
    step_ = length_of(source, "--step", *typed_.step);
    if (axis_.has_ticks() && step_.units < 1)
      throw formats::Error("--step is finer than the integers of {}", core::quoted(axis_.name));
    farthest_ = std::min(farthest_, most_rounding * step_.units);
  }

  [[nodiscard]] Places instants() const {
    Range range{range_.low - slack(range_.low, rounding_),
                range_.high + slack(range_.high, rounding_)};
    const double typed_rounding = axis_.has_ticks() ? 0 : std::numeric_limits<double>::epsilon();
    if (period_ && typed_.step) {
      range.high = std::max(range.high, just_before_seam(range_.low, *period_, step_.units,
                                                         std::max(rounding_, typed_rounding)));
    }
    if (from_) range.low = *from_ - slack(*from_, typed_rounding);
    if (to_) range.high = *to_ + slack(*to_, typed_rounding);
    const formats::Positions x = typed_.at.empty() ? points_in(range, 0) : listed();
    Places places{{x, x}};
    require_any(places, range);
    snap(places.targets.evaluated, exact_row(formats::view_of(axis_.positions), 0),
         [&](double point) { return std::min<Exact>(rounding_ * std::abs(point), farthest_); });
    return places;
  }

  [[nodiscard]] Places intervals() const {
    const Stamp stamp = request_.fit.stamp;
    const std::vector<Interval> samples = sample_intervals();
    Places places;
    if (typed_.at.empty()) {
      const Exact origin =
          step_.nanoseconds ? -phase_of(axis_, *step_.nanoseconds) / 1e9L / *axis_.seconds : 0;
      const Grid grid =
          lay_grid({stamp, step_.units, origin, from_, to_, rounding_}, samples, period_);
      places.targets = tile(points_in({grid.low, grid.high}, 1), grid.shift, stamp);
      require_any(places, {grid.low, grid.high});
      places.bounds = no_positions(axis_);
      const std::vector<Exact> edges = exact_row(formats::view_of(places.targets.evaluated), 0);
      for (std::size_t i = 1; i < edges.size(); ++i) add_bounds(places, edges[i - 1], edges[i]);
    } else {
      places = {{listed(), listed()}, no_positions(axis_)};
      const std::vector<Exact> x = exact_row(formats::view_of(places.targets.x), 0);
      for (const auto& [start, end] : intervals_around(x, stamp)) {
        x.front() <= x.back() ? add_bounds(places, start, end) : add_bounds(places, end, start);
      }
    }
    std::vector<Exact> anchors;
    for (const auto& [start, end] : samples) anchors.insert(anchors.end(), {start, end});
    const Exact reach = std::min(4 * rounding_ * range_.magnitude(), farthest_);
    snap(places.targets.evaluated, anchors, [&](double) { return reach; });
    return places;
  }

 private:
  /// A multiple of the step that an end misses by rounding is still a target.
  [[nodiscard]] Exact slack(Exact end, double rounding) const {
    return typed_.step ? std::min(rounding * std::abs(end), farthest_) : 0;
  }

  [[nodiscard]] formats::Positions listed() const {
    formats::Positions at = no_positions(axis_);
    for (const auto& text : typed_.at)
      append(at, coordinate(axis_, place(request_, source_, "--at", text)));
    return at;
  }

  /// The step's multiples, or as many as --points and `more`.
  [[nodiscard]] formats::Positions points_in(const Range& range, Index more) const {
    if (step_.nanoseconds) return clock_multiples(axis_, *step_.nanoseconds, range);
    TargetPlan plan;
    if (typed_.step) plan.step = coordinate(axis_, step_.units);
    if (typed_.points) plan.points = *typed_.points + more;
    const Coordinate low = coordinate(axis_, range.low);
    const Coordinate high = coordinate(axis_, range.high);
    check_count(count_targets(plan, low, high) - more);
    return make_targets(plan, low, high);
  }

  /// Where each column has its own x, one interval over all of them.
  [[nodiscard]] std::vector<Interval> sample_intervals() const {
    if (!axis_.shared()) return {{range_.low, range_.high}};
    const Samples samples{.x = formats::view_of(axis_.positions),
                          .starts = formats::optional_view_of(axis_.starts),
                          .ends = formats::optional_view_of(axis_.ends)};
    return intervals_of(samples, 0, request_.fit.stamp, period_);
  }

  void add_bounds(Places& places, Exact first, Exact second) const {
    append(places.bounds, coordinate(axis_, first));
    append(places.bounds, coordinate(axis_, second));
  }

  void require_any(const Places& places, const Range& range) const {
    if (formats::view_of(places.targets.x).layout().length(0) > 0) return;
    throw formats::Error("{}: no {} lies from {:.12g} to {:.12g} along {}", source_.file.name(),
                         target_word(request_.fit.values), static_cast<double>(range.low),
                         static_cast<double>(range.high), core::quoted(axis_.name));
  }

  const FileRequest& request_;
  const TargetRequest& typed_;
  const Source& source_;
  const Axis& axis_;
  Range range_;      // Of the samples' x.
  double rounding_;  // Of x, relative to its size.
  Exact farthest_;   // No difference beyond this is taken for rounding.
  Length step_;
  std::optional<Exact> from_;
  std::optional<Exact> to_;
  std::optional<Exact> period_;
};

}  // namespace

long double place(const FileRequest& request, const Source& source, std::string_view option,
                  const std::string& text) {
  if (const auto number = exact_number(text)) return *number;
  const auto time = axis::parse_date_time(text, request.text.dates);
  if (!time) {
    throw formats::Error("{} {} {}", option, core::quoted(text),
                         formats::why_no_time(text).value_or(
                             "is neither a number nor a time such as 2024-03-04T06:00"));
  }
  if (!source.axis.time) refuse_time(source, option, text);
  if (const auto position = source.axis.time->place(*time)) return *position;
  throw formats::Error("{}: {} {}: the calendar of {} has no such day", source.file.name(), option,
                       core::quoted(text), core::quoted(source.axis.name));
}

Places place_targets(const FileRequest& request, const Source& source) {
  const Placer placer(request, source);
  return request.fit.values == Values::instant ? placer.instants() : placer.intervals();
}

FitOptions fit_options(const FileRequest& request, const Source& source) {
  FitOptions options = request.fit;
  const Exact unit = source.axis.seconds.value_or(1);
  options.x_unit = static_cast<double>(unit);
  if (request.max_gap) {
    // Hourly samples in "days since" are an hour apart only up to rounding.
    const Exact gap = length_of(source, "--max-gap", *request.max_gap).units;
    const Exact rounding = 2 * rounding_of(source.axis) * shared_range(source.axis).magnitude();
    options.max_gap = static_cast<double>((gap + std::min(rounding, most_rounding * gap)) * unit);
  }
  const auto length = [&](std::string_view option, const std::string& text) {
    return static_cast<double>(length_of(source, option, text).units * unit);
  };
  if (request.span) options.smooth = {length("--smooth", *request.span)};
  if (request.period) options.period = length("--period", *request.period);
  return options;
}

}  // namespace ratspline::formats::netcdf
