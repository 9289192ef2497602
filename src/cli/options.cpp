#include "cli/options.hpp"

#include "cli/option_values.hpp"
#include "formats/targets.hpp"

namespace ratspline::cli {
namespace {

using Text = const std::string&;

constexpr Words<axis::DateOrder, 3> order_words{
    {{"dmy", axis::DateOrder::dmy}, {"mdy", axis::DateOrder::mdy}, {"ymd", axis::DateOrder::ymd}}};
constexpr Words<char, 2> decimal_words{{{".", '.'}, {",", ','}}};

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
  return [&field, &words](Text text) { field = to_choice(text, words); };
}

auto count(auto& field, int least, int most) {
  return
      [&field, least, most](Text text) { field = static_cast<int>(to_integer(text, least, most)); };
}

/// --shape, --min and so on, or their --check forms.
std::vector<Option> constraints(const std::array<const char*, 5>& names,
                                const std::function<Constraints&()>& of) {
  const auto add_shapes = [of](Text text) {
    for (Text word : split_list(text)) of().shape = of().shape | to_choice(word, shape_words);
  };
  return {
      {names[0], "S...", listed(shape_words), add_shapes},
      {names[1], "V", "Never below V", [of](Text text) { of().min = to_number(text); }},
      {names[2], "V", "Never above V", [of](Text text) { of().max = to_number(text); }},
      {names[3], "M,C", "Above the line M*x + C", [of](Text text) { of().above = to_line(text); }},
      {names[4], "M,C", "Below the line M*x + C", [of](Text text) { of().below = to_line(text); }},
  };
}

std::vector<Option> columns(Request& r) {
  return {
      {"--x", "COL...", "Numbers or times; twice for a date and a time. Default: the first column",
       append(r.x)},
      {"--y", "COL...", "Values. Default: every other numeric column", append(r.y)},
      {"--by", "COL...", "Splits a long table into series", append(r.by)},
      {"--dim", "NAME", "NetCDF: the dimension to run along, where --x has several", store(r.dim)},
      {"--select", "DIM=VALUE...", "NetCDF: only this place along another dimension",
       append(r.select)},
  };
}

std::vector<Option> range(TargetRequest& targets) {
  return {
      {"--from", "X", "Where the range starts. Default: at the first sample", store(targets.from)},
      {"--to", "X", "Where the range ends. Default: at the last sample", store(targets.to)},
  };
}

std::vector<Option> targets(Request& r) {
  const auto add_at = [&r](Text text) {
    for (Text item : split_list(text)) r.targets.at.push_back(item);
  };
  return {
      {"--step", "S", "The multiples of S, such as 0.5, 10min or 3h", store(r.targets.step)},
      {"--points", "N", "N evenly spaced points", count(r.targets.points, 1, formats::max_targets)},
      {"--at", "A,B,...", "These numbers or times", add_at},
      {"--at-file", "F", "The numbers or times in a file, one a line", store(r.targets.at_file)},
      {"--derivative", "N", "The Nth derivative, per second on a time axis",
       count(r.evaluate.derivative, 0, 9)},
  };
}

std::vector<Option> curve(Request& r) {
  return {
      {"--scheme", "S...", "cubic (default), quartic, quartic-linear, quadratic-linear, quintic",
       [&r](Text text) { r.schemes.push_back(to_scheme(text)); }},
      {"--slopes", "S",
       "arithmetic (default), geometric, harmonic, pchip, spline; auto picks per series",
       choose(r.fit.slopes, slope_words)},
      {"--slopes-from", "COL...", "Given slopes, a column for each --y", append(r.slopes_from)},
      {"--continuity", "N", "How many derivatives are continuous", count(r.fit.continuity, 0, 9)},
      {"--param", "NAME=V[,V]...",
       "alpha, beta, margin, e, region, lambda, mu, v, w: one value, or one per interval",
       [&r](Text text) { add_parameter(text, r.fit); }},
  };
}

std::vector<Option> holes(Request& r) {
  return {
      {"--missing", "V...", "One more spelling of a missing value, such as -999",
       append(r.text.missing)},
      {"--max-gap", "S", "Samples further apart are not joined", store(r.max_gap)},
      {"--duplicates", "M", "One x with different values: error (default), first, last, mean",
       choose(r.fit.duplicates, duplicate_words)},
  };
}

std::vector<Option> noise(Request& r) {
  const auto smooth = [&r](Text text) {
    r.fit.smooth.emplace();
    if (text != "auto") r.span = text;
  };
  return {
      {"--repair", "", "Moves samples that break the shape to the nearest values that have it",
       turn_on(r.fit.repair)},
      {"--smooth", "S", "Removes noise shorter than S, then repairs; auto picks S per series",
       smooth},
  };
}

std::vector<Option> meaning(Request& r) {
  return {
      {"--values", "M", "instant (default), or totals or means over intervals, which are conserved",
       choose(r.fit.values, value_words)},
      {"--stamp", "M", "Where x lies in such an interval: end (default), start, middle",
       choose(r.fit.stamp, stamp_words)},
      {"--circular", "P", "Values wrap at P, as a direction does at 360",
       [&r](Text text) { r.fit.circular = to_number(text); }},
      {"--period", "P", "The curve repeats after P along x", store(r.period)},
  };
}

std::vector<Option> text_format(formats::TextFormat& text) {
  return {
      {"--delimiter", "C", "A character, tab, or space for any run of blanks",
       [&text](Text value) { text.delimiter = to_delimiter(value); }},
      {"--decimal", "C", "The decimal mark: . or ,", choose(text.decimal, decimal_words)},
      {"--encoding", "E", "Such as windows-1251", store(text.encoding)},
      {"--header", "N", "The line with the names; 0 for none", count(text.header_line, 0, 1 << 30)},
      {"--lines", "FIRST:LAST", "The lines with the data; either may be left out",
       [&text](Text value) { set_lines(value, text); }},
      {"--date-order", "O", listed(order_words), choose(text.dates.order, order_words)},
      {"--century", "CC", "The first digits of two-digit years. Default: 1969 to 2068",
       count(text.dates.century, 0, 99)},
      {"--utc-offset", "+HH:MM", "The offset of times that have none",
       [&text](Text value) { text.utc_offset = to_utc_offset(value); }},
  };
}

std::vector<Option> running(Request& r) {
  return {
      {"--backend", "B", "auto (default), cpu, cuda, reference",
       choose(r.execution.backend, backend_words)},
      {"--device", "N", "Which GPU", count(r.execution.device, 0, 1023)},
      {"--threads", "N", "At most N threads. Default: all", count(r.execution.threads, 0, 65535)},
      {"--precision", "P", "f64, f32. Default: the input's; text is f64",
       choose(r.precision, precision_words)},
      {"--timings", "", "Prints each stage's time and points a second", turn_on(r.timings)},
  };
}

std::vector<Option> output(Command command, Request& r) {
  std::vector<Option> options{{"-o,--output", "F", "Default: standard output", store(r.output)}};
  if (command == Command::plot) {
    options.push_back({"--panels", "N", "At most N series. Default: 12", count(r.panels, 1, 1000)});
    options.push_back(
        {"--unconstrained", "", "Also draws the ordinary spline", turn_on(r.unconstrained)});
  } else {
    options.push_back({"--validate", "", "Also runs the reference, and fails past the tolerance",
                       turn_on(r.validate)});
  }
  if (command == Command::verify)
    options.push_back({"--json", "", "For programs", turn_on(r.json)});
  if (command == Command::resample || command == Command::fill) {
    options.push_back({"--outside", "M",
                       "Beyond the samples: missing (default), hold, linear, error",
                       choose(r.evaluate.outside, outside_words)});
  }
  return options;
}

}  // namespace

