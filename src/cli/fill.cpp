// `fill`.
#include <cmath>
#include <ratspline/spline.hpp>
#include <vector>

#include "cli/commands.hpp"
#include "cli/rewrite.hpp"

namespace ratspline::cli {
namespace {

Report fill_block(const BlockCall& call, const Execution& execution) {
  return fill(call.samples, call.results, call.fit, call.evaluate.outside, execution);
}

/// Only the filled holes are results. The other values are the file's, which a smoothed curve does
/// not pass through, so the curve's own values stand in for them.
Validation validate_holes(const BlockCall& call, const Execution& execution) {
  const Samples& samples = call.samples;
  const Layout& rows = call.results.layout();
  const Spline spline = fit(samples, call.fit, execution);
  const auto validate = [&]<class T>(const T* y) {
    const auto* filled = static_cast<const T*>(call.results.data());
    const auto [first, last] = rows.span();
    std::vector<T> values(last);
    spline.evaluate(samples.x, {values.data(), rows}, call.evaluate, execution);
    for (Index i = first; i < last; ++i) {
      if (std::isnan(y[i])) values[i] = filled[i];
    }
    return spline.validate(samples.x, {values.data(), rows}, call.evaluate, execution);
  };
  return samples.y.type() == Type::f32 ? validate(static_cast<const float*>(samples.y.data()))
                                       : validate(static_cast<const double*>(samples.y.data()));
}

}  // namespace

int run_fill(const Request& request, formats::Input& input, Summary& summary) {
  return rewrite(request, input, {"filled", fill_block, validate_holes}, summary);
}

}  // namespace ratspline::cli
