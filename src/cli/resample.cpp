// `resample`.
#include <ratspline/spline.hpp>

#include "cli/commands.hpp"
#include "cli/rewrite.hpp"

namespace ratspline::cli {
namespace {

Report resample_block(const formats::Block& block, const formats::BlockStream& stream,
                      const Execution& execution) {
  return resample(block.samples, *block.targets, block.results, stream.fit, stream.evaluate,
                  execution);
}

Validation validate_targets(const formats::Block& block, const formats::BlockStream& stream,
                            const Execution& execution) {
  const MutableView& results = block.results;
  return fit(block.samples, stream.fit, execution)
      .validate(*block.targets, {results.data(), results.type(), results.layout()}, stream.evaluate,
                execution);
}

}  // namespace

int run_resample(const Request& request, formats::Input& input, Summary& summary) {
  return rewrite(request, input, {"written", resample_block, validate_targets}, summary);
}

}  // namespace ratspline::cli
