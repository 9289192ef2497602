#include "cli/arguments.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <ratspline/system.hpp>

#include <algorithm>
#include <span>

#include "cli/options.hpp"
#include "core/text.hpp"
#include "formats/error.hpp"
#include "formats/file_format.hpp"
#include "formats/text/target_list.hpp"

namespace ratspline::cli {
namespace {

struct Subcommand {
  Command command;
  const char* name;
  const char* purpose;
  const char* examples;
};

constexpr std::array<Subcommand, 6> subcommands{{
    {Command::resample, "resample", "Values at new x",
     "  ratspline resample weather.csv --x time --by station --y humid --min 0 --max 100 \\\n"
     "      --step 10min -o out.csv\n"
     "  ratspline resample sounding.csv --x pressure --y temp --at 925,850,700\n"
     "  ratspline resample rain.nc --values totals --step 1h -o hourly.nc\n"},
    {Command::fill, "fill", "The same file with its missing values filled",
     "  ratspline fill logger.dat --y rain --shape positive --max-gap 3h -o filled.dat\n"},
    {Command::fit, "fit", "The slopes and parameters of every series, as JSON",
     "  ratspline fit data.csv --scheme quartic --param alpha=2\n"},
    {Command::verify, "verify", "Proves or refutes the shape of every series",
     "  ratspline verify weather.csv --x time --by station --y rain --shape positive\n"
     "  ratspline verify data.csv --shape none --check positive --json\n"},
    {Command::plot, "plot", "Samples, curve, bounds and violations, as SVG",
     "  ratspline plot data.csv --shape positive --scheme cubic --scheme quintic -o plot.svg\n"},
    {Command::info, "info", "Version, vector instructions, threads and GPUs", "  ratspline info\n"},
}};

constexpr auto exit_statuses =
    "\nExit status: 0, all well. 1, some series failed or a check did not hold; the other series\n"
    "are written. 2, nothing could be done; an existing output file is untouched.";

void add_option(CLI::App& app, const Flag& option, std::string_view group) {
  const auto set = [option](const CLI::results_t& values) {
    for (const std::string& value : values) {
      try {
        option.set(value);
      } catch (const std::invalid_argument& expected) {
        throw formats::Error("{} {}: expected {}", option.names, core::quoted(value),
                             expected.what());
      }
    }
    return true;
  };
  const std::string_view value = option.placeholder;
  CLI::Option* added = value.empty()
                           ? app.add_flag_callback(option.names, [option] { option.set(""); })
                           : app.add_option(option.names, CLI::callback_t(set));
  added->description(option.help)->group(std::string(group))->type_name(option.placeholder);
  if (value.ends_with("...")) added->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

std::string for_shell(std::string_view word) {
  const auto needs_no_quotes = [](char c) {
    return core::is_letter(c) || core::is_digit(c) ||
           std::string_view("-_./:=,+@%").find(c) != std::string_view::npos;
  };
  if (!word.empty() && std::all_of(word.begin(), word.end(), needs_no_quotes))
    return std::string(word);
  std::string result = "'";
  for (const char c : word) result += c == '\'' ? "'\\''" : std::string(1, c);
  return result + "'";
}

bool promises_no_svg(const std::string& name) {
  constexpr std::array<std::string_view, 12> images{".png",  ".jpg", ".jpeg", ".gif",
                                                    ".webp", ".bmp", ".tif",  ".tiff",
                                                    ".pdf",  ".ps",  ".eps",  ".svgz"};
  return formats::format_named(name) != nullptr || formats::names_gzip(name) ||
         core::is_one_of(formats::extension_of(name), images);
}

void settle_targets(Request& request) {
  TargetRequest& targets = request.targets;
  std::vector<std::string_view> given;
  if (targets.step) given.emplace_back("--step");
  if (targets.points) given.emplace_back("--points");
  if (!targets.at.empty()) given.emplace_back("--at");
  if (targets.at_file) given.emplace_back("--at-file");
  if (given.empty())
    throw formats::Error("resample needs targets: --step, --points, --at or --at-file");
  if (given.size() > 1) throw formats::Error("give only one of {}", fmt::join(given, " and "));
  if ((targets.from || targets.to) && !targets.step && !targets.points) {
    throw formats::Error("--from and --to go with --step or --points, not with {}", given.front());
  }
  if (!targets.at_file) return;
  if (*targets.at_file == "-" && request.input == "-") {
    throw formats::Error("--at-file and the input cannot both be standard input");
  }
  formats::TextSource list = formats::load_source(*targets.at_file, request.text.encoding);
  targets.at =
      formats::read_target_list(list, request.text, request.x.empty() ? "" : request.x.front());
  for (const std::string& note : list.notes) formats::note(note);
}

void settle(Request& request, const CLI::App& chosen) {
  if (request.x.size() > 2)
    throw formats::Error("--x takes one column, or a date and a time column");
  if (request.schemes.size() > 1 && request.command != Command::plot) {
    throw formats::Error("only plot takes more than one --scheme");
  }
  if (request.schemes.empty()) request.schemes.push_back(request.fit.scheme);
  request.fit.scheme = request.schemes.front();
  if (!request.slopes_from.empty() && chosen.count("--slopes") > 0) {
    throw formats::Error("give only one of --slopes and --slopes-from");
  }
  if (request.fit.values == Values::instant && chosen.count("--stamp") > 0) {
    throw formats::Error("--stamp goes with --values totals or --values means");
  }
  const formats::TextFormat& text = request.text;
  if (text.header_line && text.first_line && *text.header_line >= *text.first_line) {
    throw formats::Error("--header must lie above --lines");
  }
  if (request.output == "-") request.output.clear();
  if (request.command == Command::plot && promises_no_svg(request.output)) {
    throw formats::Error("-o {}: plot writes only SVG; give a name that ends in .svg",
                         request.output);
  }
  if (request.command == Command::fill) request.results_at = formats::ResultsAt::samples;
  if (request.command == Command::resample) {
    request.results_at = formats::ResultsAt::targets;
    settle_targets(request);
  }
}

void describe_command(CLI::App& app, std::span<const char* const> words, Request& request) {
  app.set_version_flag("--version", fmt::format("ratspline {}", version()));
  app.get_formatter()->column_width(28);
  app.require_subcommand(0, 1);
  std::string examples;
  for (const Subcommand& each : subcommands) {
    CLI::App* sub = app.add_subcommand(each.name, each.purpose);
    sub->footer(fmt::format("Examples:\n{}{}", each.examples, exit_statuses));
    sub->preparse_callback([&request, &each](std::size_t) { request.command = each.command; });
    examples += each.examples;
    // Adding flags takes most of the time that the command needs to start.
    const bool is_named = std::ranges::count(words, std::string_view(each.name)) > 0;
    if (each.command == Command::info || !is_named) continue;
    sub->add_option("FILE", request.input, "Delimited text, NetCDF, or - for standard input")
        ->required();
    for (const FlagGroup& group : flags_of(each.command, request)) {
      for (const Flag& option : group.flags) add_option(*sub, option, group.title);
    }
  }
  app.footer(fmt::format("`ratspline SUBCOMMAND --help` lists the options.\n\nExamples:\n{}{}",
                         examples, exit_statuses));
}

}  // namespace

std::optional<Request> parse_arguments(int argc, const char* const* argv) {
  Request request;
  CLI::App app("Splines that keep a series positive, monotone, convex or bounded.", "ratspline");
  describe_command(app, {argv, argv + argc}, request);
  const auto chosen = [&] { return app.get_subcommands(); };
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& shown) {
    app.exit(shown);
    return {};
  } catch (const CLI::ParseError& error) {
    throw formats::Error("{}; see `ratspline {}--help`", core::printable(error.what()),
                         chosen().empty() ? "" : chosen().front()->get_name() + " ");
  }
  if (chosen().empty()) throw formats::Error("a subcommand is needed\n\n{}", app.help());
  request.command_line = "ratspline";
  for (int i = 1; i < argc; ++i) request.command_line += ' ' + for_shell(argv[i]);
  if (request.command != Command::info) settle(request, *chosen().front());
  return request;
}

}  // namespace ratspline::cli
