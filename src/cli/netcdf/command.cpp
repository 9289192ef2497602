#include "cli/netcdf/command.hpp"

#include "cli/commands.hpp"
#include "cli/file_format.hpp"
#include "cli/netcdf/write.hpp"
#include "cli/plot/command.hpp"
#include "formats/error.hpp"
#include "formats/netcdf/batches.hpp"
#include "formats/netcdf/places.hpp"
#include "formats/netcdf/probe.hpp"
#include "formats/text/writer.hpp"

namespace ratspline::cli {
namespace {

bool wants_text(const std::string& output) {
  return output.empty() || output == "/dev/stdout" || named_format(output) == FileFormat::text;
}

std::vector<double> as_doubles(const formats::Positions& positions) {
  return std::visit([](const auto& list) { return std::vector<double>(list.begin(), list.end()); },
                    positions);
}

int resample_to_text(const Request& request, const Source& source, Summary& summary) {
  const Targets targets = place_targets(request, source).targets;
  const Job job{read_table(request, source), fit_options(request, source)};
  summary.lap("read", job.batch.offsets.back());
  return run_resample(
      request, job, GroupTargets({as_doubles(targets.x), as_doubles(targets.evaluated)}), summary);
}

int fill_to_text(const Request& request, const Source& source, Summary& summary) {
  const Job job{read_table(request, source), fit_options(request, source)};
  summary.lap("read", job.batch.offsets.back());
  const auto write = [&](formats::TextOutput& output, const formats::Reals& filled) {
    formats::Batch table = job.batch;
    table.y = filled;
    formats::Progress progress("writing", table.offsets.back() / table.columns());
    formats::write_header(output, table);
    formats::write_rows(output, table, 0, progress);
  };
  return run_fill(request, job, write, summary);
}

int plot(const Request& request, const Source& source, Summary& summary) {
  const nc::Axis& axis = source.axis;
  const Job job{read_first(request, source, request.panels), fit_options(request, source)};
  PlotSetting setting{.x_label = axis.name, .series = count_series(source)};
  if (axis.time) {
    setting.clock = {axis.time->calendar(), axis.time->epoch_seconds(), axis.time->seconds()};
  } else if (!axis.units.empty()) {
    setting.x_label += " (" + axis.units + ")";
  }
  if (request.targets.from) setting.from = place(request, source, "--from", *request.targets.from);
  if (request.targets.to) setting.to = place(request, source, "--to", *request.targets.to);
  summary.lap("read", job.batch.offsets.back());
  return run_plot(request, job, setting, summary);
}

int report(const Request& request, const Source& source, Summary& summary) {
  const FitOptions options = fit_options(request, source);
  nc::Batches batches(request, source);
  const auto next = [&]() -> std::optional<Job> {
    auto batch = batches.next();
    if (!batch) return std::nullopt;
    summary.lap("read", batch->offsets.back());
    return Job{std::move(*batch), options};
  };
  return report_on_curves(request, next, summary);
}

}  // namespace

bool is_netcdf(const std::string& path) { return nc::is_netcdf(path); }

int run_netcdf(const Request& request, Summary& summary) {
  const Source source = nc::open_source(request);
  if (source.axis.seconds) summary.show_spans_as_durations();
  if (request.command == Command::plot) return plot(request, source, summary);
  if (request.command == Command::fit || request.command == Command::verify)
    return report(request, source, summary);
  if (!wants_text(request.output)) {
    if (names_gzip(request.output)) {
      throw formats::Error("-o {}: only text is written with gzip; end the name in .nc or .csv.gz",
                           request.output);
    }
    return write_netcdf(request, source, summary);
  }
  return request.command == Command::fill ? fill_to_text(request, source, summary)
                                          : resample_to_text(request, source, summary);
}

}  // namespace ratspline::cli
