// What the command line asks for.
#pragma once

#include <optional>
#include <ratspline/errors.hpp>
#include <ratspline/options.hpp>
#include <ratspline/views.hpp>
#include <string>
#include <vector>

#include "formats/text/format.hpp"

namespace ratspline::cli {

enum class Command : std::uint8_t { resample, fill, fit, verify, plot, info };

/// Targets as typed: only the file says whether they are numbers or times. For `resample` exactly
/// one of step, points and at is set.
struct TargetRequest {
  std::optional<std::string> step{};
  std::optional<Index> points{};
  std::vector<std::string> at{};  ///< From --at or --at-file.
  std::optional<std::string> at_file{};
  std::optional<std::string> from{};
  std::optional<std::string> to{};
};

struct Request {
  Command command = Command::info;
  std::string command_line{};  ///< The whole command, quoted for a shell.
  std::string input{};         ///< "-" is standard input.
  std::string output{};        ///< Empty for standard output.

  std::vector<std::string> x{};
  std::vector<std::string> y{};
  std::vector<std::string> by{};
  std::vector<std::string> slopes_from{};  ///< None, or one per y.
  std::optional<std::string> dim{};
  std::vector<std::string> select{};  ///< DIM=VALUE, as typed.
  formats::TextFormat text{};
  std::optional<Type> precision{};

  TargetRequest targets{};
  FitOptions fit{};  ///< Without x_unit and the three lengths, which depend on the file.
  std::optional<std::string> max_gap{};  ///< As typed.
  std::optional<std::string> span{};     ///< Of --smooth, unless that is `auto`.
  std::optional<std::string> period{};
  std::vector<std::string> schemes{};  ///< The first is fit.scheme; only `plot` takes more.
  EvaluateOptions evaluate{};
  std::optional<Constraints> check{};  ///< For `verify` and `plot`.
  Execution execution{};

  Index panels = 12;
  bool unconstrained = false;
  bool json = false;
  bool validate = false;
  bool timings = false;
};

}  // namespace ratspline::cli
