// fit, resample and fill: they check their arguments, resolve the job and run its stages.
#include <cmath>

#include "api/arguments.hpp"
#include "api/fitted.hpp"
#include "core/message.hpp"
#include "core/rows.hpp"
#include "core/words.hpp"

namespace ratspline {
namespace {

template <class T>
void copy_samples(const View& y, const MutableView& out, const core::Threads& threads) {
  threads.for_series(y.layout().count(), core::total_of(y.layout()), [&](Index begin, Index end) {
    for (Index series = begin; series < end; ++series) {
      const core::Row<T> from(y, series);
      const core::OutputRow<T> to(out, series);
      for (Index i = 0; i < from.size(); ++i) {
        if (!std::isnan(from[i])) to[i] = from[i];
      }
    }
  });
}

}  // namespace

Spline fit(const Samples& samples, const FitOptions& options, const Execution& execution) {
  api::check_samples(samples);
  api::check_options(execution);
  return detail::Access::make(std::make_shared<detail::Fitted>(samples, options, execution));
}

Report resample(const Samples& samples, const View& targets, const MutableView& out,
                const FitOptions& fit_options, const EvaluateOptions& evaluate_options,
                const Execution& execution) {
  api::check_samples(samples);
  api::check_targets(targets, api::readable(out), "out", samples.y.layout().count(),
                     samples.x.type(), samples.y.type(), fit_options.values);
  api::check_apart(
      out, {&samples.x, &samples.y, &samples.slopes, &samples.starts, &samples.ends, &targets});
  api::check_options(evaluate_options);
  api::check_options(execution);
  const core::Job job(samples, fit_options, evaluate_options);
  return stages::resample(job, samples, {targets, out, evaluate_options}, execution);
}

Report fill(const Samples& samples, const MutableView& out, const FitOptions& options,
            Outside outside, const Execution& execution) {
  if (options.values != Values::instant) {
    core::refuse("values ", core::word_for(options.values, core::value_words),
                 " cannot go with fill: nothing is known of a missing interval");
  }
  Report report = resample(samples, samples.x, out, options, {.outside = outside}, execution);
  const auto copy = samples.y.type() == Type::f32 ? copy_samples<float> : copy_samples<double>;
  copy(samples.y, out, core::Threads(execution));
  return report;
}

}  // namespace ratspline
