#include "formats/netcdf/targets.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "axis/number.hpp"
#include "axis/rounding.hpp"
#include "axis/target_time.hpp"
#include "core/text.hpp"
#include "formats/error.hpp"
#include "formats/netcdf/series.hpp"
#include "formats/option_names.hpp"

namespace ratspline::formats::netcdf {
namespace {

using axis::Exact;

Type type_of_x(const Axis& x) { return x.has_ticks() ? Type::i64 : x.precision; }

/// No row where each column has its own x.
Samples shared_samples(const Axis& x) {
  if (!x.shared()) return {};
  return {.x = view_of(x.positions),
          .starts = optional_view_of(x.starts),
          .ends = optional_view_of(x.ends)};
}

/// The range of all columns, where each has its own x.
axis::SampleRange range_of_columns(const Source& source, const axis::TargetOptions& options) {
  constexpr Index slab_values = Index{1} << 21;
  const Variable& x = source.schema().variables[source.axis.terms[0]];
  const std::size_t along = *x.axis_of(source.axis.dimension);
  // Intervals need whole columns. Instants do not, and are read in the order of the file.
  const bool instant = options.values == ratspline::Values::instant;
  const Slabs slabs = instant ? copy_slabs(source.schema(), x)
                              : plan_slabs(source.schema().shape(x), x.chunks, slab_values, along);
  const AxisReader reader(source);
  axis::SampleRange range;
  Buffer buffer;
  for (Index i = 0; i < slabs.size(); ++i) {
    const Box box = slabs[i];
    reader.read(box, Type::f64, buffer);
    const Layout rows = instant ? Layout::row(product(box.count))
                                : Layout::along(box.count, static_cast<int>(along));
    range.include(axis::range_of({.x = {buffer.data(), Type::f64, rows}}, options));
  }
  range.samples = source.schema().dimensions[source.axis.dimension].length;
  return range;
}

std::optional<Exact> exact_number(const std::string& text) {
  Index integer = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), integer);
  if (error == std::errc{} && end == text.data() + text.size()) return integer;
  return axis::parse_number(text);
}

[[noreturn]] void refuse_time(const Source& source, std::string_view option,
                              const std::string& text) {
  throw Error("{}: {} {} is a time, but {} is not: {}. Give a number", source.file.name(), option,
              core::quoted(text), core::quoted(source.axis.name), source.axis.why_no_time);
}

/// To the nanosecond, since a long double holds no millisecond exactly.
axis::Attoseconds attoseconds_of(long double seconds) {
  return static_cast<axis::Attoseconds>(std::round(seconds * 1e9L)) * axis::one_nanosecond;
}

/// A step, a gap, a span or a period.
struct TypedLength {
  Exact units = 0;
  std::optional<axis::Attoseconds> duration{};  ///< If it was typed as one.
};

TypedLength length_of(const Source& source, std::string_view option, const std::string& text) {
  TypedLength length{.units = exact_number(text).value_or(0)};
  if (length.units == 0) length.duration = axis::parse_duration(text);
  if (length.duration) {
    if (!source.axis.seconds) refuse_time(source, option, text);
    length.units = static_cast<Exact>(*length.duration) /
                   static_cast<Exact>(attoseconds_of(*source.axis.seconds));
  }
  if (length.units > 0) return length;
  throw Error("{} {} is not a positive number, or a duration such as 10min; {}", option,
              core::quoted(text), axis::why_no_duration(text));
}

axis::TargetStep step_of(const Source& source, const std::string& text) {
  const Axis& x = source.axis;
  const TypedLength length = length_of(source, option_names.step, text);
  if (!length.duration) return {length.units, type_of_x(x), option_names.step};
  const axis::TimeScale scale{attoseconds_of(*x.seconds),
                              x.time ? attoseconds_of(x.time->epoch_seconds()) : 0};
  return {*length.duration, scale, type_of_x(x), option_names.step};
}

axis::TargetOptions target_options(const FileRequest& request, const Source& source) {
  const TargetRequest& typed = request.targets;
  const Type type = type_of_x(source.axis);
  axis::TargetOptions options{option_names, type, request.fit.values,
                              axis::spacing_of(fit_options(request, source), type)};
  options.points = typed.points;
  const auto end = [&](std::string_view option, const std::string& text) {
    const Exact position = read_coordinate(request, source, option, text);
    return type == Type::i64 ? std::round(position) : position;
  };
  if (typed.from) options.from = end(option_names.from, *typed.from);
  if (typed.to) options.to = end(option_names.to, *typed.to);
  if (typed.step) options.step = step_of(source, *typed.step);
  return options;
}

