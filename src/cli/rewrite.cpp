#include "cli/rewrite.hpp"

#include <future>
#include <utility>

#include "cli/problems.hpp"
#include "core/rows.hpp"
#include "core/text.hpp"
#include "formats/error.hpp"

namespace ratspline::cli {
namespace {

using formats::Block;
using formats::Timings;

Index count_results(const Block& block) { return core::total_of(block.results.layout()); }

class StreamRunner {
 public:
  StreamRunner(const Request& request, const Operation& operation, formats::BlockStream& stream,
               Summary& summary, bool on_times)
      : request_(request),
        operation_(operation),
        stream_(stream),
        summary_(summary),
        on_times_(on_times) {}

  void run() {
    if (stream_.overlaps && request_.execution.threads != 1) return run_overlapped();
    while (Block* block = stream_.next()) {
      account(*block, compute(*block));
      write(*block);
    }
  }

 private:
  struct Outcome {
    Report report;
    std::optional<Validation> validation;
    Timings::Clock::duration computing{};
    Timings::Clock::duration validating{};
  };

  /// All reading and writing stays on this thread, as netCDF-C requires.
  void run_overlapped() {
    Block* unwritten = nullptr;
    for (Block* block = stream_.next(); block != nullptr;) {
      auto outcome = std::async(std::launch::async, [this, block] { return compute(*block); });
      if (unwritten != nullptr) write(*unwritten);
      Block* following = stream_.next();
      account(*block, outcome.get());
      unwritten = std::exchange(block, following);
    }
    if (unwritten != nullptr) write(*unwritten);
  }

  Outcome compute(Block& block) const {
    const auto start = Timings::Clock::now();
    const BlockCall call(block, stream_, on_times_);
    Outcome outcome{operation_.compute(call, request_.execution), {}};
    call.restate(outcome.report);
    if (request_.validate && !stream_.auxiliary) {
      const auto computed = Timings::Clock::now();
      outcome.validation = operation_.validate(call, request_.execution);
      outcome.validating = Timings::Clock::now() - computed;
    }
    block.encode();
    outcome.computing = Timings::Clock::now() - start - outcome.validating;
    return outcome;
  }

  void account(Block& block, const Outcome& outcome) {
    summary_.timings().lap(stream_.stage, count_results(block), outcome.computing);
    if (stream_.auxiliary) return;
    summary_.add(outcome.report, [&](Problem problem) {
      const formats::SeriesRef found = block.locate(problem.series);
      problem.series = found.series;
      return describe(found.batch, problem);
    });
    if (!outcome.validation) return;
    summary_.add(*outcome.validation, [&](Index series) {
      const formats::SeriesRef found = block.locate(series);
      return found.batch.name(found.series);
    });
    summary_.timings().lap("validate", count_results(block), outcome.validating);
  }

  void write(Block& block) {
    block.write();
    summary_.timings().lap("write", count_results(block));
  }

  const Request& request_;
  const Operation& operation_;
  formats::BlockStream& stream_;
  Summary& summary_;
  bool on_times_;
};

}  // namespace

int rewrite(const Request& request, formats::Input& input, const Operation& operation,
            Summary& summary) {
  const bool on_times = input.inspect().unit_seconds.has_value();
  const auto writer = input.write_results();
  while (formats::BlockStream* stream = writer->next_stream()) {
    StreamRunner(request, operation, *stream, summary, on_times).run();
  }
  const formats::Written written = writer->commit();
  summary.timings().lap("write", 0);
  std::string result =
      fmt::format("{} {}", core::counted(written.count, written.noun), operation.participle);
  if (written.along) result += " along " + core::quoted(*written.along);
  if (written.left_missing) result += fmt::format(", {} left missing", *written.left_missing);
  return summary.finish(result);
}

}  // namespace ratspline::cli
