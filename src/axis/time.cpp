#include "axis/time.hpp"

#include <array>
#include <chrono>
#include <cstring>
#include <utility>

namespace ratspline::axis {
namespace {

namespace chrono = std::chrono;

/// Division that rounds down, and its remainder.
std::pair<std::int64_t, std::int64_t> divide(std::int64_t count, std::int64_t by) {
  const std::int64_t rest = count % by;
  return rest < 0 ? std::pair(count / by - 1, rest + by) : std::pair(count / by, rest);
}

char* write_pair(char* out, unsigned value, char after) {
  out[0] = static_cast<char>('0' + value / 10);
  out[1] = static_cast<char>('0' + value % 10);
  out[2] = after;
  return out + 3;
}

char* write_date(char* out, std::int64_t day) {
  const chrono::year_month_day date{chrono::sys_days{chrono::days{day}}};
  const int year = static_cast<int>(date.year());
  const auto digits = static_cast<unsigned>(year < 0 ? -year : year);
  if (year < 0) *out++ = '-';
  if (digits > 9999) *out++ = static_cast<char>('0' + digits / 10000);
  out = write_pair(out, digits / 100 % 100, '0') - 1;
  out = write_pair(out, digits % 100, '-');
  out = write_pair(out, static_cast<unsigned>(date.month()), '-');
  return write_pair(out, static_cast<unsigned>(date.day()), 'T');
}

}  // namespace

std::optional<Instant> to_instant(const DateTime& time) {
  if (time.year < -32'000 || time.year > 32'000) return {};  // chrono::year has 16 bits.
  const chrono::year_month_day date{chrono::year(time.year), chrono::month(time.month),
                                    chrono::day(time.day)};
  if (!date.ok()) return {};
  const std::int64_t day = chrono::sys_days(date).time_since_epoch().count();
  return Instant{day * seconds_per_day + time.nanosecond / nanoseconds_per_second -
                     time.utc_offset.value_or(0),
                 time.nanosecond % nanoseconds_per_second};
}

std::optional<std::int64_t> TimeAxis::ticks(const Instant& instant) const {
  std::int64_t count = 0;
  if (__builtin_mul_overflow(instant.second, ticks_per_second, &count)) return {};
  if (instant.nanosecond == 0) return count;
  const std::int64_t tick = nanoseconds_per_second / ticks_per_second;
  if (instant.nanosecond % tick != 0) return {};
  if (__builtin_add_overflow(count, instant.nanosecond / tick, &count)) return {};
  return count;
}

int TimeAxis::decimals(std::int64_t ticks) const {
  const std::int64_t fraction =
      ticks % ticks_per_second * (nanoseconds_per_second / ticks_per_second);
  return fraction == 0 ? 0 : fraction % 1'000'000 == 0 ? 3 : fraction % 1000 == 0 ? 6 : 9;
}

std::string TimeAxis::format(std::int64_t ticks) const {
  std::array<char, TimeWriter::longest> text{};
  return {text.data(), TimeWriter(*this, decimals(ticks)).write(text.data(), ticks)};
}

char* TimeWriter::write(char* out, std::int64_t ticks) {
  // Division by a constant is several times faster.
  const auto [second, fraction] = axis_.ticks_per_second == nanoseconds_per_second
                                      ? divide(ticks, nanoseconds_per_second)
                                      : divide(ticks, axis_.ticks_per_second);
  const auto [day, of_day] = divide(second, seconds_per_day);
  const auto clock = static_cast<unsigned>(of_day);
  if (std::exchange(day_, day) != day) date_length_ = write_date(date_.data(), day) - date_.data();
  std::memcpy(out, date_.data(), date_.size());
  out += date_length_;
  out = write_pair(out, clock / 3600, ':');
  out = write_pair(out, clock / 60 % 60, ':');
  out = write_pair(out, clock % 60, '.') - 1;
  if (decimals_ > 0) {
    std::int64_t rest = fraction * (nanoseconds_per_second / axis_.ticks_per_second);
    for (int place = 9; place > 0; --place, rest /= 10) {
      out[place] = static_cast<char>('0' + rest % 10);
    }
    out += 1 + decimals_;
  }
  if (axis_.utc) *out++ = 'Z';
  return out;
}

}  // namespace ratspline::axis
