#include "axis/target_time.hpp"

#include <array>
#include <ctime>

#include "axis/scanner.hpp"
#include "core/message.hpp"
#include "core/text.hpp"

namespace ratspline::axis {
namespace {

/// As in NumPy, "now" is the second in UTC, and "today" is the machine's own date.
std::optional<DateTime> read_present(std::string_view text) {
  const bool is_now = core::same_letters(text, "now");
  if (!is_now && !core::same_letters(text, "today")) return {};
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  is_now ? gmtime_r(&now, &parts) : localtime_r(&now, &parts);
  DateTime time{parts.tm_year + 1900, parts.tm_mon + 1, parts.tm_mday, 0, {}};
  if (!is_now) return time;
  time.nanosecond = now % seconds_per_day * nanoseconds_per_second;
  time.utc_offset = 0;
  return time;
}

/// A year alone or with its quarter, or a date that starts with a year of any length.
std::optional<DateTime> read_year_first(std::string_view text) {
  Scanner in(text);
  const int sign = in.peek() == '-' ? -1 : 1;
  const bool has_sign = in.skip_one("+-");
  const std::string_view year = in.digits();
  // Two digits could be a day, and six a year and its month.
  const std::size_t most = has_sign || !in.done() ? 7 : 5;
  if (year.size() < (has_sign ? 1 : 3) || year.size() > most) return {};
  std::string rest(text.substr(year.size() + (has_sign ? 1 : 0)));
  if (in.done()) {
    rest = "-1";
  } else if (in.skip("Q") || in.skip("-Q")) {
    const std::string_view quarter = in.digits();
    if (quarter.size() != 1 || !in.done()) return {};
    rest = core::message("-", 3 * value_of(quarter) - 2);
  } else if (year.size() == 4 && in.skip_one(" ") && !in.digits().empty() && in.peek() == ' ') {
    rest[0] = '-';
    rest[rest.find(' ')] = '-';
  } else if (rest[0] != '-') {
    return {};
  }
  auto time = parse_date_time("2000" + rest);
  if (time) time->year = sign * value_of(year);
  return time;
}

/// A date with its year at the end, if only one order of its day and month fits.
std::optional<DateTime> read_in_only_order(std::string_view text, std::optional<int> century) {
  // Not where it could start with a year of two digits or, as to NumPy, of one.
  const std::string padded = core::message(text.find('-') == 1 ? "0" : "", text);
  if (parse_date_time(padded, {DateOrder::ymd})) return {};
  const auto dmy = parse_date_time(text, {DateOrder::dmy, century});
  const auto mdy = parse_date_time(text, {DateOrder::mdy, century});
  if (dmy && mdy && dmy->day != mdy->day) return {};
  return dmy ? dmy : mdy;
}

/// Puts the time of day after the date, and drops the words between them. So "Mon Mar 4 17:06:00
/// 2024" and "5:06 PM on the 4th of March 2024" become what parse_date_time reads.
std::string with_clock_last(std::string_view text) {
  constexpr std::array<std::string_view, 4> fillers{"at", "of", "on", "the"};
  constexpr std::array<std::string_view, 7> suffixes{"am", "pm", "a.m.", "p.m.", "utc", "gmt", "z"};
  std::string date;
  std::string clock;
  bool in_clock = false;
  while (!text.empty()) {
    std::string_view word = text.substr(0, text.find(' '));
    text = core::trim(text.substr(word.size()));
    if (word.ends_with(',')) word.remove_suffix(1);
    if (word.empty() || core::is_one_of(word, fillers)) continue;
    if (word.size() <= 3 && core::is_digit(word[0]) && word.ends_with('h') &&
        !word.ends_with("th")) {
      clock.append(" ").append(word.substr(0, word.size() - 1));  // "17h"
      continue;
    }
    const bool is_suffix = word[0] == '+' || word[0] == '-' || core::is_one_of(word, suffixes);
    in_clock = word.find(':') != std::string_view::npos || (in_clock && is_suffix);
    (in_clock ? clock : date).append(" ").append(word);
  }
  return std::string(core::trim(date + clock));
}

std::optional<DateTime> read_target_time(std::string_view text, const DateFormat& format) {
  if (const auto time = parse_date_time(text, format)) return time;
  if (const auto time = read_year_first(text)) return time;
  return format.order ? std::nullopt : read_in_only_order(text, format.century);
}

}  // namespace

std::optional<DateTime> parse_target_time(std::string_view text, const DateFormat& format) {
  text = core::trim(text);
  if (const auto time = read_target_time(text, format)) return time;
  if (const auto time = read_present(text)) return time;
  if (text.ends_with('.') && text.find(':') != std::string_view::npos) text.remove_suffix(1);
  return read_target_time(with_clock_last(text), format);
}

std::optional<std::string> why_no_time(std::string_view text, const OptionNames& names) {
  if (is_date(text)) {
    if (parse_date_time(text)) return {};
    return core::message(
        "is a date whose order is not known; ",
        names.date_order.empty() ? "" : core::message("see ", names.date_order, ", or "),
        "write the year first, in four digits");
  }
  const std::size_t space = text.rfind(' ');
  if (space == std::string_view::npos || text.find(':') > space) return {};
  const std::string_view time = text.substr(0, space);
  const std::string_view zone = text.substr(space + 1);
  if (zone.size() < 3 || !core::is_letter(zone.front()) || !(is_date(time) || parse_clock(time))) {
    return {};
  }
  return core::message("names a time zone; write its offset, such as -05:00",
                       names.utc_offset.empty() ? "" : ", or remove it and give ",
                       names.utc_offset);
}

}  // namespace ratspline::axis
