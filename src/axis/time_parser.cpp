#include <algorithm>
#include <array>

#include "axis/scanner.hpp"
#include "axis/time.hpp"
#include "core/text.hpp"

namespace ratspline::axis {
namespace {

constexpr std::array<std::string_view, 12> month_names{
    "january", "february", "march",     "april",   "may",      "june",
    "july",    "august",   "september", "october", "november", "december"};
constexpr std::array<std::string_view, 7> weekday_names{
    "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"};

/// Reads a name or its abbreviation, and returns its number from 1, or 0.
template <class Names>
int read_name(Scanner& in, const Names& names) {
  Scanner ahead = in;
  const std::string_view word = ahead.letters();
  for (std::size_t i = 0; word.size() >= 3 && i < names.size(); ++i) {
    if (!core::same_letters(word, names[i].substr(0, word.size()))) continue;
    in = ahead;
    return static_cast<int>(i) + 1;
  }
  return 0;
}

/// One of a date's three parts.
struct Field {
  int value = 0;
  std::size_t digits = 0;  // 0 for a month's name.
};

std::optional<Field> read_field(Scanner& in) {
  const std::string_view digits = in.digits();
  if (digits.size() > 4) return {};
  if (digits.empty()) {
    const int month = read_name(in, month_names);
    return month == 0 ? std::nullopt : std::optional(Field{month, 0});
  }
  if (in.peek() >= 'a') (void)(in.skip("st") || in.skip("nd") || in.skip("rd") || in.skip("th"));
  return Field{value_of(digits), digits.size()};
}

/// Returns the mark between two fields: a space if there are only spaces, 0 if there is nothing.
char read_separator(Scanner& in) {
  const char mark = in.peek();
  const bool marked = in.skip_one("-/.,");
  const bool spaced = in.skip_spaces();
  return marked ? mark : spaced ? ' ' : '\0';
}

std::optional<DateOrder> order_of(const std::array<Field, 3>& fields, char separator,
                                  std::optional<DateOrder> given) {
  if (fields[0].digits == 0) return DateOrder::mdy;
  if (fields[0].digits == 4) return DateOrder::ymd;
  if (fields[1].digits == 0) {
    return given == DateOrder::ymd && fields[2].digits < 4 ? DateOrder::ymd : DateOrder::dmy;
  }
  return !given && separator == '.' ? DateOrder::dmy : given;
}

bool set_date(DateTime& time, Field year, Field month, Field day, const DateFormat& format) {
  if (year.digits == 2) {
    year.value += 100 * format.century.value_or(year.value < 69 ? 20 : 19);
  } else if (year.digits != 4) {
    return false;
  }
  time.year = year.value;
  time.month = month.value;
  time.day = day.value;
  return month.digits <= 2 && (day.digits == 1 || day.digits == 2);
}

bool read_spelled_date(Scanner& in, const DateFormat& format, DateTime& time) {
  const auto first = read_field(in);
  const char separator = read_separator(in);
  const auto second = read_field(in);
  if (!first || !second) return false;
  const bool named = first->digits == 0 || second->digits == 0;
  if (!named && separator != '-' && separator != '/' && separator != '.') return false;
  if (in.done()) {  // A month: "2024-03" or "Mar 2024".
    const auto [year, month] =
        first->digits == 4 ? std::pair(first, second) : std::pair(second, first);
    return year->digits == 4 && (named || separator != '.') &&
           set_date(time, *year, *month, {1, 1}, format);
  }
  if (read_separator(in) != separator && !named) return false;
  const auto third = read_field(in);
  if (!third) return false;
  const auto order = order_of({*first, *second, *third}, separator, format.order);
  if (order == DateOrder::ymd) return set_date(time, *first, *second, *third, format);
  if (order == DateOrder::dmy) return set_date(time, *third, *second, *first, format);
  return order && set_date(time, *third, *first, *second, format);
}

std::optional<int> read_offset(Scanner& in) {
  const bool named = in.skip_one("Zz") || in.skip("UTC") || in.skip("GMT");
  in.skip_spaces();
  const int sign = in.peek() == '+' ? 1 : -1;
  if (!in.skip_one("+-")) return named ? std::optional(0) : std::nullopt;
  std::string_view hours = in.digits();
  std::string_view minutes = "00";
  if (hours.size() == 4) {
    minutes = hours.substr(2);
    hours.remove_suffix(2);
  } else if (in.skip_one(":")) {
    minutes = in.digits();
  }
  if (hours.empty() || hours.size() > 2 || minutes.size() != 2) return {};
  if (value_of(hours) > 23 || value_of(minutes) > 59) return {};
  return sign * (value_of(hours) * 3600 + value_of(minutes) * 60);
}

/// Hours, minutes and seconds, with or without colons. Returns how many there are; 0 on failure.
std::size_t read_clock_parts(Scanner& in, std::array<int, 3>& parts) {
  std::string_view digits = in.digits();
  if (digits.empty() || digits.size() > 6) return 0;
  std::size_t count = 0;
  if (digits.size() > 2) {
    for (std::size_t length = 2 - digits.size() % 2; !digits.empty(); length = 2) {
      parts[count++] = value_of(digits.substr(0, length));
      digits.remove_prefix(length);
    }
    return count;
  }
  parts[count++] = value_of(digits);
  while (count < 3 && in.skip_one(":")) {
    digits = in.digits();
    if (digits.empty() || digits.size() > 2) return 0;
    parts[count++] = value_of(digits);
  }
  return count;
}

/// Turns the hour of a 12-hour clock into that of a 24-hour one, if AM or PM comes next.
bool read_half_day(Scanner& in, int& hour) {
  const char half = core::lower(in.peek());
  if (half != 'a' && half != 'p') return true;
  if (!in.skip("am") && !in.skip("pm") && !in.skip("a.m.") && !in.skip("p.m.")) return false;
  in.skip_spaces();
  if (hour > 12) return false;
  hour = hour % 12 + (half == 'p' ? 12 : 0);
  return true;
}

/// Reads a time of day and its offset, up to the end of the text.
bool read_clock(Scanner& in, DateTime& time) {
  std::array<int, 3> parts{};
  const std::size_t count = read_clock_parts(in, parts);
  if (count == 0) return false;
  auto& [hour, minute, second] = parts;
  std::int64_t fraction = 0;
  if (count == 3 && in.skip_one(".,")) {
    const std::string_view digits = in.digits();
    if (digits.empty()) return false;
    fraction = billionths(digits);
    if (digits.size() > 9) time.attosecond = static_cast<int>(billionths(digits.substr(9)));
  }
  in.skip_spaces();
  if (!read_half_day(in, hour) || minute > 59 || second > 60) return false;
  time.nanosecond = (hour * 3600 + minute * 60 + second) * nanoseconds_per_second + fraction;
  if (time.nanosecond > seconds_per_day * nanoseconds_per_second) return false;
  if (in.done()) return true;
  time.utc_offset = read_offset(in);
  return time.utc_offset && in.done();
}

bool read_date(Scanner& in, const DateFormat& format, DateTime& time) {
  if (core::is_letter(in.peek()) && read_name(in, weekday_names) != 0) read_separator(in);
  Scanner ahead = in;
  const std::string_view digits = ahead.digits();
  if (digits.size() < 8) return read_spelled_date(in, format, time);
  if (digits.size() > 14 || digits.size() % 2 != 0) return false;
  time.year = value_of(digits.substr(0, 4));
  time.month = value_of(digits.substr(4, 2));
  time.day = value_of(digits.substr(6, 2));
  return in.skip(digits.substr(0, 8));
}

/// The commonest spelling, YYYY-MM-DDTHH:MM:SS[Z], without the search for others.
bool read_plain_iso(std::string_view text, DateTime& time) {
  if (text.size() != 19 && (text.size() != 20 || text[19] != 'Z')) return false;
  bool fits = text[4] == '-' && text[7] == '-' && (text[10] == 'T' || text[10] == ' ') &&
              text[13] == ':' && text[16] == ':';
  const auto pair = [&](std::size_t at) {
    fits = fits && core::is_digit(text[at]) && core::is_digit(text[at + 1]);
    return (text[at] - '0') * 10 + (text[at + 1] - '0');
  };
  const int hour = pair(11);
  const int minute = pair(14);
  const int second = pair(17);
  const DateTime result{pair(0) * 100 + pair(2), pair(5), pair(8),
                        (hour * 3600 + minute * 60 + second) * nanoseconds_per_second,
                        text.size() == 20 ? std::optional(0) : std::nullopt};
  if (!fits || hour > 23 || minute > 59 || second > 59) return false;
  time = result;
  return true;
}

bool read_date_time(Scanner in, const DateFormat& format, DateTime& time) {
  if (!read_date(in, format, time)) return false;
  if (in.done()) return true;
  in.skip_one("Tt_,:");
  in.skip_spaces();
  if (core::is_digit(in.peek())) return read_clock(in, time);
  if (!core::is_letter(in.peek())) return false;
  time.utc_offset = read_offset(in);
  return time.utc_offset && in.done();
}

}  // namespace

std::optional<DateTime> parse_date_time(std::string_view text, const DateFormat& format) {
  DateTime time;
  if (!read_plain_iso(text, time) && !read_date_time(Scanner(text), format, time)) return {};
  if (time.month < 1 || time.month > 12 || time.day < 1 || time.day > 31) return {};
  return time;
}

bool is_date(std::string_view text) {
  constexpr std::array orders{DateOrder::dmy, DateOrder::mdy, DateOrder::ymd};
  return std::any_of(orders.begin(), orders.end(),
                     [&](DateOrder order) { return parse_date_time(text, {order}).has_value(); });
}

std::optional<DateTime> parse_clock(std::string_view text) {
  DateTime time;
  time.year = 1970;
  Scanner in(text);
  return read_clock(in, time) ? std::optional(time) : std::nullopt;
}

std::optional<int> parse_utc_offset(std::string_view text) {
  Scanner in(text);
  const auto offset = read_offset(in);
  return in.done() ? offset : std::nullopt;
}

}  // namespace ratspline::axis
