// Runs a subcommand that writes new values: takes the file's blocks through it, and sums up.
#pragma once

#include <ratspline/results.hpp>
#include <string_view>

#include "cli/block_call.hpp"
#include "cli/request.hpp"
#include "cli/summary.hpp"
#include "formats/file_format.hpp"

namespace ratspline::cli {

/// What a subcommand does to a block. The functions may run on another thread.
struct Operation {
  std::string_view participle;  ///< As in "3 values filled".
  /// Sets the block's results.
  Report (*compute)(const BlockCall&, const Execution&);
  /// Compares them with the reference.
  Validation (*validate)(const BlockCall&, const Execution&);
};

/// Returns the exit status.
[[nodiscard]] int rewrite(const Request& request, formats::Input& input, const Operation& operation,
                          Summary& summary);

}  // namespace ratspline::cli