void append(Positions& positions, const Axis& x, Exact value) {
  if (auto* numbers = std::get_if<std::vector<double>>(&positions)) {
    numbers->push_back(static_cast<double>(value));
    return;
  }
  if (std::abs(value) >= std::numeric_limits<Index>::max()) {
    throw Error("{} is beyond the integers of {}", static_cast<double>(value),
                core::quoted(x.name));
  }
  std::get<std::vector<Index>>(positions).push_back(std::llround(value));
}

AxisTargets listed_targets(const FileRequest& request, const Source& source) {
  const Axis& x = source.axis;
  Positions at = x.has_ticks() ? Positions(std::vector<Index>()) : Positions();
  for (const auto& text : request.targets.at)
    append(at, x, read_coordinate(request, source, "--at", text));
  if (request.fit.values == ratspline::Values::instant) return {{at, at}};
  return {{at, at}, axis::bounds_around(at, request.fit.stamp)};
}

AxisTargets spaced_targets(const Source& source, const axis::TargetOptions& options,
                           const axis::SampleRange& range) {
  const axis::TargetGrid grid(options, range);
  if (grid.size() == 0 && range.empty()) {
    throw Error("{}: {} has too few values to tell where a {} lies", source.file.name(),
                core::quoted(source.axis.name), target_word(options.values));
  }
  if (grid.size() == 0) {
    throw Error("{}: no {} lies from {:.12g} to {:.12g} along {}", source.file.name(),
                target_word(options.values), static_cast<double>(grid.low()),
                static_cast<double>(grid.high()), core::quoted(source.axis.name));
  }
  check_memory_for(grid.size(), 1);
  AxisTargets result{grid.make()};
  if (options.values != ratspline::Values::instant) {
    result.bounds = axis::bounds_between(result.targets.evaluated);
  }
  return result;
}

}  // namespace

long double read_coordinate(const FileRequest& request, const Source& source,
                            std::string_view option, const std::string& text) {
  if (const auto number = exact_number(text)) return *number;
  const auto time = axis::parse_target_time(text, request.text.dates);
  if (!time) {
    throw Error("{} {} {}", option, core::quoted(text),
                axis::why_no_time(text, option_names)
                    .value_or("is neither a number nor a time such as 2024-03-04T06:00"));
  }
  if (!source.axis.time) refuse_time(source, option, text);
  if (const auto position = source.axis.time->place(*time)) return *position;
  throw Error("{}: {} {}: the calendar of {} has no such day", source.file.name(), option,
              core::quoted(text), core::quoted(source.axis.name));
}

AxisTargets targets_along_axis(const FileRequest& request, const Source& source) {
  const axis::TargetOptions options = target_options(request, source);
  const Samples samples = shared_samples(source.axis);
  const bool listed = !request.targets.at.empty();
  if (source.axis.shared() && axis::range_of_x(samples.x).empty()) {
    throw Error("{}: every value of {} is missing", source.file.name(),
                core::quoted(source.axis.name));
  }
  // A list is not worth a pass over every column's x.
  const axis::SampleRange range = source.axis.shared() || listed
                                      ? axis::range_of(samples, options)
                                      : range_of_columns(source, options);
  AxisTargets result =
      listed ? listed_targets(request, source) : spaced_targets(source, options, range);
  axis::snap(result.targets.evaluated, samples, range, options);
  return result;
}

FitOptions fit_options(const FileRequest& request, const Source& source) {
  const Exact unit = source.axis.seconds.value_or(1);
  const auto read = [&](const std::string& flag, const std::string& text) {
    Exact length = length_of(source, flag, text).units;
    if (flag == "--max-gap") {
      // Hourly samples in "days since" are an hour apart only up to the rounding of both.
      const axis::SampleRange range = axis::range_of_x(shared_samples(source.axis).x);
      const Exact size = range.empty() ? 0 : std::max(-range.low, range.high);
      length += axis::tolerance_at(2 * size, type_of_x(source.axis), {}, length);
    }
    return static_cast<double>(length * unit);
  };
  return with_lengths(request, static_cast<double>(unit), read);
}

}  // namespace ratspline::formats::netcdf
