// The subcommands on a text file.
#include <cmath>
#include <ratspline/spline.hpp>

#include "cli/commands.hpp"
#include "io/text/output.hpp"
#include "io/text/refill.hpp"

namespace ratspline::cli {
namespace {

FitOptions fit_options(const Request& request, const io::Batch& batch) {
  FitOptions options = request.fit;
  if (batch.time) options.x_unit = 1 / static_cast<double>(batch.time->ticks_per_second);
  if (request.max_gap) {
    // The same product as the library forms, so that a gap of exactly this length is joined.
    const auto scaled = [&](auto span) { return static_cast<double>(span) * options.x_unit; };
    options.max_gap = std::visit(scaled, read_span(*request.max_gap, "--max-gap", batch));
  }
  return options;
}

MutableView view_of(io::Values& values, const Samples& like) {
  return std::visit([&](auto& y) { return MutableView(y.data(), like.y.layout()); }, values);
}

/// Compares the filled holes with the reference. The other values are the file's, not results.
void validate_holes(const Request& request, const Job& job, const io::Values& filled,
                    Summary& summary) {
  const Samples samples = job.batch.samples();
  const Spline spline = fit(samples, job.options, request.execution);
  io::Values results = filled;
  const MutableView out = view_of(results, samples);
  spline.evaluate(samples.x, out, request.evaluate, request.execution);
  const auto take_holes = [&]<class Numbers>(Numbers& numbers) {
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      if (std::isnan(std::get<Numbers>(job.batch.y)[i])) numbers[i] = std::get<Numbers>(filled)[i];
    }
  };
  std::visit(take_holes, results);
  summary.add(spline.validate(samples.x, View(out.data(), out.type(), out.layout()),
                              request.evaluate, request.execution),
              [&](Index series) { return job.batch.name(series); });
  summary.lap("validate", job.batch.offsets.back());
}

int run_fill(const Request& request, const Job& job, const io::Source& source,
             const io::Origin& origin, Summary& summary) {
  io::TextOutput output(request.output);
  const Samples samples = job.batch.samples();
  io::Values filled = job.batch.y;
  const Report report = fill(samples, view_of(filled, samples), job.options,
                             request.evaluate.outside, request.execution);
  summary.lap("fill", job.batch.offsets.back());
  summary.add(report, [&](const Problem& problem) { return describe(job.batch, problem); });
  if (request.validate) validate_holes(request, job, filled, summary);
  const io::Refilled result = io::refill(source, origin, job.batch, filled);
  output.write(result.bytes);
  output.commit();
  summary.lap("write", job.batch.offsets.back());
  return summary.finish(
      fmt::format("{} filled, {} left missing", io::counted(result.filled, "value"), result.left));
}

/// Shows the guesses also when reading fails: one of them may be the cause.
io::TextBatch read(const Request& request, io::Source& source) {
  const io::Wanted wanted{request.x,
                          request.y,
                          request.by,
                          request.slopes_from,
                          mentions_time(request),
                          mentioned_times(request),
                          request.precision.value_or(Type::f64)};
  const auto show_notes = [&] {
    std::for_each(source.notes.begin(), source.notes.end(), io::note);
  };
  try {
    io::TextBatch result = io::read_text(source, request.text, wanted);
    show_notes();
    return result;
  } catch (const io::Error&) {
    show_notes();
    throw;
  }
}

}  // namespace

int run_text(const Request& request, Summary& summary) {
  io::Source source = io::load_source(request.input, request.text.encoding);
  if (request.dim || !request.select.empty()) {
    throw io::Error("{} is for NetCDF, and {} is text", request.dim ? "--dim" : "--select",
                    source.name);
  }
  if (request.output.ends_with(".nc")) {
    throw io::Error("-o {}: {} is text, and only NetCDF can be written as NetCDF", request.output,
                    source.name);
  }
  auto [batch, origin] = read(request, source);
  FitOptions options = fit_options(request, batch);
  const Job job{std::move(batch), std::move(options)};
  summary.lap("read", job.batch.offsets.back());
  if (request.command == Command::fill) return run_fill(request, job, source, origin, summary);
  if (request.command != Command::resample) return run_on_curves(request, job, summary);
  return run_resample(request, job, plan_targets(request, job.batch), summary);
}

}  // namespace ratspline::cli
