#include "cli/problems.hpp"

#include <algorithm>

#include "core/text.hpp"
#include "formats/error.hpp"

namespace ratspline::cli {
namespace {

Index line_of(const formats::Batch& batch, Index series, Index sample) {
  return batch.lines[batch.x_start(series) + sample];
}

std::string place(const formats::Batch& batch, const Problem& problem) {
  if (batch.lines.empty() || problem.sample < 0) return "";
  const auto line = [&](Index sample) { return line_of(batch, problem.series, sample); };
  if (problem.other_sample < 0) return fmt::format(", line {}", line(problem.sample));
  const auto [first, second] = std::minmax({line(problem.sample), line(problem.other_sample)});
  return fmt::format(", lines {} and {}", first, second);
}

bool repeats_x(const formats::Batch& batch, const Problem& problem) {
  const Index start = batch.x_start(problem.series);
  const auto same = [&](const auto& x) {
    return x[start + problem.sample] == x[start + problem.other_sample];
  };
  return std::visit(same, batch.x);
}

}  // namespace

std::string describe(const formats::Batch& batch, const Problem& problem) {
  const auto value = [&](Index sample) { return batch.format_value(problem.series, sample); };
  std::string text = fmt::format("{}: series {}{}: {}: x = {}", batch.source,
                                 core::quoted(batch.name(problem.series)), place(batch, problem),
                                 problem.cause, batch.format(problem.x));
  if (problem.sample < 0) return text;
  text += ", value " + value(problem.sample);
  if (problem.other_sample < 0) return text;
  text += " against " + value(problem.other_sample);
  if (!batch.lines.empty()) {
    text += fmt::format(" in line {}", line_of(batch, problem.series, problem.other_sample));
  }
  if (repeats_x(batch, problem)) return text + "; see --duplicates and --by";
  const bool runs_backwards = std::string_view(problem.cause).ends_with("creasing");
  return runs_backwards ? text + "; see --repair" : text;
}

}  // namespace ratspline::cli
