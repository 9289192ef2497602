// Dates and times as people write them, and as ISO 8601.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace ratspline::axis {

inline constexpr std::int64_t nanoseconds_per_second = 1'000'000'000;
inline constexpr std::int64_t seconds_per_day = 86'400;

/// How to read a date such as 03/04/05.
enum class DateOrder : std::uint8_t { dmy, mdy, ymd };

struct DateFormat {
  /// Without it a date must start with a four-digit year, name its month, or be DD.MM.YYYY.
  std::optional<DateOrder> order{};
  /// The first two digits of two-digit years. Without it they lie in 1969 to 2068.
  std::optional<int> century{};
};

/// A time as written, in no particular calendar: the day is only known to lie in 1 to 31.
struct DateTime {
  int year = 0;
  int month = 1;
  int day = 1;
  std::int64_t nanosecond = 0;    ///< Since midnight; a whole day at 24:00.
  std::optional<int> utc_offset;  ///< Seconds ahead of UTC.
  int attosecond = 0;             ///< Past `nanosecond`.
};

/// Reads a date with an optional time of day and offset, such as "2024-03-04T05:06:07.5+01:00",
/// "4 Mar 2024 5:06 PM" or "202403040506".
[[nodiscard]] std::optional<DateTime> parse_date_time(std::string_view text,
                                                      const DateFormat& format = {});

/// Whether parse_date_time reads the text in any order.
[[nodiscard]] bool is_date(std::string_view text);

/// Reads a time of day alone, such as "17:06:07.5", "5:06 PM" or "1706", on 1 January 1970.
[[nodiscard]] std::optional<DateTime> parse_clock(std::string_view text);

/// Reads "Z", "UTC", "+01:00" or "GMT-4" as seconds ahead of UTC.
[[nodiscard]] std::optional<int> parse_utc_offset(std::string_view text);

/// A moment in the proleptic Gregorian calendar; in UTC if it was written with an offset.
struct Instant {
  std::int64_t second = 0;  ///< Since 1970.
  std::int64_t nanosecond = 0;
};

/// Nothing if the calendar has no such day, or TimeWriter could not write its year.
[[nodiscard]] std::optional<Instant> to_instant(const DateTime& time);

/// What an integer x means: ticks since 1970.
struct TimeAxis {
  std::int64_t ticks_per_second = nanoseconds_per_second;  ///< A power of ten, at most 1e9.
  bool utc = false;                                        ///< Times are written with a Z.

  /// Nothing if the count does not fit, or the moment lies between two ticks.
  [[nodiscard]] std::optional<std::int64_t> ticks(const Instant& instant) const;

  /// How many decimals of a second a time needs: 0, 3, 6 or 9.
  [[nodiscard]] int decimals(std::int64_t ticks) const;

  /// As ISO 8601.
  [[nodiscard]] std::string format(std::int64_t ticks) const;
};

/// Writes many times as ISO 8601, and works out a date only when the day changes.
class TimeWriter {
 public:
  static constexpr int longest = 40;

  TimeWriter(const TimeAxis& axis, int decimals) : axis_(axis), decimals_(decimals) {}

  /// Needs room for `longest` characters, and returns the end of those that it wrote.
  char* write(char* out, std::int64_t ticks);

 private:
  TimeAxis axis_;
  int decimals_;
  std::optional<std::int64_t> day_;
  std::array<char, 16> date_{};
  std::ptrdiff_t date_length_ = 0;
};

}  // namespace ratspline::axis
