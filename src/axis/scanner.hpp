// A cursor for the parsers of times and durations.
#pragma once

#include <cstdint>
#include <string_view>

#include "core/text.hpp"

namespace ratspline::axis {

class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  [[nodiscard]] bool done() const { return rest_.empty(); }
  [[nodiscard]] char peek() const { return done() ? '\0' : rest_.front(); }

  /// Skips one of the characters, if it comes next.
  bool skip_one(std::string_view characters) {
    for (const char c : characters) {
      if (peek() != c) continue;
      rest_.remove_prefix(1);
      return true;
    }
    return false;
  }

  /// Skips the word, if it comes next in any letter case.
  bool skip(std::string_view word) {
    if (!core::same_letters(rest_.substr(0, word.size()), word)) return false;
    rest_.remove_prefix(word.size());
    return true;
  }

  /// Also skips the no-break spaces that locales put before AM and PM.
  bool skip_spaces() {
    const std::size_t before = rest_.size();
    while (skip_one(" ") ||
           (static_cast<unsigned char>(peek()) >= 0x80 && (skip("\u00a0") || skip("\u202f")))) {
    }
    return rest_.size() < before;
  }

  std::string_view digits() { return run(core::is_digit); }
  std::string_view letters() { return run(core::is_letter); }

 private:
  template <class Predicate>
  std::string_view run(Predicate belongs) {
    std::size_t length = 0;
    while (length < rest_.size() && belongs(rest_[length])) ++length;
    const std::string_view result(rest_.data(), length);
    rest_.remove_prefix(length);
    return result;
  }

  std::string_view rest_;
};

/// The value of at most nine digits.
constexpr int value_of(std::string_view digits) {
  int value = 0;
  for (const char c : digits) value = value * 10 + (c - '0');
  return value;
}

/// The digits after a decimal mark, in billionths. Further digits are dropped.
constexpr std::int64_t billionths(std::string_view digits) {
  std::int64_t value = value_of(digits.substr(0, 9));
  for (std::size_t place = digits.size(); place < 9; ++place) value *= 10;
  return value;
}

}  // namespace ratspline::axis
