// Builds the text of errors.
#pragma once

#include <charconv>
#include <ratspline/errors.hpp>
#include <string>
#include <string_view>
#include <type_traits>

namespace ratspline::core {

template <class Part>
void append(std::string& text, const Part& part) {
  if constexpr (std::is_arithmetic_v<Part>) {
    char digits[32];
    text.append(digits, std::to_chars(digits, digits + sizeof digits, part).ptr);
  } else {
    text += part;
  }
}

/// Numbers come out in the fewest digits that identify them.
template <class... Parts>
std::string message(const Parts&... parts) {
  std::string text;
  (append(text, parts), ...);
  return text;
}

template <class... Parts>
[[noreturn]] __attribute__((noinline, cold)) void refuse(const Parts&... parts) {
  throw InvalidArgument(message(parts...));
}

}  // namespace ratspline::core
