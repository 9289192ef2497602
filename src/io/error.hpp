// What reading, writing and the command throw when the user can mend the cause.
#pragma once

#include <fmt/core.h>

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

/// A user's text as a message shows it: in quotes, shortened, and without control characters.
[[nodiscard]] std::string quoted(std::string_view text);

/// Prints "ratspline: MESSAGE" on standard error.
void note(std::string_view message);

}  // namespace ratspline::io
