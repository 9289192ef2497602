#include "cli/options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "cli/option_values.hpp"
#include "core/options.hpp"
#include "core/words.hpp"
#include "formats/targets.hpp"

namespace ratspline::cli {
namespace {

using Text = const std::string&;

constexpr core::Words<axis::DateOrder, 3> order_words{
    {{"dmy", axis::DateOrder::dmy}, {"mdy", axis::DateOrder::mdy}, {"ymd", axis::DateOrder::ymd}}};
constexpr core::Words<char, 2> decimal_words{{{".", '.'}, {",", ','}}};

auto store(auto& field) {
  return [&field](Text text) { field = text; };
}

auto append(std::vector<std::string>& list) {
  return [&list](Text text) { list.push_back(text); };
}

auto turn_on(bool& flag) {
  return [&flag](Text) { flag = true; };
}

auto choose(auto& field, const auto& words) {
  return [&field, &words](Text text) { field = core::value_for(text, words); };
}

auto count(auto& field, int least, int most) {
  return
      [&field, least, most](Text text) { field = static_cast<int>(to_integer(text, least, most)); };
}

std::vector<Flag> columns(Request& r) {
  return {
      {"--x", "COL...", "Numbers or times; twice for a date and a time. Default: the first column",
       append(r.x)},
      {"--y", "COL...", "Values. Default: every other column that the scheme can take",
       append(r.y)},
      {"--by", "COL...", "Splits a long table into series", append(r.by)},
      {"--dim", "NAME", "NetCDF: the dimension to run along, where --x has several", store(r.dim)},
      {"--select", "DIM=VALUE...", "NetCDF: only this place along another dimension",
       append(r.select)},
  };
}

std::vector<Flag> range(TargetRequest& targets) {
  return {
      {"--from", "X", "Where the range starts. Default: at the first sample", store(targets.from)},
      {"--to", "X", "Where the range ends. Default: at the last sample", store(targets.to)},
  };
}

std::vector<Flag> targets(Request& r) {
  const auto add_at = [&r](Text text) {
    for (Text item : split_list(text)) r.targets.at.push_back(item);
  };
  return {
      {"--step", "S", "The multiples of S, such as 0.5, 10min or 3h", store(r.targets.step)},
      {"--points", "N", "N evenly spaced points",
       [&r](Text text) { r.targets.points = to_integer(text, 1, formats::max_targets); }},
      {"--at", "A,B,...", "These numbers or times", add_at},
      {"--at-file", "F", "The numbers or times in a file, one a line", store(r.targets.at_file)},
  };
}

std::vector<Flag> text_format(formats::TextFormat& text) {
  return {
      {"--delimiter", "C", "A character, tab, or space for any run of blanks",
       [&text](Text value) { text.delimiter = to_delimiter(value); }},
      {"--decimal", "C", "The decimal mark: . or ,", choose(text.decimal, decimal_words)},
      {"--encoding", "E", "Such as windows-1251", store(text.encoding)},
      {"--header", "N", "The line with the names; 0 for none", count(text.header_line, 0, 1 << 30)},
      {"--lines", "FIRST:LAST", "The lines with the data; either may be left out",
       [&text](Text value) { set_lines(value, text); }},
      {"--date-order", "O", "dmy, mdy, ymd", choose(text.dates.order, order_words)},
      {"--century", "CC", "The first digits of two-digit years. Default: 1969 to 2068",
       count(text.dates.century, 0, 99)},
      {"--utc-offset", "+HH:MM", "The offset of times that have none",
       [&text](Text value) { text.utc_offset = to_utc_offset(value); }},
  };
}

bool is_word(const core::Option& option, Text text) {
  return std::ranges::count(option.field.words, text) > 0;
}

/// Sets an option of the table from its text.
void choose(const core::Option& option, Text text, core::Choices& choices) {
  const auto set = [&](const core::Value& value) { option.field.set(choices, value); };
  switch (option.kind) {
    case core::Kind::flag:
      return set(true);
    case core::Kind::number:
      return set(to_number(text));
    case core::Kind::count:
      return set(static_cast<double>(to_integer(text, 0, option.most)));
    case core::Kind::words:
      for (Text word : split_list(text)) set(word);
      return;
    case core::Kind::length:  // Only the file says how long it is.
      return is_word(option, text) ? set(text) : set(1.0);
    case core::Kind::line:
      return set(to_line(text));
    case core::Kind::parameters:
      return add_parameter(text, choices.fit);
    default:
      return set(text);
  }
}

using Setter = std::function<void(Text)>;

/// The options that the command acts on itself.
Setter own_setter(const core::Option& option, Request& r) {
  const std::map<std::string_view, Setter> setters{
      {"scheme", [&r](Text text) { r.schemes.push_back(to_scheme(text)); }},
      {"slopes_from", append(r.slopes_from)},
      {"missing", append(r.text.missing)},
      {"validate", turn_on(r.validate)},
      {"precision", choose(r.precision, core::precision_words)}};
  const auto found = setters.find(option.name);
  if (found != setters.end()) return found->second;
  if (!option.field.set) throw std::logic_error(fmt::format("nothing reads {}", option.name));
  return {};
}

Flag flag_of(const core::Option& option, std::string name, Setter set) {
  const bool repeats = option.kind == core::Kind::words || option.kind == core::Kind::parameters ||
                       option.kind == core::Kind::numbers || option.kind == core::Kind::samples ||
                       option.name == "scheme";
  return {formats::flag_named(std::move(name)),
          fmt::format("{}{}", option.placeholder, repeats ? "..." : ""), option.description(),
          std::move(set)};
}

Flag flag_of(const core::Option& option, Request& r) {
  Setter set = own_setter(option, r);
  const auto by_table = [&option, &r](Text text) {
    core::Choices choices{r.fit, r.evaluate, r.execution};
    choose(option, text, choices);
    if (option.kind == core::Kind::length && !is_word(option, text))
      r.lengths.emplace(option.name, text);
    std::tie(r.fit, r.evaluate, r.execution) =
        std::tie(choices.fit, choices.evaluate, choices.execution);
  };
  return flag_of(option, std::string(option.name), set ? set : by_table);
}

/// --check, --check-min and so on.
Flag check_flag_of(const core::Option& option, Request& r) {
  const auto set = [&option, &r](Text text) {
    core::Choices choices{{.constraints = r.check.value_or(Constraints())}};
    choose(option, text, choices);
    r.check = choices.fit.constraints;
  };
  return flag_of(option, option.name == "shape" ? "check" : fmt::format("check_{}", option.name),
                 set);
}

bool takes(Command command, core::Use use) {
  switch (use) {
    case core::Use::check:
      return command != Command::plot;
    case core::Use::outside:
    case core::Use::results:
      return command == Command::resample || command == Command::fill;
    case core::Use::resample:
      return command == Command::resample;
    default:
      return true;
  }
}

}  // namespace

std::vector<FlagGroup> flags_of(Command command, Request& r) {
  if (command == Command::info) return {};
  std::vector<FlagGroup> groups;
  const auto add = [&](std::string_view title, const std::vector<Flag>& flags) {
    auto group = std::ranges::find(groups, title, &FlagGroup::title);
    if (group == groups.end()) group = groups.insert(group, {title, {}});
    group->flags.insert(group->flags.end(), flags.begin(), flags.end());
  };
  const bool plots = command == Command::plot;

  add("Columns (a name, a unique prefix, or a number from 1)", columns(r));
  if (command == Command::resample) add(core::target_group, targets(r));
  if (command == Command::resample || plots) add("Range", range(r.targets));
  for (const core::Option& option : core::options()) {
    if (option.group.empty() || !takes(command, option.use)) continue;
    add(option.group, {flag_of(option, r)});
    if (option.group == core::shape_group && (command == Command::verify || plots)) {
      add("A shape to test other than the fitted one", {check_flag_of(option, r)});
    }
  }
  add(core::output_group, {{"-o,--output", "F", "Default: standard output", store(r.output)}});
  if (plots) {
    add(core::output_group,
        {{"--panels", "N", "At most N series. Default: 12", count(r.panels, 1, 1000)},
         {"--unconstrained", "", "Also draws the ordinary spline", turn_on(r.unconstrained)}});
  }
  if (command == Command::verify) {
    add(core::output_group, {{"--json", "", "For programs", turn_on(r.json)}});
  }
  add(core::running_group,
      {{"--timings", "", "Prints each stage's time and points a second", turn_on(r.timings)}});
  add("Text files (each is detected unless given)", text_format(r.text));
  return groups;
}

}  // namespace ratspline::cli
