// The option table. The command's options and help, Python's keywords and every refusal of two
// options that do not go together come from it.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <ratspline/options.hpp>
#include <ratspline/views.hpp>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace ratspline::core {

/// All that a call can be asked, apart from its arrays.
struct Choices {
  FitOptions fit{};
  EvaluateOptions evaluate{};
  Execution execution{};
  bool slopes_given = false;
  bool starts_given = false;
  bool ends_given = false;
};

[[nodiscard]] Choices choices_of(const Samples& samples, const FitOptions& fit,
                                 const EvaluateOptions& evaluate = {});

/// A circumstance that not every option suits. Scopes combine with `|`. An option is allowed only
/// in those that its row names, so one that nobody has thought about is refused, never ignored.
/// A stage's own scope stands beside the table.
enum Scope : unsigned {
  on_device = 1,       ///< The samples are in a GPU's memory.
  on_labels = 2,       ///< They are codes for text or flags, so only their equality counts.
  in_chunks = 4,       ///< A series may come in overlapping parts, each fitted on its own.
  within_samples = 8,  ///< No sample is changed, and no result leaves the curve through them.
  on_times = 16,       ///< x holds times or other ticks, whose 0 is a mere convention.
  first_stage = 32,
};
using Scopes = unsigned;

/// How a front end reads an option's value.
enum class Kind : std::uint8_t {
  flag,
  number,
  count,       ///< A whole number from 0 to Option::most.
  word,        ///< One of Option::words.
  words,       ///< Any of them, each set on its own.
  length,      ///< A distance along x, which on a time axis is a duration; or one of the words.
  line,        ///< A slope and an intercept.
  parameters,  ///< Values by name.
  numbers,
  samples,  ///< An entry for each sample.
};

/// Which calls take an option. A Python call that takes one kind takes those above it too.
enum class Use : std::uint8_t {
  run,       ///< Any call.
  check,     ///< Any that gives numbers.
  outside,   ///< Any that gives values at targets. A Python Spline keeps it as a default.
  fit,       ///< Any that fits.
  results,   ///< `resample` and `fill`.
  resample,  ///< `resample` alone. Python has it as an argument.
};

using Parameters = std::map<std::string, Parameter>;
using Value = std::variant<bool, double, std::string, Line, Parameters>;

/// An option's place in Choices.
struct Field {
  /// Takes a value of the option's kind. Empty where the front ends act on the option themselves.
  std::function<void(Choices&, const Value&)> set{};
  /// Bit k is set if word k is chosen, and bit 0 for another kind; none for the default.
  std::function<unsigned(const Choices&)> chosen{};
  std::vector<std::string_view> words{};  ///< The default comes first, if it has a word.
};

struct Option {
  struct WordScopes {
    std::string_view word;
    Scopes allowed;
  };
  struct Reason {
    Scope scope;
    std::string_view text;
  };

  std::string_view name;  ///< As Python spells it. The command has `-` for `_`.
  Kind kind;
  Use use = Use::fit;
  std::string_view group{};        ///< Its heading in the command's help; empty if it has none.
  std::string_view placeholder{};  ///< What the help calls its value.
  std::string_view help{};         ///< "{}" stands for the list of its words.
  Field field{};
  int most = 0;
  bool is_of_axis = false;         ///< A flag that holds for all along x, other coordinates too.
  Scopes opens = 0;                ///< The scope that choosing it puts a call in.
  Scopes allowed = 0;              ///< Where any value is allowed. The default always is.
  std::vector<WordScopes> also{};  ///< Where single words are allowed besides.
  std::vector<Reason> reasons{};   ///< Why it is refused, where that needs saying.

  /// The help, with the words in it.
  [[nodiscard]] std::string description() const;
};

/// In the order of the command's help.
[[nodiscard]] std::span<const Option> options();

/// Throws InvalidArgument if there is none.
[[nodiscard]] const Option& option_named(std::string_view name);

/// The unit of x and the flags that are of the axis, with the default for all else.
[[nodiscard]] FitOptions options_of_axis(const FitOptions& fit);

/// The headings whose rows have a second use, or are joined by the command's own.
inline constexpr std::string_view shape_group =
    "Shape (with no shape and no bound: the scheme's, monotone for cubic)";
inline constexpr std::string_view target_group = "Targets";
inline constexpr std::string_view output_group = "Output";
inline constexpr std::string_view running_group = "Running";

}  // namespace ratspline::core
