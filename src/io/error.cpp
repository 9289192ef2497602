#include "io/error.hpp"

#include <cstdio>

#include "io/progress.hpp"

namespace ratspline::io {

std::string quoted(std::string_view text) {
  constexpr std::size_t longest = 80;
  std::string result = "'";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    const bool starts_character = (byte & 0xC0) != 0x80;
    if (result.size() > longest && starts_character) return result + "...'";
    result += byte < 0x20 || byte == 0x7F ? fmt::format("\\x{:02x}", byte) : std::string(1, c);
  }
  return result + "'";
}

void note(std::string_view message) {
  Progress::erase();
  std::fputs(fmt::format("ratspline: {}\n", message).c_str(), stderr);
}

}  // namespace ratspline::io
