// Any text is read or refused, and a time that was read is written so that it reads back.
#include <cmath>
#include <cstdlib>

#include "axis/calendar.hpp"
#include "axis/duration.hpp"
#include "axis/number.hpp"
#include "axis/target_time.hpp"
#include "axis/time.hpp"

namespace {

using namespace ratspline::axis;

void check_round_trip(const std::optional<DateTime>& time) {
  const auto instant = time ? to_instant(*time) : std::nullopt;
  if (!instant || time->year < 1 || time->year > 9998) return;
  for (const TimeAxis axis : {TimeAxis{}, TimeAxis{1'000'000}}) {
    const auto ticks = axis.ticks(*instant);
    if (ticks && axis.ticks(*to_instant(*parse_date_time(axis.format(*ticks)))) != ticks) {
      std::abort();
    }
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  for (const DateOrder order : {DateOrder::dmy, DateOrder::mdy, DateOrder::ymd}) {
    check_round_trip(parse_date_time(text, {order}));
  }
  check_round_trip(parse_date_time(text));
  check_round_trip(parse_clock(text));
  const auto target = parse_target_time(text);
  check_round_trip(target);
  if (target && to_instant(*target) && !since_1970(*target, Calendar::proleptic, true))
    std::abort();
  if (parse_duration(text).value_or(0) < 0 || why_no_duration(text).empty()) std::abort();
  if (std::abs(parse_utc_offset(text).value_or(0)) >= seconds_per_day) std::abort();
  for (const char mark : {'.', ','}) {
    if (!std::isfinite(parse_number(text, mark).value_or(0))) std::abort();
  }
  return 0;
}
