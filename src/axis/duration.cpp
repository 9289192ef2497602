#include <array>
#include <numeric>

#include "axis/scanner.hpp"
#include "axis/time.hpp"
#include "core/text.hpp"

namespace ratspline::axis {
namespace {

struct Unit {
  std::int64_t nanoseconds;
  std::array<std::string_view, 5> names;
};

constexpr std::int64_t one_second = nanoseconds_per_second;
constexpr std::array<Unit, 8> units{{
    {1, {"ns", "nanosecond", "nanoseconds"}},
    {1000, {"us", "microsecond", "microseconds"}},
    {1'000'000, {"ms", "millisecond", "milliseconds"}},
    {one_second, {"s", "sec", "secs", "second", "seconds"}},
    {60 * one_second, {"m", "min", "mins", "minute", "minutes"}},
    {3600 * one_second, {"h", "hr", "hrs", "hour", "hours"}},
    {seconds_per_day * one_second, {"d", "day", "days"}},
    {7 * seconds_per_day * one_second, {"w", "week", "weeks"}},
}};

/// Reads one number and its unit. "M" and "MS" are months, except after ISO 8601's "T".
std::optional<std::int64_t> read_term(Scanner& in, bool iso, bool after_t) {
  const std::string_view whole = in.digits();
  const std::string_view decimals = in.skip_one(".") ? in.digits() : "";
  if ((whole.empty() && decimals.empty()) || decimals.size() > 9) return {};
  in.skip_spaces();
  const std::string_view name = iso && in.skip("D") ? "d" : in.letters();
  if (name.empty() || ((name == "M" || name == "MS") && !after_t)) return {};
  const auto* unit = std::find_if(units.begin(), units.end(), [&](const Unit& each) {
    return core::is_one_of(name, each.names);
  });
  if (unit == units.end()) return {};

  const std::int64_t common = std::gcd(unit->nanoseconds, one_second);
  if (billionths(decimals) % (one_second / common) != 0) return {};  // Finer than a nanosecond.
  const std::int64_t part =
      billionths(decimals) / (one_second / common) * (unit->nanoseconds / common);
  std::int64_t total = 0;
  for (const char digit : whole) {
    if (__builtin_mul_overflow(total, 10, &total) ||
        __builtin_add_overflow(total, (digit - '0') * unit->nanoseconds, &total)) {
      return {};
    }
  }
  return __builtin_add_overflow(total, part, &total) ? std::nullopt : std::optional(total);
}

}  // namespace

std::optional<std::int64_t> parse_duration(std::string_view text) {
  Scanner in(core::trim(text));
  const bool iso = in.skip_one("P");
  bool after_t = false;
  std::int64_t total = 0;
  do {
    after_t = after_t || (iso && in.skip_one("T"));
    const auto term = read_term(in, iso, after_t);
    if (!term || __builtin_add_overflow(total, *term, &total)) return {};
    in.skip_spaces();
  } while (!in.done());
  return total;
}

}  // namespace ratspline::axis
