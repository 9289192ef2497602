// A time that a user gives as a target, or as an end of a range.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "axis/option_names.hpp"
#include "axis/time.hpp"

namespace ratspline::axis {

/// Reads all that parse_date_time does. The text is known to be a time, so it may also be a year
/// ("2024"), a quarter ("2024Q3"), a date whose year has a sign or is not of four digits, "now" or
/// "today". It has no column to tell its order, so "13/03/2024" is read because only one order
/// fits it, and "03/04/2024" needs DateFormat::order.
[[nodiscard]] std::optional<DateTime> parse_target_time(std::string_view text,
                                                        const DateFormat& format = {});

/// Why a text that looks like a time was not read as one, and what to write instead, to follow the
/// text in a message. Nothing for any other text.
[[nodiscard]] std::optional<std::string> why_no_time(std::string_view text,
                                                     const OptionNames& names);

}  // namespace ratspline::axis
