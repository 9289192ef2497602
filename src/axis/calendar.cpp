#include "axis/calendar.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>

#include "core/message.hpp"
#include "core/text.hpp"

namespace ratspline::axis {
namespace {

constexpr long double day_seconds = seconds_per_day;
constexpr Date first_gregorian_date{1582, 10, 15};

/// In lower case, without blanks at the ends.
std::string normalised(std::string_view text) {
  std::string result(text.substr(std::min(text.find_first_not_of(' '), text.size())));
  result.erase(result.find_last_not_of(' ') + 1);
  for (char& c : result) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return result;
}

std::int64_t floor_divide(std::int64_t a, std::int64_t b) { return a / b - (a % b < 0 ? 1 : 0); }

/// Days since a day that is fixed for each calendar. Years start in March, so a leap day is last.
std::int64_t day_number(Calendar calendar, const Date& date) {
  if (calendar == Calendar::days_360) return date.year * 360LL + date.month * 30 + date.day;
  const std::int64_t year = date.year - (date.month <= 2 ? 1 : 0);
  const std::int64_t days = year * 365 + (153 * ((date.month + 9) % 12) + 2) / 5 + date.day;
  if (calendar == Calendar::no_leap) return days;
  if (calendar == Calendar::all_leap) return days + year;
  const std::int64_t julian = days + floor_divide(year, 4);
  if (calendar == Calendar::julian) return julian;
  if (calendar == Calendar::standard && date < first_gregorian_date) return julian;
  // The two calendars agree in the third century, by when the Gregorian has skipped two leap days.
  return julian - floor_divide(year, 100) + floor_divide(year, 400) + 2;
}

/// Reads the time after "since" as UDUNITS spells it, such as "1-1-1 0:0:0.0 -6:00".
class UnitsScanner {
 public:
  explicit UnitsScanner(std::string_view text) : rest_(text) {}

  [[nodiscard]] bool at_digit() const {
    return !rest_.empty() && rest_[0] >= '0' && rest_[0] <= '9';
  }
  [[nodiscard]] bool finished() const { return rest_.empty() && good_; }
  [[nodiscard]] std::size_t digits() const {
    return std::min(rest_.find_first_not_of("0123456789"), rest_.size());
  }

  bool take(std::string_view word) {
    const bool found = rest_.starts_with(word);
    if (found) rest_.remove_prefix(word.size());
    return found;
  }

  void skip_blanks() {
    while (take(" ")) continue;
  }

  /// A number of one to `most` digits, which must not pass `limit`.
  int number(int most, int limit) {
    good_ &= at_digit();
    int value = 0;
    for (; most > 0 && at_digit(); --most, rest_.remove_prefix(1))
      value = value * 10 + rest_[0] - '0';
    good_ &= value <= limit;
    return std::min(value, limit);
  }

  Date date() {
    const int sign = take("-") ? -1 : 1;
    if (digits() >= 8) return {sign * number(4, 9999), number(2, 12), number(2, 31)};
    Date result{sign * number(7, 9999999), 1, 1};
    if (take("-") || take("/")) result.month = number(2, 12);
    if (take("-") || take("/")) result.day = number(2, 31);
    return result;
  }

  /// h[:m[:s[.fraction]]], or the same without colons, in seconds.
  long double clock() {
    long double seconds = 3600.0L * number(2, 24);
    if (take(":") || at_digit()) seconds += 60 * number(2, 59);
    if (take(":") || at_digit()) seconds += number(2, 60);
    if (!take(".")) return seconds;
    for (long double unit = 0.1L; at_digit(); unit /= 10) seconds += unit * number(1, 9);
    return seconds;
  }

  /// The seconds that a time zone is ahead of UTC. UDUNITS lets the plus sign go.
  long double zone() {
    skip_blanks();
    if (take("z") || take("utc") || take("gmt")) skip_blanks();
    if (take("-")) return -clock();
    return take("+") || at_digit() ? clock() : 0;
  }

