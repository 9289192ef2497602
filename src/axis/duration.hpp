// Fixed lengths of time, and the names of their units.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace ratspline::axis {

/// Holds any 64-bit count of any of NumPy's units, from seconds down, exactly.
__extension__ using Attoseconds = __int128;

inline constexpr Attoseconds one_nanosecond = 1'000'000'000;
inline constexpr Attoseconds one_second = 1'000'000'000 * one_nanosecond;
inline constexpr Attoseconds one_day = 86'400 * one_second;

/// Reads "10min", "1.5h", "1h 30min", "10 minutes", "PT10M", or a unit alone, such as "h". Nothing
/// for a bare number, for months and years, and from 2^63 seconds on.
[[nodiscard]] std::optional<Attoseconds> parse_duration(std::string_view text);

/// What a message says of a text that parse_duration refuses.
[[nodiscard]] std::string why_no_duration(std::string_view text);

/// To three digits, as parse_duration reads it.
[[nodiscard]] std::string format_duration(double seconds);

/// The length in seconds of a file's unit, such as "hours", "Hour", "d" or "ms".
[[nodiscard]] std::optional<long double> seconds_in(std::string_view unit);

}  // namespace ratspline::axis
