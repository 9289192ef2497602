// The command's flags: the rows of the option table, and its own about files and targets.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "cli/request.hpp"

namespace ratspline::cli {

struct Flag {
  std::string names;
  std::string placeholder;  ///< What the help calls its value, if any. "..." at its end repeats.
  std::string help;
  std::function<void(const std::string&)> set;
};

struct FlagGroup {
  std::string_view title;
  std::vector<Flag> flags;
};

/// The flags that a subcommand takes. They write into the request.
[[nodiscard]] std::vector<FlagGroup> flags_of(Command command, Request& request);

}  // namespace ratspline::cli
