// Letters, digits and blanks, whatever the locale, and users' text in messages.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

namespace ratspline::core {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_blank(char c) { return c == ' ' || c == '\t'; }
constexpr char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 32) : c; }
constexpr bool is_letter(char c) { return lower(c) >= 'a' && lower(c) <= 'z'; }

inline std::string lower(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = lower(c);
  return result;
}

constexpr bool same_letters(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return lower(x) == lower(y); });
}

/// Whether the text is one of the words, in any letter case.
template <class Words>
bool is_one_of(std::string_view text, const Words& words) {
  return std::any_of(std::begin(words), std::end(words),
                     [&](std::string_view word) { return same_letters(text, word); });
}

/// Without the blanks and no-break spaces at its ends.
constexpr std::string_view trim(std::string_view text) {
  constexpr std::string_view no_break = "\u00a0";
  while (!text.empty() && (is_blank(text.front()) || text.starts_with(no_break))) {
    text.remove_prefix(is_blank(text.front()) ? 1 : no_break.size());
  }
  while (!text.empty() && (is_blank(text.back()) || text.ends_with(no_break))) {
    text.remove_suffix(is_blank(text.back()) ? 1 : no_break.size());
  }
  return text;
}

/// A user's text with its control characters spelled out, so that a terminal does not obey them.
inline std::string printable(std::string_view text) {
  constexpr std::string_view hex = "0123456789abcdef";
  std::string result;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < 0x20 || byte == 0x7F) {
      result += {'\\', 'x', hex[byte / 16], hex[byte % 16]};
    } else {
      result += c;
    }
  }
  return result;
}

/// The same in quotes, and shortened.
inline std::string quoted(std::string_view text) {
  std::size_t length = 80;
  while (length < text.size() && (text[length] & 0xC0) == 0x80) ++length;  // A whole character.
  return '\'' + printable(text.substr(0, length)) + (length < text.size() ? "...'" : "'");
}

/// "1 row" or "2 rows".
inline std::string counted(std::int64_t count, std::string_view noun) {
  return std::to_string(count) + ' ' + std::string(noun) + (count == 1 ? "" : "s");
}

}  // namespace ratspline::core
