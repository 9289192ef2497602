// What a file's format is asked for. Names, places and lengths are as the user typed them: only the
// file says what they mean.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <ratspline/errors.hpp>
#include <ratspline/options.hpp>
#include <ratspline/views.hpp>
#include <string>
#include <vector>

#include "core/options.hpp"
#include "formats/text/format.hpp"

namespace ratspline::formats {

/// Where new values are wanted.
enum class ResultsAt : std::uint8_t {
  nowhere,  ///< The series are only read.
  targets,
  samples,  ///< At each sample's own x, so that the file keeps its shape.
};

/// For ResultsAt::targets, exactly one of step, points and at is set.
struct TargetRequest {
  std::optional<std::string> step{};
  std::optional<Index> points{};
  std::vector<std::string> at{};  ///< From --at or --at-file.
  std::optional<std::string> at_file{};
  std::optional<std::string> from{};
  std::optional<std::string> to{};
};

struct FileRequest {
  std::string input{};   ///< "-" is standard input.
  std::string output{};  ///< Empty for standard output.
  ResultsAt results_at = ResultsAt::nowhere;

  std::vector<std::string> x{};
  std::vector<std::string> y{};
  std::vector<std::string> by{};
  std::vector<std::string> slopes_from{};  ///< None, or one per y.
  std::optional<std::string> dim{};
  std::vector<std::string> select{};  ///< DIM=VALUE.
  TextFormat text{};
  std::optional<Type> precision{};

  TargetRequest targets{};
  FitOptions fit{};  ///< Without x_unit, and with 1 for each length: those depend on the file.
  std::map<std::string, std::string> lengths{};  ///< Along x, as typed, by their options' names.
  EvaluateOptions evaluate{};

  std::string command_line{};  ///< Quoted for a shell, for formats that keep a history.
  bool validate = false;       ///< A fitted copy of each block then takes memory too.
};

/// The options, to ask about their traits and scopes. A length along x counts only by being set.
[[nodiscard]] inline core::Choices choices_of(const FileRequest& request) {
  core::Choices choices{request.fit, request.evaluate};
  choices.slopes_given = !request.slopes_from.empty();
  return choices;
}

/// The command's spelling of an option.
[[nodiscard]] inline std::string flag_named(std::string name) {
  std::ranges::replace(name, '_', '-');
  return "--" + name;
}

/// The options of the fit on an axis of that unit. `read(flag, text)` gives a length in that unit.
template <class Read>
[[nodiscard]] FitOptions with_lengths(const FileRequest& request, double x_unit, const Read& read) {
  core::Choices choices{request.fit};
  choices.fit.x_unit = x_unit;
  for (const auto& [name, text] : request.lengths) {
    core::option_named(name).field.set(choices, read(flag_named(name), text));
  }
  return choices.fit;
}

}  // namespace ratspline::formats
