// `fill`.
#include <cmath>
#include <ratspline/spline.hpp>
#include <vector>

#include "cli/commands.hpp"
#include "cli/rewrite.hpp"

namespace ratspline::cli {
namespace {

Report fill_block(const formats::Block& block, const formats::BlockStream& stream,
                  const Execution& execution) {
  return fill(block.samples, block.results, stream.fit, stream.evaluate.outside, execution);
}

/// Only the filled holes are results. The other values are the file's, which a smoothed curve does
/// not pass through, so the curve's own values stand in for them.
Validation validate_holes(const formats::Block& block, const formats::BlockStream& stream,
                          const Execution& execution) {
  const Samples& samples = block.samples;
  const Layout& rows = block.results.layout();
  const Spline spline = fit(samples, stream.fit, execution);
  const auto validate = [&]<class T>(const T* y) {
    const auto* filled = static_cast<const T*>(block.results.data());
    const auto [first, last] = rows.span();
    std::vector<T> values(last);
    spline.evaluate(samples.x, {values.data(), rows}, stream.evaluate, execution);
    for (Index i = first; i < last; ++i) {
      if (std::isnan(y[i])) values[i] = filled[i];
    }
    return spline.validate(samples.x, {values.data(), rows}, stream.evaluate, execution);
  };
  return samples.y.type() == Type::f32 ? validate(static_cast<const float*>(samples.y.data()))
                                       : validate(static_cast<const double*>(samples.y.data()));
}

}  // namespace

int run_fill(const Request& request, formats::Input& input, Summary& summary) {
  return rewrite(request, input, {"filled", fill_block, validate_holes}, summary);
}

}  // namespace ratspline::cli
