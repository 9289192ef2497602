// What the user says about a text file. The reader works out whatever is left unset.
#pragma once

#include <optional>
#include <ratspline/views.hpp>
#include <string>
#include <vector>

#include "axis/time.hpp"

namespace ratspline::formats {

struct TextFormat {
  std::string encoding{};           ///< A name that iconv knows.
  std::optional<char> delimiter{};  ///< ' ' stands for any run of spaces and tabs.
  std::optional<char> decimal{};
  std::optional<Index> header_line{};  ///< Counted from 1; 0 for no header.
  std::optional<Index> first_line{};   ///< The first and last line of data.
  std::optional<Index> last_line{};
  axis::DateFormat dates{};
  std::optional<int> utc_offset{};     ///< Of times that have none, in seconds.
  std::vector<std::string> missing{};  ///< More spellings of a missing value.
};

/// A --missing such as 0 or 999 is meant for the values. One far from any usual x is for x too.
constexpr bool also_marks_x(double missing) { return missing <= -999 || missing >= 9999; }

}  // namespace ratspline::formats
