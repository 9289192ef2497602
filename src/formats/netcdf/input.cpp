#include "formats/netcdf/input.hpp"

#include <array>
#include <filesystem>

#include "formats/error.hpp"
#include "formats/netcdf/batches.hpp"
#include "formats/netcdf/probe.hpp"
#include "formats/netcdf/targets.hpp"
#include "formats/netcdf/write.hpp"
#include "formats/text/table_writer.hpp"

namespace ratspline::formats::netcdf {
namespace {

std::vector<double> as_doubles(const Positions& positions) {
  return std::visit([](const auto& list) { return std::vector<double>(list.begin(), list.end()); },
                    positions);
}

class NetcdfInput final : public Input {
 public:
  NetcdfInput(const FileRequest& request, Timings& timings)
      : request_(request),
        timings_(timings),
        source_(open_source(request)),
        fit_(fit_options(request, source_)),
        batches_(request, source_) {}

  [[nodiscard]] Overview inspect() const override {
    const Axis& axis = source_.axis;
    Overview overview{count_series(source_), fit_, axis.name, axis.time ? "" : axis.units,
                      axis.seconds};
    if (axis.time) {
      overview.calendar = axis.time->calendar();
      overview.origin_seconds = axis.time->epoch_seconds();
    }
    return overview;
  }

  [[nodiscard]] Limits limits() const override {
    const TargetRequest& typed = request_.targets;
    Limits limits;
    if (typed.from) limits.from = read_coordinate(request_, source_, "--from", *typed.from);
    if (typed.to) limits.to = read_coordinate(request_, source_, "--to", *typed.to);
    return limits;
  }

  const Batch* scan() override {
    batch_ = {};  // So that two batches are never in memory together.
    std::optional<Batch> next = batches_.next();
    return next ? &hold(std::move(*next)) : nullptr;
  }

  const Batch& head(Index count) override { return hold(read_first(request_, source_, count)); }

  std::unique_ptr<ResultWriter> write_results() override {
    if (!wants_text(request_.output)) return write_netcdf(request_, source_, fit_, timings_);
    if (request_.results_at == ResultsAt::samples) {
      return write_at_samples(request_, hold(read_table(request_, source_)), fit_);
    }
    const Targets targets = targets_along_axis(request_, source_).targets;
    return write_at_targets(request_, hold(read_table(request_, source_)), fit_,
                            GroupTargets({as_doubles(targets.x), as_doubles(targets.evaluated)}),
                            timings_);
  }

 private:
  const Batch& hold(Batch batch) {
    batch_ = std::move(batch);
    timings_.lap("read", batch_.offsets.back());
    return batch_;
  }

  const FileRequest& request_;
  Timings& timings_;
  Source source_;
  FitOptions fit_;
  BatchScanner batches_;
  Batch batch_;
};

/// A pipe is left to the text reader, as a look at its first bytes would take them away.
bool claims(const std::string& path) {
  std::error_code unreadable;
  return path != "-" && std::filesystem::is_regular_file(path, unreadable) && is_netcdf(path);
}

constexpr std::array<std::string_view, 4> extensions{".nc", ".nc4", ".cdf", ".netcdf"};

}  // namespace

const FileFormat netcdf_format{
    "NetCDF", extensions, claims,
    [](const FileRequest& request, Timings& timings) -> std::unique_ptr<Input> {
      return std::make_unique<NetcdfInput>(request, timings);
    }};

}  // namespace ratspline::formats::netcdf
