// `resample`.
#include <ratspline/spline.hpp>

#include "cli/commands.hpp"
#include "cli/rewrite.hpp"

namespace ratspline::cli {
namespace {

Report resample_block(const BlockCall& call, const Execution& execution) {
  return resample(call.samples, *call.targets, call.results, call.fit, call.evaluate, execution);
}

Validation validate_targets(const BlockCall& call, const Execution& execution) {
  const MutableView& results = call.results;
  return fit(call.samples, call.fit, execution)
      .validate(*call.targets, {results.data(), results.type(), results.layout()}, call.evaluate,
                execution);
}

}  // namespace

int run_resample(const Request& request, formats::Input& input, Summary& summary) {
  return rewrite(request, input, {"written", resample_block, validate_targets}, summary);
}

}  // namespace ratspline::cli