std::vector<OptionGroup> options_of(Command command, Request& request) {
  if (command == Command::info) return {};
  std::vector<OptionGroup> groups{
      {"Columns (a name, a unique prefix, or a number from 1)", columns(request)}};
  if (command == Command::resample) groups.push_back({"Targets", targets(request)});
  if (command == Command::resample || command == Command::plot) {
    groups.push_back({"Range", range(request.targets)});
  }
  groups.push_back({"Shape (with no shape and no bound: the scheme's, monotone for cubic)",
                    constraints({"--shape", "--min", "--max", "--above", "--below"},
                                [&]() -> Constraints& { return request.fit.constraints; })});
  if (command == Command::verify || command == Command::plot) {
    const auto check = [&]() -> Constraints& {
      return request.check ? *request.check : request.check.emplace();
    };
    groups.push_back(
        {"A shape to test other than the fitted one",
         constraints({"--check", "--check-min", "--check-max", "--check-above", "--check-below"},
                     check)});
  }
  groups.push_back({"Curve", curve(request)});
  groups.push_back({"Holes and repeats", holes(request)});
  groups.push_back({"Noise", noise(request)});
  groups.push_back({"What the values are", meaning(request)});
  groups.push_back({"Output", output(command, request)});
  groups.push_back({"Text files (each is detected unless given)", text_format(request.text)});
  groups.push_back({"Running", running(request)});
  return groups;
}

}  // namespace ratspline::cli
