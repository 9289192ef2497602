#include "plot/ticks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace ratspline::plot {
namespace {

using axis::Date;

constexpr long double day = axis::seconds_per_day;
constexpr long double month = 30.5L * day;

/// The least of 1, 2 and 5 times a power of ten that is not below `least`.
long double round_step(long double least) {
  const long double power = std::pow(10.0L, std::floor(std::log10(least)));
  for (const int factor : {1, 2, 5}) {
    if (factor * power >= least * (1 - 1e-9L)) return factor * power;
  }
  return 10 * power;
}

int exponent_of(long double value) {
  return static_cast<int>(std::floor(std::log10(value) + 1e-9L));
}

std::vector<long double> multiples(long double step, long double low, long double high) {
  constexpr long double slack = 1e-9L;
  const long double first = std::ceil(low / step - slack);
  const auto count = static_cast<int>(std::floor(high / step + slack) - first) + 1;
  std::vector<long double> values;
  values.reserve(std::max(count, 0));
  for (int i = 0; i < count; ++i) values.push_back((first + i) * step + 0);  // No -0.
  return values;
}

std::string iso(const axis::Date& date) {
  return fmt::format("{:04}-{:02}-{:02}", date.year, date.month, date.day);
}

/// Works in seconds since 1970, and turns them into x at the end.
class TimeTicks {
 public:
  TimeTicks(Span span, const Clock& clock)
      : clock_(clock),
        low_(clock.origin + span.low * clock.unit),
        high_(clock.origin + span.high * clock.unit) {}

  /// Whether the dates are within some million years of today.
  [[nodiscard]] bool has_dates() const { return std::max(-low_, high_) < 1e14L && low_ < high_; }

  std::vector<Tick> make(int most) {
    constexpr std::array<long double, 21> steps{
        1,    2,    5,    10,    15,    30,    60,  120,     300,     600,     900,
        1800, 3600, 7200, 10800, 21600, 43200, day, 2 * day, 7 * day, 14 * day};
    const long double least = (high_ - low_) / most;
    const auto* step = std::ranges::lower_bound(steps, least);
    if (step != steps.end()) {
      add_fixed(least <= 0.5L ? round_step(std::max(least, 1e-9L)) : *step);
    } else if (least <= 6 * month) {
      const auto months = static_cast<int>(std::ceil(least / month));
      add_months(months > 3 ? 6 : months);
    } else {
      add_months(12 * static_cast<int>(round_step(std::max(least / (12 * month), 1.0L))));
    }
    return std::move(ticks_);
  }

 private:
  [[nodiscard]] axis::Date date_at(long double seconds) const {
    return axis::date_of(clock_.calendar, static_cast<std::int64_t>(std::floor(seconds / day)));
  }

  void add(long double seconds, std::string label, const std::string& context = {}) {
    const bool repeats = context == context_;
    context_ = context;
    ticks_.push_back({static_cast<double>((seconds - clock_.origin) / clock_.unit),
                      std::move(label), repeats ? "" : context});
  }

  void add_fixed(long double step) {
    for (const long double seconds : multiples(step, low_, high_)) {
      const long double whole = std::floor(seconds + std::min(step, 1.0L) / 2);
      const auto of_day = static_cast<int>(whole - std::floor(whole / day) * day);
      std::string time = fmt::format("{:02}:{:02}", of_day / 3600, of_day / 60 % 60);
      if (step < 60) time += fmt::format(":{:02}", of_day % 60);
      if (step < 1) {
        time += fmt::format("{:.{}f}", std::abs(static_cast<double>(seconds - whole)),
                            -exponent_of(step))
                    .substr(1);
      }
      step < day ? add(seconds, time, iso(date_at(whole))) : add(seconds, iso(date_at(whole)));
    }
  }

  void add_months(int step) {
    const auto months = [](const axis::Date& date) { return 12.0L * date.year + date.month - 1; };
    for (const long double count : multiples(step, months(date_at(low_)), months(date_at(high_)))) {
      const auto year = static_cast<int>(std::floor(count / 12));
      const axis::Date date{year, static_cast<int>(count - 12 * year) + 1, 1};
      const long double seconds = axis::days_of(clock_.calendar, date) * day;
      if (seconds < low_) continue;
      add(seconds,
          step < 12 ? fmt::format("{:04}-{:02}", year, date.month) : fmt::format("{}", year));
    }
  }

  Clock clock_;
  long double low_;
  long double high_;
  std::vector<Tick> ticks_;
  std::string context_;
};

}  // namespace

std::vector<Tick> number_ticks(Span span, int most) {
  const long double step = round_step((static_cast<long double>(span.high) - span.low) / most);
  const int last_digit = exponent_of(step);
  const int first_digit = exponent_of(std::max(std::abs(span.low), std::abs(span.high)));
  const bool plain =
      first_digit >= -4 && (first_digit < 7 || first_digit - last_digit > 3) && first_digit < 16;
  std::vector<Tick> ticks;
  for (const long double multiple : multiples(step, span.low, span.high)) {
    const auto value = static_cast<double>(multiple);
    ticks.push_back(
        {value, plain ? fmt::format("{:.{}f}", value, std::max(-last_digit, 0))
                      : fmt::format("{:.{}g}", value, std::max(first_digit - last_digit, 0) + 1)});
  }
  return ticks;
}

std::vector<Tick> time_ticks(Span span, int most, const Clock& clock) {
  TimeTicks ticks(span, clock);
  return ticks.has_dates() ? ticks.make(most) : number_ticks(span, most);
}

}  // namespace ratspline::plot
