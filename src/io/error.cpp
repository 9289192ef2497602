#include "io/error.hpp"

#include <cstdio>

#include "io/progress.hpp"

namespace ratspline::io {

std::string printable(std::string_view text) {
  std::string result;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    result += byte < 0x20 || byte == 0x7F ? fmt::format("\\x{:02x}", byte) : std::string(1, c);
  }
  return result;
}

std::string quoted(std::string_view text) {
  std::size_t length = 80;
  while (length < text.size() && (text[length] & 0xC0) == 0x80) ++length;  // A whole character.
  return fmt::format("'{}{}'", printable(text.substr(0, length)),
                     length < text.size() ? "..." : "");
}

std::string counted(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

void note(std::string_view message) {
  Progress::erase();
  std::fputs(fmt::format("ratspline: {}\n", message).c_str(), stderr);
}

}  // namespace ratspline::io
