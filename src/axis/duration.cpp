#include "axis/duration.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>

#include "axis/scanner.hpp"
#include "core/text.hpp"

namespace ratspline::axis {
namespace {

struct DurationUnit {
  Attoseconds length;
  std::array<std::string_view, 4> names;  ///< The first is its symbol.
};

constexpr std::array<DurationUnit, 8> duration_units{{
    {one_nanosecond, {"ns", "nsec", "nanosecond"}},
    {one_second / 1'000'000, {"us", "usec", "microsec", "microsecond"}},
    {one_second / 1000, {"ms", "msec", "millisec", "millisecond"}},
    {one_second, {"s", "sec", "second"}},
    {60 * one_second, {"min", "m", "minute"}},
    {3600 * one_second, {"h", "hr", "hour"}},
    {one_day, {"d", "day"}},
    {7 * one_day, {"w", "week"}},
}};

constexpr Attoseconds longest_duration = std::numeric_limits<std::int64_t>::max() * one_second;

/// In any letter case. A name of two letters or more may be in the plural.
std::optional<Attoseconds> unit_named(std::string_view name) {
  if (name.size() > 2 && core::lower(name.back()) == 's') name.remove_suffix(1);
  for (const DurationUnit& unit : duration_units) {
    if (!name.empty() && core::is_one_of(name, unit.names)) return unit.length;
  }
  return {};
}

/// To pandas and to ISO 8601, "M" is a month; so is "MS" to pandas.
bool is_month_symbol(std::string_view name) { return name == "M" || name == "MS"; }

void skip_white_space(Scanner& in) {
  while (in.skip_spaces() || in.skip_one("\t\r\n")) continue;
}

/// Reads one number and its unit. After ISO 8601's "T", "M" is a minute.
std::optional<Attoseconds> read_term(Scanner& in, bool iso, bool after_t) {
  std::string_view whole = in.digits();
  const bool has_point = in.skip_one(".");
  std::string_view decimals = has_point ? in.digits() : "";
  if (whole.empty() && decimals.empty()) {
    if (iso || has_point) return {};
    whole = "1";
  }
  skip_white_space(in);
  const std::string_view name = iso && in.skip("D") ? "d" : in.letters();
  const auto unit = unit_named(name);
  if (!unit || (is_month_symbol(name) && !after_t)) return {};

  Attoseconds total = 0;
  for (const char digit : whole) {
    total = total * 10 + (digit - '0') * *unit;
    if (total > longest_duration) return {};
  }
  // From the last digit up, so that less than an attosecond is lost in all.
  Attoseconds part = 0;
  for (; !decimals.empty(); decimals.remove_suffix(1)) {
    part = (part + (decimals.back() - '0') * *unit) / 10;
  }
  return total + part;
}

}  // namespace

std::optional<Attoseconds> parse_duration(std::string_view text) {
  Scanner in(text);
  skip_white_space(in);
  const bool iso = in.skip_one("P");
  bool after_t = false;
  Attoseconds total = 0;
  do {
    after_t = after_t || (iso && in.skip_one("T"));
    const auto term = read_term(in, iso, after_t);
    if (!term || (total += *term) > longest_duration) return {};
    skip_white_space(in);
  } while (!in.done());
  return total;
}

std::string why_no_duration(std::string_view text) {
  constexpr std::array<std::string_view, 11> calendar_units{
      "mo", "mon", "month", "months", "me", "y", "ys", "ye", "yr", "year", "years"};
  const std::string_view name = text.substr(text.find_last_of("0123456789 ") + 1);
  if (is_month_symbol(name) || core::is_one_of(name, calendar_units)) {
    return "months and years have no fixed length";
  }
  std::string why = "the units are";
  for (const DurationUnit& unit : duration_units) {
    const bool first = &unit == &duration_units.front();
    why.append(first ? " " : &unit == &duration_units.back() ? " and " : ", ");
    why.append(unit.names[0]);
  }
  return why;
}

std::string format_duration(double seconds) {
  const auto length = [](const DurationUnit& unit) {
    return static_cast<double>(unit.length) / static_cast<double>(one_second);
  };
  // Days are easier to picture than weeks.
  const auto unit = std::find_if(duration_units.rbegin() + 1, duration_units.rend() - 1,
                                 [&](const DurationUnit& each) { return seconds >= length(each); });
  const double count = seconds / length(*unit);
  std::array<char, std::numeric_limits<double>::max_exponent10 + 2> digits{};
  const auto format = count < 100 ? std::chars_format::general : std::chars_format::fixed;
  char* end = std::to_chars(digits.begin(), digits.end(), count, format, count < 100 ? 3 : 0).ptr;
  return std::string(digits.data(), end).append(unit->names[0]);
}

std::optional<long double> seconds_in(std::string_view unit) {
  unit = core::trim(unit);
  // In a file, these are the metre and the watt.
  if (core::same_letters(unit, "m") || core::same_letters(unit, "w")) return {};
  const auto length = unit_named(unit);
  if (!length) return {};
  return static_cast<long double>(*length) / static_cast<long double>(one_second);
}

}  // namespace ratspline::axis
