// What the command line asks for.
#pragma once

#include <optional>
#include <ratspline/options.hpp>
#include <string>
#include <vector>

#include "formats/request.hpp"

namespace ratspline::cli {

enum class Command : std::uint8_t { resample, fill, fit, verify, plot, info };

using formats::TargetRequest;

struct Request : formats::FileRequest {
  Command command = Command::info;
  std::vector<std::string> schemes{};  ///< The first is fit.scheme; only `plot` takes more.
  std::optional<Constraints> check{};  ///< For `verify` and `plot`.
  Execution execution{};

  Index panels = 12;
  bool unconstrained = false;
  bool json = false;
  bool timings = false;
};

}  // namespace ratspline::cli
