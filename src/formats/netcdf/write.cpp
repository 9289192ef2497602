#include "formats/netcdf/write.hpp"

#include <algorithm>

#include "formats/error.hpp"
#include "formats/file_format.hpp"
#include "formats/netcdf/stream.hpp"
#include "formats/netcdf/targets.hpp"
#include "formats/output_file.hpp"

namespace ratspline::formats::netcdf {
namespace {

/// Refuses an output that would fill the disk, before any work is done.
void check_room(const Schema& schema, const std::string& name,
                const std::filesystem::path& folder) {
  constexpr double best_compression = 100;
  double size = 0;
  double least = 0;
  for (const Variable& variable : schema.variables) {
    size += schema.bytes(variable);
    least += schema.bytes(variable) / (variable.filters.empty() ? 1 : best_compression);
  }
  std::error_code unknown;
  const auto space = std::filesystem::space(folder, unknown);
  if (!unknown && space.capacity > 0 && least > static_cast<double>(space.available)) {
    throw Error("cannot write {}: it would hold {:.0f} MB, and its disk has {} MB free", name,
                size / 1e6, space.available / 1'000'000);
  }
}

void write_positions(File& output, std::size_t variable, const Positions& targets) {
  const Extents shape = output.schema().shape(output.schema().variables[variable]);
  with_type(output.schema().variables[variable].type, [&]<class T>(T) {
    std::vector<T> stored;
    const auto convert = [&](const auto& list) {
      stored.reserve(list.size());
      for (const auto target : list) stored.push_back(static_cast<T>(target));
    };
    std::visit(convert, targets);
    output.write(variable, {Extents(shape.size()), shape}, stored.data());
  });
}

Index count_values(const Schema& schema) {
  Index count = 0;
  for (const Variable& variable : schema.variables) count += product(schema.shape(variable));
  return count;
}

File create_output(const Schema& schema, OutputFile& destination) {
  const auto path = std::filesystem::absolute(destination.temporary_path());
  check_room(schema, destination.name(), path.parent_path());
  return File::create(path, destination.name(), schema);
}

class NetcdfWriter final : public ResultWriter {
 public:
  NetcdfWriter(const FileRequest& request, const Source& source, const FitOptions& fit,
               Timings& timings)
      : resamples_(request.results_at == ResultsAt::targets),
        axis_targets_(resamples_ ? targets_along_axis(request, source) : AxisTargets{}),
        plan_(resamples_ ? plan_resample(request, source, axis_targets_.targets.x)
                         : plan_fill(request, source)),
        destination_(request.output),
        output_(create_output(plan_.schema, destination_)),
        progress_(resamples_ ? "resampling" : "filling", count_values(plan_.schema)),
        context_{request,
                 source,
                 fit,
                 resamples_ ? &axis_targets_.targets : nullptr,
                 std::filesystem::absolute(destination_.temporary_path()).parent_path(),
                 output_,
                 timings,
                 progress_} {
    timings.lap("read", 0);
  }

  BlockStream* next_stream() override {
    stream_.reset();
    while (next_variable_ < plan_.steps.size() && !stream_) {
      const std::size_t variable = next_variable_++;
      const Step& step = plan_.steps[variable];
      if (step.action == Action::fit || step.action == Action::follow) {
        stream_ = stream_variable(context_, step, variable);
      } else {
        write_whole(step, variable);
      }
    }
    return stream_.get();
  }

  Written commit() override {
    output_.close();
    destination_.commit();
    return {.count = context_.new_values, .along = context_.source.axis.name};
  }

 private:
  void write_whole(const Step& step, std::size_t variable) {
    if (step.action == Action::copy) {
      output_.copy(variable, context_.source.file, step.column.variable);
    } else {
      write_positions(
          output_, variable,
          step.action == Action::bounds ? axis_targets_.bounds : axis_targets_.targets.x);
    }
    const Index count = product(plan_.schema.shape(plan_.schema.variables[variable]));
    progress_.advance(count);
    context_.timings.lap("copy", count);
  }

  bool resamples_;
  AxisTargets axis_targets_;
  OutputPlan plan_;
  OutputFile destination_;
  File output_;
  Progress progress_;
  StreamContext context_;
  std::size_t next_variable_ = 0;
  std::unique_ptr<BlockStream> stream_;
};

}  // namespace

std::unique_ptr<ResultWriter> write_netcdf(const FileRequest& request, const Source& source,
                                           const FitOptions& fit, Timings& timings) {
  if (names_gzip(request.output)) {
    throw Error("-o {}: only text is written with gzip; end the name in .nc or .csv.gz",
                request.output);
  }
  return std::make_unique<NetcdfWriter>(request, source, fit, timings);
}

}  // namespace ratspline::formats::netcdf
