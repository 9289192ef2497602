// From targets as typed to targets in the unit of x.
#include <algorithm>
#include <array>

#include "axis/number.hpp"
#include "core/text.hpp"
#include "formats/error.hpp"
#include "formats/targets.hpp"
#include "formats/text/cells.hpp"

namespace ratspline::formats {
namespace {

std::optional<axis::Instant> read_instant(std::string_view text,
                                          const formats::TextFormat& format) {
  auto time = axis::parse_date_time(text, format.dates);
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

std::array<std::optional<std::string>, 4> typed_lengths(const FileRequest& request) {
  return {request.targets.step, request.max_gap, request.span, request.period};
}

double read_number(std::string_view text, std::string_view option, const formats::Batch& batch) {
  if (const auto number = axis::parse_number(text)) return *number;
  throw formats::Error("{} {} is not a number, and column {} of {} holds numbers, not times",
                       option, core::quoted(text), core::quoted(batch.x_name), batch.source);
}

}  // namespace

Coordinate read_position(std::string_view text, std::string_view option, const FileRequest& request,
                         const formats::Batch& batch) {
  if (!batch.time) return read_number(text, option, batch);
  const auto instant = read_instant(text, request.text);
  if (!instant) {
    if (const auto why = formats::why_no_time(text))
      throw formats::Error("{} {} {}", option, core::quoted(text), *why);
    throw formats::Error(
        "{} {} is not a time such as 2024-03-04T05:06, and column {} of {} holds times", option,
        core::quoted(text), core::quoted(batch.x_name), batch.source);
  }
  if (const auto ticks = batch.time->ticks(*instant)) return *ticks;
  throw formats::Error("{} {}: times this far apart are kept to microseconds", option,
                       core::quoted(text));
}

Coordinate read_span(std::string_view text, std::string_view option, const formats::Batch& batch) {
  const auto not_positive = [&] {
    return formats::Error("{} {} is not greater than 0", option, core::quoted(text));
  };
  if (text.starts_with('-') || axis::parse_number(text) == 0.0) throw not_positive();
  if (!batch.time) return read_number(text, option, batch);
  const auto nanoseconds = axis::parse_duration(text);
  if (!nanoseconds) {
    throw formats::Error(
        "{} {} is not a duration such as 10min, and column {} of {} holds times; the units are "
        "ns, us, ms, s, min, h, d and w",
        option, core::quoted(text), core::quoted(batch.x_name), batch.source);
  }
  if (*nanoseconds == 0) throw not_positive();
  if (const auto ticks = batch.time->ticks({0, *nanoseconds})) return *ticks;
  throw formats::Error("{} {}: times this far apart are kept to microseconds", option,
                       core::quoted(text));
}

TargetPlan plan_targets(const FileRequest& request, const formats::Batch& batch) {
  const TargetRequest& targets = request.targets;
  TargetPlan plan;
  plan.points = targets.points;
  if (targets.step) plan.step = read_span(*targets.step, "--step", batch);
  if (request.period) plan.period = read_span(*request.period, "--period", batch);
  if (targets.from) plan.from = read_position(*targets.from, "--from", request, batch);
  if (targets.to) plan.to = read_position(*targets.to, "--to", request, batch);
  if (plan.from && plan.to && *plan.from > *plan.to) {
    throw formats::Error("--from {} lies after --to {}", *targets.from, *targets.to);
  }
  if (batch.time) plan.at = std::vector<std::int64_t>();
  const auto read_all = [&]<class X>(std::vector<X>& at) {
    for (const std::string& text : targets.at) {
      at.push_back(std::get<X>(read_position(text, "the target", request, batch)));
    }
  };
  std::visit(read_all, plan.at);
  return plan;
}

bool mentions_time(const FileRequest& request) {
  const auto is_time = [&](std::string_view text) {
    return !axis::parse_number(text) && read_instant(text, request.text);
  };
  const std::vector<std::string_view> all = positions(request.targets);
  const auto is_duration = [](const auto& text) { return text && axis::parse_duration(*text); };

  return request.text.dates.order || std::ranges::any_of(typed_lengths(request), is_duration) ||
         std::ranges::any_of(all, is_time);
}

bool prefers_times(const FileRequest& request) {
  const auto is_given = [](const auto& text) { return text.has_value(); };
  return request.results_at == ResultsAt::samples &&
         std::ranges::none_of(typed_lengths(request), is_given);
}

std::vector<axis::Instant> mentioned_times(const FileRequest& request) {
  std::vector<axis::Instant> times;
  for (const std::string_view text : positions(request.targets)) {
    if (const auto instant = read_instant(text, request.text)) times.push_back(*instant);
  }
  return times;
}

}  // namespace ratspline::formats
