// `fill` on series in memory.
#include <algorithm>
#include <cmath>
#include <ratspline/spline.hpp>

#include "cli/commands.hpp"
#include "core/text.hpp"
#include "formats/error.hpp"

namespace ratspline::cli {
namespace {

/// Compares the filled holes with the reference. The other values are the file's, not results.
void validate_holes(const Request& request, const Job& job, const formats::Reals& filled,
                    Summary& summary) {
  const Samples samples = job.batch.samples();
  const Spline spline = fit(samples, job.options, request.execution);
  formats::Reals results = filled;
  const MutableView out = formats::view_of(results, samples.y.layout());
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

Index count_holes(const formats::Reals& values) {
  const auto count = [](const auto& y) {
    return std::ranges::count_if(y, [](auto value) { return std::isnan(value); });
  };
  return std::visit(count, values);
}

}  // namespace

int run_fill(const Request& request, const Job& job, const WriteFilled& write, Summary& summary) {
  formats::TextOutput output(request.output);
  const Samples samples = job.batch.samples();
  formats::Reals filled = job.batch.y;
  const Report report = fill(samples, formats::view_of(filled, samples.y.layout()), job.options,
                             request.evaluate.outside, request.execution);
  summary.lap("fill", job.batch.offsets.back());
  summary.add(report, [&](const Problem& problem) { return describe(job.batch, problem); });
  if (request.validate) validate_holes(request, job, filled, summary);
  write(output, filled);
  output.commit();
  summary.lap("write", job.batch.offsets.back());
  const Index left = count_holes(filled);
  return summary.finish(fmt::format("{} filled, {} left missing",
                                    core::counted(count_holes(job.batch.y) - left, "value"), left));
}

}  // namespace ratspline::cli
