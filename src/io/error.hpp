// What reading, writing and the command throw when the user can mend the cause.
#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace ratspline::io {

/// A bad file or option. The message names the file, the place and the cause.
class Error : public std::runtime_error {
 public:
  template <class... Args>
  explicit Error(fmt::format_string<Args...> message, Args&&... args)
      : std::runtime_error(fmt::format(message, std::forward<Args>(args)...)) {}
};

/// A user's text with its control characters spelled out, so that a terminal does not obey them.
[[nodiscard]] std::string printable(std::string_view text);

/// The same in quotes, and shortened.
[[nodiscard]] std::string quoted(std::string_view text);

/// "1 row" or "2 rows".
[[nodiscard]] std::string counted(std::int64_t count, std::string_view noun);

/// Prints "ratspline: MESSAGE" on standard error.
void note(std::string_view message);

}  // namespace ratspline::io
