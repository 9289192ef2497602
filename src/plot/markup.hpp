// A user's text inside XML.
#pragma once

#include <string>
#include <string_view>

namespace ratspline::plot {

/// Character data that shows the text and can never be markup. Bytes that are not UTF-8 and
/// characters that XML forbids become U+FFFD. Past `most` characters it ends in an ellipsis.
[[nodiscard]] std::string escape(std::string_view text, int most);

}  // namespace ratspline::plot
