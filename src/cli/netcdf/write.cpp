#include "cli/netcdf/write.hpp"

#include <algorithm>

#include "cli/netcdf/stream.hpp"
#include "core/text.hpp"
#include "formats/error.hpp"
#include "formats/netcdf/places.hpp"
#include "formats/output_file.hpp"

namespace ratspline::cli {
namespace {

using nc::Places;

/// Refuses an output that would fill the disk, before any work is done.
void check_room(const nc::Schema& schema, const std::string& name,
                const std::filesystem::path& folder) {
  constexpr double best_compression = 100;
  double size = 0;
  double least = 0;
  for (const nc::Variable& variable : schema.variables) {
    size += schema.bytes(variable);
    least += schema.bytes(variable) / (variable.filters.empty() ? 1 : best_compression);
  }
  std::error_code unknown;
  const auto space = std::filesystem::space(folder, unknown);
  if (!unknown && space.capacity > 0 && least > static_cast<double>(space.available)) {
    throw formats::Error("cannot write {}: it would hold {:.0f} MB, and its disk has {} MB free",
                         name, size / 1e6, space.available / 1'000'000);
  }
}

void write_positions(nc::File& output, std::size_t variable, const formats::Positions& targets) {
  const nc::Extents shape = output.schema().shape(output.schema().variables[variable]);
  nc::with_type(output.schema().variables[variable].type, [&]<class T>(T) {
    std::vector<T> stored;
    const auto convert = [&](const auto& list) {
      stored.reserve(list.size());
      for (const auto target : list) stored.push_back(static_cast<T>(target));
    };
    std::visit(convert, targets);
    output.write(variable, {nc::Extents(shape.size()), shape}, stored.data());
  });
}

Index count_values(const nc::Schema& schema) {
  Index count = 0;
  for (const nc::Variable& variable : schema.variables)
    count += nc::product(schema.shape(variable));
  return count;
}

/// Returns how many values were resampled or filled.
Index write_variables(const Run& run, const Plan& plan, const Places& places) {
  Index values = 0;
  for (std::size_t i = 0; i < plan.steps.size(); ++i) {
    const Step& step = plan.steps[i];
    if (step.action == Action::fit || step.action == Action::rebuild) {
      values += stream_variable(run, step, i);
      continue;
    }
    step.action == Action::copy
        ? run.output.copy(i, run.source.file, step.column.variable)
        : write_positions(run.output, i,
                          step.action == Action::bounds ? places.bounds : places.targets.x);
    const Index count = nc::product(plan.schema.shape(plan.schema.variables[i]));
    run.progress.advance(count);
    run.summary.lap("copy", count);
  }
  run.output.close();
  return values;
}

}  // namespace

int write_netcdf(const Request& request, const Source& source, Summary& summary) {
  const bool fills = request.command == Command::fill;
  const FitOptions options = fit_options(request, source);
  const Places places = fills ? Places{} : place_targets(request, source);
  const Plan plan =
      fills ? plan_fill(request, source) : plan_resample(request, source, places.targets.x);

  formats::OutputFile destination(request.output);
  const auto path = std::filesystem::absolute(destination.temporary_path());
  check_room(plan.schema, destination.name(), path.parent_path());
  summary.lap("read", 0);
  nc::File output = nc::File::create(path, destination.name(), plan.schema);
  formats::Progress progress(fills ? "filling" : "resampling", count_values(plan.schema));
  const Targets* targets = fills ? nullptr : &places.targets;
  const Run run{request, source, options, targets, path.parent_path(), output, summary, progress};
  const Index values = write_variables(run, plan, places);
  destination.commit();
  summary.lap("write", 0);
  return summary.finish(fmt::format("{} {} along {}", core::counted(values, "value"),
                                    fills ? "filled" : "written", core::quoted(source.axis.name)));
}

}  // namespace ratspline::cli
