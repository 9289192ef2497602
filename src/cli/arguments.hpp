// From the command line to a request.
#pragma once

#include <optional>

#include "cli/request.hpp"

namespace ratspline::cli {

/// Nothing if the help or the version was asked for, and has been printed. Throws formats::Error
/// for a mistake that shows without the file.
[[nodiscard]] std::optional<Request> parse_arguments(int argc, const char* const* argv);

}  // namespace ratspline::cli
