#include "formats/targets.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>

#include "axis/number.hpp"
#include "axis/target_time.hpp"
#include "core/text.hpp"
#include "formats/error.hpp"
#include "formats/option_names.hpp"

namespace ratspline::formats {
namespace {

std::optional<axis::Instant> read_instant(std::string_view text, const TextFormat& format) {
  // On a command line, 86400 or -5 is more likely a count of something than a year.
  const bool is_year = text.size() == 4 && std::ranges::all_of(text, core::is_digit);
  auto time = axis::parse_number(text) && !is_year ? axis::parse_date_time(text, format.dates)
                                                   : axis::parse_target_time(text, format.dates);
  if (!time && text.find(':') != std::string_view::npos) time = axis::parse_clock(text);
  if (!time) return {};
  if (!time->utc_offset) time->utc_offset = format.utc_offset;
  return axis::to_instant(*time);
}

std::vector<std::string_view> positions(const TargetRequest& targets) {
  std::vector<std::string_view> all(targets.at.begin(), targets.at.end());
  if (targets.from) all.emplace_back(*targets.from);
  if (targets.to) all.emplace_back(*targets.to);
  return all;
}

std::vector<std::string> typed_lengths(const FileRequest& request) {
  std::vector<std::string> all;
  if (request.targets.step) all.push_back(*request.targets.step);
  for (const auto& [name, text] : request.lengths) all.push_back(text);
  return all;
}

double read_number(std::string_view text, std::string_view option, const Batch& batch) {
  if (const auto number = axis::parse_number(text)) return *number;
  throw Error("{} {} is not a number, and column {} of {} holds numbers, not times", option,
              core::quoted(text), core::quoted(batch.x_name), batch.source);
}

Coordinate read_position(std::string_view text, std::string_view option, const FileRequest& request,
                         const Batch& batch) {
  if (!batch.time) return read_number(text, option, batch);
  const auto instant = read_instant(text, request.text);
  if (!instant) {
    if (const auto why = axis::why_no_time(text, option_names))
      throw Error("{} {} {}", option, core::quoted(text), *why);
    throw Error("{} {} is not a time such as 2024-03-04T05:06, and column {} of {} holds times",
                option, core::quoted(text), core::quoted(batch.x_name), batch.source);
  }
  if (const auto ticks = batch.time->ticks(*instant)) return *ticks;
  throw Error("{} {}: times this far apart are kept to microseconds", option, core::quoted(text));
}

/// A length on a time axis; nothing on any other.
std::optional<axis::Attoseconds> read_duration(std::string_view text, std::string_view option,
                                               const Batch& batch) {
  const auto duration = batch.time ? axis::parse_duration(text) : std::nullopt;
  if (text.starts_with('-') || axis::parse_number(text) == 0.0 || duration == 0) {
    throw Error("{} {} is not greater than 0", option, core::quoted(text));
  }
  if (duration || !batch.time) return duration;
  throw Error("{} {} is not a duration such as 10min, and column {} of {} holds times; {}", option,
              core::quoted(text), core::quoted(batch.x_name), batch.source,
              axis::why_no_duration(text));
}

axis::Attoseconds tick_of(const Batch& batch) {
  return axis::one_second / batch.time->ticks_per_second;
}

axis::TargetStep read_step(std::string_view text, const Batch& batch) {
  const std::string_view option = option_names.step;
  const auto duration = read_duration(text, option, batch);
  if (!duration) return {read_number(text, option, batch), Type::f64, option};
  return {*duration, {tick_of(batch)}, Type::i64, option};
}

}  // namespace

void check_memory_for(Index targets, Index columns) {
  // The targets are held as they are written and as they are evaluated, and each is copied once.
  const double needed = static_cast<double>(targets) * static_cast<double>(32 + 8 * columns);
  const auto memory = static_cast<double>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  if (needed <= memory) return;
  throw Error(
      "{} targets in one series (--step, --points or --at) would take {:.3g} GB; the limit is this "
      "machine's memory, {:.3g} GB",
      targets, needed / 1e9, memory / 1e9);
}

double read_span(std::string_view text, std::string_view option, const Batch& batch) {
  const auto duration = read_duration(text, option, batch);
  if (!duration) return read_number(text, option, batch);
  const axis::Attoseconds ticks = *duration / tick_of(batch);
  const auto rest = static_cast<double>(*duration % tick_of(batch));
  return static_cast<double>(ticks) + rest / static_cast<double>(tick_of(batch));
}

ParsedTargets parse_targets(const FileRequest& request, const Batch& batch) {
  const TargetRequest& targets = request.targets;
  ParsedTargets parsed;
  parsed.points = targets.points;
  if (targets.step) parsed.step = read_step(*targets.step, batch);
  if (targets.from) parsed.from = read_position(*targets.from, "--from", request, batch);
  if (targets.to) parsed.to = read_position(*targets.to, "--to", request, batch);
  if (batch.time) parsed.at = std::vector<std::int64_t>();
  const auto read_all = [&]<class X>(std::vector<X>& at) {
    for (const std::string& text : targets.at) {
      at.push_back(std::get<X>(read_position(text, "the target", request, batch)));
    }
  };
  std::visit(read_all, parsed.at);
  return parsed;
}

bool mentions_time(const FileRequest& request) {
  const auto is_time = [&](std::string_view text) {
    return !axis::parse_number(text) && read_instant(text, request.text);
  };
  const std::vector<std::string_view> all = positions(request.targets);
  const auto is_duration = [](const auto& text) { return axis::parse_duration(text).has_value(); };

  return request.text.dates.order || std::ranges::any_of(typed_lengths(request), is_duration) ||
         std::ranges::any_of(all, is_time);
}

bool prefers_times(const FileRequest& request) {
  return request.results_at == ResultsAt::samples && typed_lengths(request).empty();
}

std::vector<axis::Instant> mentioned_times(const FileRequest& request) {
  std::vector<axis::Instant> times;
  for (const std::string_view text : positions(request.targets)) {
    if (const auto instant = read_instant(text, request.text)) times.push_back(*instant);
  }
  return times;
}

}  // namespace ratspline::formats
