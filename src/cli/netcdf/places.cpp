#include "cli/netcdf/places.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "cli/netcdf/series.hpp"
#include "cli/targets.hpp"
#include "io/error.hpp"
#include "io/number.hpp"

namespace ratspline::cli {
namespace {

/// It holds every double and every 64-bit integer.
using Exact = long double;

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
    throw io::Error("{}: every value of {} is missing", source.file.name(),
                    io::quoted(source.axis.name));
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
  return io::parse_number(text);
}

[[noreturn]] void refuse_time(const Source& source, std::string_view option,
                              const std::string& text) {
  throw io::Error("{}: {} {} is a time, but {} is not: {}. Give a number", source.file.name(),
                  option, io::quoted(text), io::quoted(source.axis.name), source.axis.why_no_time);
}

/// A step or a gap.
struct Length {
  Exact units = 0;
  std::optional<Index> nanoseconds{};  ///< If it was typed as a duration.
};

Length length_of(const Source& source, std::string_view option, const std::string& text) {
  Length length{.units = exact_number(text).value_or(0)};
  if (length.units == 0) length.nanoseconds = io::parse_duration(text);
  if (length.nanoseconds) {
    if (!source.axis.seconds) refuse_time(source, option, text);
    length.units = *length.nanoseconds / 1e9L / *source.axis.seconds;
  }
  if (length.units > 0) return length;
  throw io::Error("{} {} is not a positive number, or a duration such as 10min", option,
                  io::quoted(text));
}

Coordinate coordinate(const Axis& axis, Exact value) {
  if (!axis.has_ticks()) return static_cast<double>(value);
  if (std::abs(value) >= std::numeric_limits<Index>::max()) {
    throw io::Error("{} is beyond the integers of {}", static_cast<double>(value),
                    io::quoted(axis.name));
  }
  return static_cast<Index>(std::llround(value));
}

io::Positions no_positions(const Axis& axis) {
  return axis.has_ticks() ? io::Positions(std::vector<Index>()) : io::Positions();
}

void append(io::Positions& positions, const Coordinate& value) {
  std::visit([&]<class T>(std::vector<T>& list) { list.push_back(std::get<T>(value)); }, positions);
}

void check_count(Exact count) {
  if (count > max_series_length) {
    throw io::Error("that is {:.0f} targets in each series; the limit for NetCDF is {}",
                    static_cast<double>(count), max_series_length);
  }
}

/// The multiples of a duration on the clock, whatever the coordinate counts from. They are formed
/// in nanoseconds and rounded once, so that a whole hour is a whole number in "hours since".
io::Positions clock_multiples(const Axis& axis, Index nanoseconds, const Range& range) {
  const Exact step = nanoseconds;
  const Exact unit = std::round(*axis.seconds * 1e9L);
  const Exact phase =
      axis.time ? std::fmod(std::round(axis.time->epoch_seconds() * 1e9L), step) : 0;
  const Exact first = std::ceil((range.low * unit + phase) / step);
  const Exact count = std::floor((range.high * unit + phase) / step) - first + 1;
  check_count(count);
  io::Positions positions = no_positions(axis);
  for (Index i = 0; i < count; ++i)
    append(positions, coordinate(axis, ((first + i) * step - phase) / unit + 0));
  return positions;
}

}  // namespace

io::Positions Targets::snap(io::Positions points, const io::Positions& anchors) const {
  if (rounding == 0) return points;
  auto sorted = std::get<std::vector<double>>(anchors);
  std::erase_if(sorted, [](double anchor) { return std::isnan(anchor); });
  std::ranges::sort(sorted);
  for (double& point : std::get<std::vector<double>>(points)) {
    const double reach = std::min(rounding * std::abs(point), farthest);
    const auto near = std::ranges::lower_bound(sorted, point - reach);
    if (near == sorted.end() || !(*near <= point + reach)) continue;
    if (!std::binary_search(near, sorted.end(), point)) point = *near;
  }
  return points;
}

