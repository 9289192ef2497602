#include <tbb/global_control.h>

#include <ratspline/system.hpp>

#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "core/scopes.hpp"
#include "formats/error.hpp"
#include "formats/output_file.hpp"

namespace ratspline::cli {
namespace {

int run_info() {
  const SystemInfo info = system_info();
  std::string text = fmt::format("ratspline {}\nvector instructions: {}\nthreads: {}\n", version(),
                                 info.vector_instructions, info.threads);
  text += fmt::format("back ends: cpu, reference{}\n", info.gpus.empty() ? "" : ", cuda");
  if (info.gpus.empty()) text += fmt::format("cuda is unavailable: {}\n", info.cuda_unavailable);
  for (std::size_t i = 0; i < info.gpus.size(); ++i) {
    const Gpu& gpu = info.gpus[i];
    text += fmt::format("GPU {}: {}, compute capability {}.{}, {} MiB\n", i, gpu.name, gpu.major,
                        gpu.minor, gpu.memory_bytes >> 20);
  }
  formats::OutputFile output("");
  output.write(text);
  output.commit();
  return 0;
}

int run(const Request& request) {
  if (request.command == Command::info) return run_info();
  std::optional<tbb::global_control> threads;
  if (request.execution.threads > 0) {
    threads.emplace(tbb::global_control::max_allowed_parallelism, request.execution.threads);
  }
  Summary summary(request);
  const auto input = formats::open_input(request, summary.timings());
  const formats::Overview overview = input->inspect();
  // NetCDF keeps its times as plain numbers, so the library cannot tell.
  if (overview.calendar) core::check_scopes(core::on_times, formats::choices_of(request));
  if (overview.unit_seconds) summary.show_spans_as_durations();
  switch (request.command) {
    case Command::resample:
      return run_resample(request, *input, summary);
    case Command::fill:
      return run_fill(request, *input, summary);
    case Command::plot:
      return run_plot(request, *input, summary);
    default:
      return report_on_curves(request, *input, summary);
  }
}

}  // namespace
}  // namespace ratspline::cli

int main(int argc, char** argv) {
  try {
    const auto request = ratspline::cli::parse_arguments(argc, argv);
    return request ? ratspline::cli::run(*request) : 0;
  } catch (const std::bad_alloc&) {
    ratspline::formats::note("error: out of memory");
  } catch (const std::exception& error) {
    ratspline::formats::note(std::string("error: ") + error.what());
  }
  return 2;
}
