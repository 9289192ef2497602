// Every option of the command, as a table.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "cli/request.hpp"

namespace ratspline::cli {

struct Option {
  const char* names;
  const char*
      value;  ///< What the help calls its value; empty for a flag. "..." at its end repeats.
  std::string help;
  std::function<void(const std::string&)> set;
};

struct OptionGroup {
  const char* title;
  std::vector<Option> options;
};

/// The options that a subcommand takes. They write into the request.
[[nodiscard]] std::vector<OptionGroup> options_of(Command command, Request& request);

}  // namespace ratspline::cli