long double place(const Request& request, const Source& source, std::string_view option,
                  const std::string& text) {
  if (const auto number = exact_number(text)) return *number;
  const auto time = io::parse_date_time(text, request.text.dates);
  if (!time)
    throw io::Error("{} {} is neither a number nor a time such as 2024-03-04T06:00", option,
                    io::quoted(text));
  if (!source.axis.time) refuse_time(source, option, text);
  if (const auto position = source.axis.time->place(*time)) return *position;
  throw io::Error("{}: {} {}: the calendar of {} has no such day", source.file.name(), option,
                  io::quoted(text), io::quoted(source.axis.name));
}

Targets place_targets(const Request& request, const Source& source) {
  const TargetRequest& typed = request.targets;
  const Axis& axis = source.axis;
  // A list needs no pass over every column's x.
  Range range = typed.at.empty() || axis.shared() ? range_of(source) : Range{0, 0};
  const Exact spacing =
      (range.high - range.low) / source.schema().dimensions[axis.dimension].length;
  Targets targets{.rounding = rounding_of(axis), .farthest = static_cast<double>(spacing / 1000)};
  TargetPlan plan{.points = typed.points, .at = no_positions(axis)};
  for (const auto& text : typed.at)
    append(plan.at, coordinate(axis, place(request, source, "--at", text)));

  const Length step = typed.step ? length_of(source, "--step", *typed.step) : Length{};
  if (typed.step) {
    if (axis.has_ticks() && step.units < 1)
      throw io::Error("--step is finer than the integers of {}", io::quoted(axis.name));
    plan.step = coordinate(axis, step.units);
    targets.farthest = std::min(targets.farthest, static_cast<double>(step.units / 4));
  }
  // A multiple of the step that an end misses by rounding is still a target.
  const auto slack = [&](Exact end, double rounding) {
    return typed.step ? std::min<Exact>(rounding * std::abs(end), targets.farthest) : 0;
  };
  range.low -= slack(range.low, targets.rounding);
  range.high += slack(range.high, targets.rounding);
  const double typed_rounding = axis.has_ticks() ? 0 : std::numeric_limits<double>::epsilon();
  if (typed.from) {
    const Exact from = place(request, source, "--from", *typed.from);
    plan.from = coordinate(axis, from);
    range.low = from - slack(from, typed_rounding);
  }
  if (typed.to) {
    const Exact to = place(request, source, "--to", *typed.to);
    plan.to = coordinate(axis, to);
    range.high = to + slack(to, typed_rounding);
  }

  if (step.nanoseconds) {
    targets.positions = clock_multiples(axis, *step.nanoseconds, range);
  } else {
    const Coordinate low = coordinate(axis, range.low);
    const Coordinate high = coordinate(axis, range.high);
    check_count(count_targets(plan, low, high));
    targets.positions = make_targets(plan, low, high);
  }
  if (view_of(targets.positions).layout().length(0) == 0) {
    throw io::Error("{}: no target lies from {:.12g} to {:.12g} along {}", source.file.name(),
                    static_cast<double>(range.low), static_cast<double>(range.high),
                    io::quoted(axis.name));
  }
  return targets;
}

FitOptions fit_options(const Request& request, const Source& source) {
  FitOptions options = request.fit;
  const Exact unit = source.axis.seconds.value_or(1);
  options.x_unit = static_cast<double>(unit);
  if (request.max_gap) {
    // Hourly samples in "days since" are an hour apart only up to rounding.
    const Exact gap = length_of(source, "--max-gap", *request.max_gap).units;
    const Exact rounding = 2 * rounding_of(source.axis) * shared_range(source.axis).magnitude();
    options.max_gap = static_cast<double>((gap + std::min(rounding, gap / 1000)) * unit);
  }
  return options;
}

}  // namespace ratspline::cli
