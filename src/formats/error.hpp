// What reading, writing and the command throw when the user can mend the cause.
#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

#include "core/text.hpp"

namespace ratspline::formats {

/// A bad file or option. The message names the file, the place and the cause.
class Error : public std::runtime_error {
 public:
  template <class... Args>
  explicit Error(fmt::format_string<Args...> message, Args&&... args)
      : std::runtime_error(fmt::format(message, std::forward<Args>(args)...)) {}
};

/// Prints "ratspline: MESSAGE" on standard error.
void note(std::string_view message);

}  // namespace ratspline::formats
