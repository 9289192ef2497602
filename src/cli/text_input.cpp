// The subcommands on a text file.
#include <algorithm>

#include "cli/commands.hpp"
#include "cli/file_format.hpp"
#include "cli/plot/command.hpp"
#include "formats/text/refill.hpp"

namespace ratspline::cli {
namespace {

FitOptions fit_options(const Request& request, const formats::Batch& batch) {
  FitOptions options = request.fit;
  if (batch.time) options.x_unit = 1 / static_cast<double>(batch.time->ticks_per_second);
  // The same product as the library forms, so that a gap of exactly this length is joined.
  const auto length = [&](const std::string& text, std::string_view option) {
    const auto scaled = [&](auto span) { return static_cast<double>(span) * options.x_unit; };
    return std::visit(scaled, read_span(text, option, batch));
  };
  if (request.max_gap) options.max_gap = length(*request.max_gap, "--max-gap");
  if (request.span) options.smooth = {length(*request.span, "--smooth")};
  if (request.period) options.period = length(*request.period, "--period");
  return options;
}

/// Shows the guesses also when reading fails: one of them may be the cause.
formats::TextBatch read(const Request& request, formats::TextSource& source) {
  const formats::Wanted wanted{request.x,
                               request.y,
                               request.by,
                               request.slopes_from,
                               mentions_time(request),
                               mentioned_times(request),
                               request.precision.value_or(Type::f64),
                               prefers_times(request)};
  const auto show_notes = [&] {
    std::for_each(source.notes.begin(), source.notes.end(), formats::note);
  };
  try {
    formats::TextBatch result = formats::read_text(source, request.text, wanted);
    show_notes();
    return result;
  } catch (const formats::Error&) {
    show_notes();
    throw;
  }
}

}  // namespace

int run_text(const Request& request, Summary& summary) {
  formats::TextSource source = formats::load_source(request.input, request.text.encoding);
  if (request.dim || !request.select.empty()) {
    throw formats::Error("{} is for NetCDF, and {} is text", request.dim ? "--dim" : "--select",
                         source.name);
  }
  if (named_format(request.output) == FileFormat::netcdf) {
    throw formats::Error("-o {}: {} is text, and only NetCDF can be written as NetCDF",
                         request.output, source.name);
  }
  formats::TextBatch table = read(request, source);
  FitOptions options = fit_options(request, table.batch);
  const Job job{std::move(table.batch), std::move(options)};
  summary.lap("read", job.batch.offsets.back());
  if (job.batch.time) summary.show_spans_as_durations();
  const auto refill = [&](formats::TextOutput& output, const formats::Reals& filled) {
    output.write(formats::refill(source, table.origin, job.batch, filled));
  };
  if (request.command == Command::fill) return run_fill(request, job, refill, summary);
  if (request.command == Command::plot) return run_plot(request, job, summary);
  if (request.command != Command::resample) return report_on_curves(request, job, summary);
  const GroupTargets targets(job.batch, job.options, plan_targets(request, job.batch));
  return run_resample(request, job, targets, summary);
}

}  // namespace ratspline::cli
