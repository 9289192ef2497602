#include "core/options.hpp"

#include "core/fields.hpp"
#include "core/message.hpp"
#include "core/recipe.hpp"
#include "math/piece.hpp"

namespace ratspline::core {
namespace {

constexpr Scope with_intervals = first_stage;  ///< The samples are totals or means.
constexpr Scope with_directions{first_stage << 1};
constexpr Scope with_period{first_stage << 2};
constexpr Scope with_log_x{first_stage << 3};

constexpr Scopes everywhere = on_times | on_device | with_intervals | with_directions |
                              with_period | with_log_x | on_labels | in_chunks | within_samples;
/// Where bounds mean something.
constexpr Scopes bounded =
    on_times | on_device | with_intervals | with_period | with_log_x | in_chunks | within_samples;
/// Where a curve may run one way.
constexpr Scopes one_way =
    on_times | on_device | with_directions | with_log_x | in_chunks | within_samples;
/// Wherever the curve goes through numbers at their x.
constexpr Scopes instant_numbers = one_way | with_period;

constexpr std::string_view curve_group = "Curve";
constexpr std::string_view hole_group = "Holes and repeats";
constexpr std::string_view noise_group = "Noise";
constexpr std::string_view meaning_group = "What the values are";

constexpr Option::Reason no_bounds{with_directions, "values that wrap have no bounds"};
constexpr Option::Reason no_lines{with_intervals, "use min or max"};
constexpr Option::Reason bent_lines{with_log_x, "a line in x is none in its logarithm"};

/// This stops compiling when a public struct gains a field, which then needs its row below.
[[maybe_unused]] void count_fields(const Choices& choices) {
  [[maybe_unused]] const auto& [scheme, constraints, slopes, continuity, parameters, x_unit,
                                max_gap, duplicates, repair, smooth, values, stamp, circular,
                                period, log_x] = choices.fit;
  [[maybe_unused]] const auto& [shape, min, max, above, below] = choices.fit.constraints;
  [[maybe_unused]] const auto& [derivative, outside] = choices.evaluate;
}

Option scheme_option() {
  std::vector<std::pair<std::string_view, std::string_view>> names;
  std::vector<Option::WordScopes> also;
  for (const math::About& about : abouts()) {
    names.emplace_back(about.name, about.name);
    if (about.has_totals) also.push_back({about.name, with_intervals});
    if (about.picks_samples) also.push_back({about.name, on_labels});
  }
  return {.name = "scheme",
          .kind = Kind::word,
          .group = curve_group,
          .placeholder = "S",
          .help = "{}",
          .field = field(RS_MEMBER(fit.scheme), names),
          .allowed = instant_numbers,
          .also = also,
          .reasons = {{with_intervals, "only cubic has them"}}};
}

/// The names of all schemes' parameters, each once.
std::string_view parameter_help() {
  static const std::string help = [] {
    std::vector<std::string_view> names;
    std::string text;
    const auto add = [&](const char* name) {
      if (name == nullptr || std::ranges::count(names, name) > 0) return;
      text += message(names.empty() ? "" : ", ", name);
      names.emplace_back(name);
    };
    for (const math::About& about : abouts()) {
      for (const math::About::Parameter& parameter : about.parameters) add(parameter.name);
      add(about.word.name);
    }
    return text + ": one value, or one per interval";
  }();
  return help;
}

Field smooth_field() {
  const auto set = [](Choices& choices, const Value& value) {
    const double* const span = std::get_if<double>(&value);
    choices.fit.smooth = Smoothing{span != nullptr ? std::optional(*span) : std::nullopt};
  };
  return {set, [](const Choices& choices) { return choices.fit.smooth ? 1U : 0U; }, {"auto"}};
}

std::vector<Option> make_table() {
  return {
      {.name = "derivative",
       .kind = Kind::count,
       .use = Use::resample,
       .group = target_group,
       .placeholder = "N",
       .help = "The Nth derivative, per second on a time axis",
       .field = field(RS_MEMBER(evaluate.derivative)),
       .most = math::max_derivative,
       .allowed = on_times | on_device | with_directions | with_period | with_log_x | in_chunks,
       .reasons = {{with_intervals, "a result stands for an interval, not for a point"}}},

      {.name = "shape",
       .kind = Kind::words,
       .group = shape_group,
       .placeholder = "S",
       .help = "Any of {}",
       .field = field(RS_MEMBER(fit.constraints.shape), shape_words),
       .also = {{"positive", bounded},
                {"monotone", everywhere},
                {"increasing", one_way},
                {"decreasing", one_way},
                {"convex", on_times | on_device | with_directions | in_chunks},
                {"concave", on_times | on_device | with_directions | in_chunks},
                {"none", everywhere}},
       .reasons = {{with_intervals,
                    "their shapes are monotone (each interval keeps its sign), positive and none"},
                   {with_period, "only a constant repeats and has that shape"},
                   {with_log_x, "the curve would have it in the logarithm, but not in x"},
                   no_bounds}},
      {.name = "min",
       .kind = Kind::number,
       .group = shape_group,
       .placeholder = "V",
       .help = "Never below this",
       .field = field(RS_MEMBER(fit.constraints.min)),
       .allowed = bounded,
       .reasons = {no_bounds}},
      {.name = "max",
       .kind = Kind::number,
       .group = shape_group,
       .placeholder = "V",
       .help = "Never above this",
       .field = field(RS_MEMBER(fit.constraints.max)),
       .allowed = bounded,
       .reasons = {no_bounds}},
      {.name = "above",
       .kind = Kind::line,
       .group = shape_group,
       .placeholder = "M,C",
       .help = "Above the line M*x + C; times count as seconds",
       .field = field(RS_MEMBER(fit.constraints.above)),
       .allowed = on_times | on_device | with_period | in_chunks,
       .reasons = {no_bounds, no_lines, bent_lines}},
      {.name = "below",
       .kind = Kind::line,
       .group = shape_group,
       .placeholder = "M,C",
       .help = "Below the line M*x + C",
       .field = field(RS_MEMBER(fit.constraints.below)),
       .allowed = on_times | on_device | with_period | in_chunks,
       .reasons = {no_bounds, no_lines, bent_lines}},

      scheme_option(),
      {.name = "slopes",
       .kind = Kind::word,
       .group = curve_group,
       .placeholder = "S",
       .help = "{}, which picks per series",
       .field = field(RS_MEMBER(fit.slopes), slope_words),
       .allowed = instant_numbers & ~on_device,
       .also = {{"geometric", on_device | with_intervals},
                {"harmonic", on_device | with_intervals},
                {"pchip", on_device | with_intervals},
                {"spline", on_device | with_intervals},
                {"chord", on_device}},
       .reasons = {{with_intervals,
                    "their rules are arithmetic, geometric, harmonic, pchip and spline"}}},
      {.name = "slopes_from",
       .kind = Kind::samples,
       .group = curve_group,
       .placeholder = "COL",
       .help = "Slopes of your own, one for each value; per second on a time axis",
       .field = array_field(RS_MEMBER(slopes_given)),
       .allowed = instant_numbers & ~in_chunks,
       .reasons = {{with_intervals, "name a slope rule"}}},
      {.name = "continuity",
       .kind = Kind::count,
       .group = curve_group,
       .placeholder = "N",
       .help = "How many derivatives are continuous",
       .field = field(RS_MEMBER(fit.continuity)),
       .most = 9,
       .allowed = everywhere},
      {.name = "param",
       .kind = Kind::parameters,
       .group = curve_group,
       .placeholder = "NAME=V[,V]",
       .help = parameter_help(),
       .field = field(RS_MEMBER(fit.parameters)),
       .allowed = instant_numbers,
       .reasons = {{with_intervals, "the fit chooses the parameters"}}},
      {.name = "log_x",
       .kind = Kind::flag,
       .group = curve_group,
       .help = "Fits the curve in the logarithm of x, as suits pressure",
       .field = field(RS_MEMBER(fit.log_x)),
       .is_of_axis = true,
       .opens = with_log_x,
       .allowed = (one_way & ~on_times) | on_labels,
       .reasons = {{on_times, "only a real number has a logarithm"}}},

      {.name = "missing",
       .kind = Kind::numbers,
       .group = hole_group,
       .placeholder = "V",
       .help = "Other spellings of a missing value, such as -999",
       .allowed = everywhere & ~on_device},
      {.name = "max_gap",
       .kind = Kind::length,
       .group = hole_group,
       .placeholder = "S",
       .help = "Samples further apart are not joined",
       .field = field(RS_MEMBER(fit.max_gap)),
       .allowed = everywhere},
      {.name = "duplicates",
       .kind = Kind::word,
       .group = hole_group,
       .placeholder = "M",
       .help = "One x with different values: {}",
       .field = field(RS_MEMBER(fit.duplicates), duplicate_words),
       .allowed =
           on_times | with_intervals | with_directions | with_period | with_log_x | in_chunks,
       .also = {{"first", on_labels | within_samples}, {"last", on_labels | within_samples}}},

      {.name = "repair",
       .kind = Kind::flag,
       .group = noise_group,
       .help = "Moves samples that break the shape to the nearest values that have it",
       .field = field(RS_MEMBER(fit.repair)),
       .allowed = on_times | with_intervals | with_directions | with_period | with_log_x},
      {.name = "smooth",
       .kind = Kind::length,
       .group = noise_group,
       .placeholder = "S",
       .help = "Removes noise shorter than this span, then repairs; auto picks one per series",
       .field = smooth_field(),
       .allowed = on_times | with_directions | with_period,
       .reasons = {{with_intervals, "the results would not add up to the samples"},
                   {with_log_x, "a span of x has no one length in its logarithm"}}},

      {.name = "values",
       .kind = Kind::word,
       .group = meaning_group,
       .placeholder = "M",
       .help = "{}; the last two stand for intervals, and are conserved",
       .field = field(RS_MEMBER(fit.values), value_words),
       .opens = with_intervals,
       .allowed = on_times | with_intervals | with_period},
      {.name = "stamp",
       .kind = Kind::word,
       .group = meaning_group,
       .placeholder = "M",
       .help = "Where x lies in such an interval: {}",
       .field = field(RS_MEMBER(fit.stamp), stamp_words),
       .allowed = on_times | on_device | with_intervals | with_period},
      {.name = "starts",
       .kind = Kind::samples,
       .help = "Where each sample's interval starts, shaped like x. By default the stamp tells",
       .field = array_field(RS_MEMBER(starts_given)),
       .allowed = on_times | with_intervals | with_period},
      {.name = "ends",
       .kind = Kind::samples,
       .help = "Where it ends",
       .field = array_field(RS_MEMBER(ends_given)),
       .allowed = on_times | with_intervals | with_period},
      {.name = "circular",
       .kind = Kind::number,
       .group = meaning_group,
       .placeholder = "P",
       .help = "Values wrap here, as a direction does at 360",
       .field = field(RS_MEMBER(fit.circular)),
       .opens = with_directions,
       .allowed = on_times | with_directions | with_period | with_log_x,
       .reasons = {{with_intervals, "directions do not add up"}}},
      {.name = "period",
       .kind = Kind::length,
       .group = meaning_group,
       .placeholder = "P",
       .help = "The curve repeats after this much x",
       .field = field(RS_MEMBER(fit.period)),
       .opens = with_period,
       .allowed =
           on_times | with_intervals | with_directions | with_period | on_labels | within_samples},

      {.name = "outside",
       .kind = Kind::word,
       .use = Use::outside,
       .group = output_group,
       .placeholder = "M",
       .help = "Beyond the samples: {}",
       .field = field(RS_MEMBER(evaluate.outside), outside_words),
       .allowed = instant_numbers & ~within_samples,
       .also = {{"hold", on_labels | within_samples}, {"error", everywhere}},
       .reasons = {{with_intervals, "nothing is known beyond the intervals"}}},
      {.name = "validate",
       .kind = Kind::flag,
       .use = Use::check,
       .group = output_group,
       .help = "Also runs the reference, and fails past the tolerance",
       .allowed = everywhere & ~on_device},
      {.name = "errors",
       .kind = Kind::word,
       .use = Use::check,
       .help = "Whether a failed series raises a SeriesError or gives NaN: {}",
       .field = {.words = {"raise", "missing"}},
       // One bad sample makes a whole series missing, which a chunk cannot know.
       .allowed = everywhere & ~in_chunks},
      {.name = "report",
       .kind = Kind::flag,
       .use = Use::results,
       .help = "For resample and fill: returns a pair, the results and a Report",
       .allowed = everywhere & ~(on_device | in_chunks)},

      {.name = "backend",
       .kind = Kind::word,
       .use = Use::run,
       .group = running_group,
       .placeholder = "B",
       .help = "{}",
       .field = field(RS_MEMBER(execution.backend), backend_words),
       .allowed = everywhere & ~on_device,
       .also = {{"cuda", on_device}}},
      {.name = "device",
       .kind = Kind::count,
       .use = Use::run,
       .group = running_group,
       .placeholder = "N",
       .help = "Which GPU",
       .field = field(RS_MEMBER(execution.device)),
       .most = 65535,
       .allowed = everywhere},
      {.name = "threads",
       .kind = Kind::count,
       .use = Use::run,
       .group = running_group,
       .placeholder = "N",
       .help = "At most this many threads. Default: all",
       .field = field(RS_MEMBER(execution.threads)),
       .most = 65535,
       .allowed = everywhere},
      {.name = "precision",
       .kind = Kind::word,
       .group = running_group,
       .placeholder = "P",
       .help = "f64, f32. Default: the input's; text is f64",
       .field = {.words = {"f64", "f32"}},
       .allowed = everywhere},
  };
}

}  // namespace

Choices choices_of(const Samples& samples, const FitOptions& fit, const EvaluateOptions& evaluate) {
  const auto is_given = [](const View& view) { return view.layout().count() > 0; };
  return {fit,
          evaluate,
          {},
          is_given(samples.slopes),
          is_given(samples.starts),
          is_given(samples.ends)};
}

std::string Option::description() const {
  std::string list;
  for (const std::string_view word : field.words) {
    list +=
        list.empty() ? message(word, kind == Kind::word ? " (default)" : "") : message(", ", word);
  }
  std::string text(help);
  const std::size_t place = text.find("{}");
  return place == std::string::npos ? text : text.replace(place, 2, list);
}

std::span<const Option> options() {
  static const std::vector<Option> table = make_table();
  return table;
}

FitOptions options_of_axis(const FitOptions& fit) {
  Choices kept{{.x_unit = fit.x_unit}};
  for (const Option& option : options()) {
    if (option.is_of_axis && option.field.chosen({fit}) != 0) option.field.set(kept, true);
  }
  return kept.fit;
}

const Option& option_named(std::string_view name) {
  for (const Option& option : options()) {
    if (option.name == name) return option;
  }
  refuse("there is no option ", name);
}

}  // namespace ratspline::core
