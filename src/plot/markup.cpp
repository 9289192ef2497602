#include "plot/markup.hpp"

#include <array>
#include <bit>

namespace ratspline::plot {
namespace {

/// The length in bytes of the first character if XML allows it and it prints, and 0 otherwise.
std::size_t printable_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length == 0) return lead >= 0x20 && lead != 0x7F ? 1 : 0;
  if (length == 1 || length > 4 || length > text.size()) return 0;
  unsigned code = lead & (0xFFU >> length);
  for (const unsigned char next : text.substr(1, length - 1)) {
    if (std::countl_one(next) != 1) return 0;
    code = code << 6 | (next & 0x3FU);
  }
  constexpr std::array<unsigned, 5> least{0, 0, 0xA0, 0x800, 0x10000};
  const bool forbidden = (code >= 0xD800 && code <= 0xDFFF) || code == 0xFFFE || code == 0xFFFF;
  return code >= least[length] && code <= 0x10FFFF && !forbidden ? length : 0;
}

}  // namespace

std::string escape(std::string_view text, int most) {
  std::string result;
  for (; !text.empty() && most > 0; --most) {
    const std::size_t length = printable_length(text);
    result += length == 0      ? "\uFFFD"
              : text[0] == '<' ? "&lt;"
              : text[0] == '>' ? "&gt;"
              : text[0] == '&' ? "&amp;"
              : text[0] == '"' ? "&quot;"
                               : text.substr(0, length);
    text.remove_prefix(length == 0 ? 1 : length);
  }
  return text.empty() ? result : result + "\u2026";
}

}  // namespace ratspline::plot
