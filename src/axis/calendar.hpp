// CF time coordinates: "hours since 1970-01-01" in any of the CF calendars.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "axis/duration.hpp"
#include "axis/time.hpp"

namespace ratspline::axis {

enum class Calendar : std::uint8_t { standard, proleptic, julian, no_leap, all_leap, days_360 };

/// The calendar that a `calendar` attribute names; an empty one is `standard`.
[[nodiscard]] std::optional<Calendar> calendar_named(std::string_view name);

/// Years are astronomical: 0 is the one before 1.
struct Date {
  int year = 1970;
  int month = 1;
  int day = 1;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison.
  auto operator<=>(const Date&) const = default;
};

/// Days since the calendar's own 1970-01-01. A day past the month's end runs on into the next.
[[nodiscard]] std::int64_t days_of(Calendar calendar, const Date& date);
[[nodiscard]] Date date_of(Calendar calendar, std::int64_t days);

/// CF's standard and Julian calendars go from the year -1 to the year 1.
[[nodiscard]] constexpr bool has_year_zero(Calendar calendar) {
  return calendar != Calendar::standard && calendar != Calendar::julian;
}

/// From the calendar's own 1970-01-01 to a time as written, less its offset from UTC. Nothing if
/// the calendar has no such day.
[[nodiscard]] std::optional<Attoseconds> since_1970(const DateTime& time, Calendar calendar,
                                                    bool year_zero);

/// What the numbers of a time coordinate mean.
class TimeUnits {
 public:
  /// Throws InvalidArgument, with the reason, unless the attributes define times. Months and years
  /// have a fixed length only in some calendars.
  TimeUnits(std::string_view units, std::string_view calendar);

  [[nodiscard]] Calendar calendar() const { return calendar_; }

  /// The length of one unit.
  [[nodiscard]] long double seconds() const { return seconds_; }

  /// The coordinate of a time; nothing if the calendar has no such day.
  [[nodiscard]] std::optional<long double> place(const DateTime& time) const;

  /// The seconds from the calendar's 1970-01-01 to the coordinate 0.
  [[nodiscard]] long double epoch_seconds() const;

 private:
  void read_origin(std::string_view text);

  Calendar calendar_ = Calendar::standard;
  long double seconds_ = 1;
  std::int64_t origin_days_ = 0;
  long double origin_seconds_ = 0;
};

}  // namespace ratspline::axis