 private:
  std::string_view rest_;
  bool good_ = true;
};

std::optional<long double> days_in(std::string_view unit, Calendar calendar) {
  if (calendar == Calendar::days_360 && (unit == "month" || unit == "months")) return 30;
  if (unit == "common_year" || unit == "common_years") return 365;
  if (unit != "year" && unit != "years") return std::nullopt;
  if (calendar < Calendar::no_leap) return std::nullopt;
  return days_of(calendar, {1971, 1, 1});
}

bool exists(Calendar calendar, const Date& date) {
  // Every month has 28 days, but October 1582. This spares most dates the slow way back.
  if (date.month >= 1 && date.day >= 1 && date.day <= 28 && date.year != 1582) return true;
  return date_of(calendar, days_of(calendar, date)) == date;
}

int astronomical(int year, bool year_zero) { return year < 0 && !year_zero ? year + 1 : year; }

}  // namespace

std::optional<Calendar> calendar_named(std::string_view name) {
  using enum Calendar;
  constexpr std::array<std::pair<std::string_view, Calendar>, 12> names{
      {{"", standard},
       {"standard", standard},
       {"gregorian", standard},
       {"proleptic_gregorian", proleptic},
       {"tai", proleptic},
       {"utc", proleptic},
       {"julian", julian},
       {"noleap", no_leap},
       {"365_day", no_leap},
       {"all_leap", all_leap},
       {"366_day", all_leap},
       {"360_day", days_360}}};
  const std::string wanted = normalised(name);
  for (const auto& [spelling, calendar] : names) {
    if (wanted == spelling) return calendar;
  }
  return std::nullopt;
}

std::int64_t days_of(Calendar calendar, const Date& date) {
  return day_number(calendar, date) - day_number(calendar, Date{});
}

Date date_of(Calendar calendar, std::int64_t days) {
  const double year_length = static_cast<double>(days_of(calendar, {2370, 1, 1})) / 400;
  Date date{1970 + static_cast<int>(static_cast<double>(days) / year_length), 1, 1};
  while (days_of(calendar, date) > days) --date.year;
  while (days_of(calendar, {date.year + 1, 1, 1}) <= days) ++date.year;
  while (date.month < 12 && days_of(calendar, {date.year, date.month + 1, 1}) <= days) ++date.month;
  // October 1582 lacks ten days in the standard calendar, so count on from its 15th.
  if (days_of(calendar, {date.year, date.month, 15}) <= days) date.day = 15;
  date.day += static_cast<int>(days - days_of(calendar, date));
  return date;
}

std::optional<Attoseconds> since_1970(const DateTime& time, Calendar calendar, bool year_zero) {
  const Date date{astronomical(time.year, year_zero), time.month, time.day};
  if (!exists(calendar, date)) return std::nullopt;
  return days_of(calendar, date) * one_day - time.utc_offset.value_or(0) * one_second +
         time.nanosecond * one_nanosecond + time.attosecond;
}

TimeUnits::TimeUnits(std::string_view units, std::string_view calendar) {
  const std::string text = normalised(units);
  constexpr std::string_view since = " since ";
  const auto split = text.find(since);
  if (units.empty()) core::refuse("it has no units");
  if (split == std::string::npos) core::refuse("its units are ", core::quoted(units));
  const auto named = calendar_named(calendar);
  if (!named) core::refuse("its calendar ", core::quoted(calendar), " has no dates");
  calendar_ = *named;
  const std::string unit = normalised(text.substr(0, split));
  if (const auto seconds = seconds_in(unit)) {
    seconds_ = *seconds;
  } else if (const auto days = days_in(unit, calendar_)) {
    seconds_ = *days * day_seconds;
  } else {
    core::refuse("its unit ", core::quoted(unit), " has no fixed length");
  }
  read_origin(text.substr(split + since.size()));
}

void TimeUnits::read_origin(std::string_view text) {
  UnitsScanner scanner(text);
  scanner.skip_blanks();
  Date date = scanner.date();
  date.year = astronomical(date.year, has_year_zero(calendar_));
  if (!scanner.take("t") && !scanner.take("_")) scanner.skip_blanks();
  origin_seconds_ = scanner.at_digit() ? scanner.clock() : 0;
  origin_seconds_ -= scanner.zone();
  if (!scanner.finished() || !exists(calendar_, date)) {
    core::refuse("its units count from ", core::quoted(text), ", which is no time in its calendar");
  }
  origin_days_ = days_of(calendar_, date);
}

std::optional<long double> TimeUnits::place(const DateTime& time) const {
  const Date date{astronomical(time.year, has_year_zero(calendar_)), time.month, time.day};
  if (!exists(calendar_, date)) return std::nullopt;
  const long double days = days_of(calendar_, date) - origin_days_;
  const long double seconds =
      time.nanosecond / 1e9L - time.utc_offset.value_or(0) - origin_seconds_;
  return (days * day_seconds + seconds) / seconds_;
}

long double TimeUnits::epoch_seconds() const {
  return origin_days_ * day_seconds + origin_seconds_;
}

}  // namespace ratspline::axis
