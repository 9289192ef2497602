// Checks that views fit together. Each function throws InvalidArgument.
#pragma once

#include <initializer_list>
#include <ratspline/options.hpp>
#include <ratspline/views.hpp>

namespace ratspline::api {

void check_samples(const Samples& samples);

/// `results`, called `name`, hold a value of type `y_type` for each of `count` series and target.
/// For totals and means, a row of targets may list edges, and so be one longer.
void check_targets(const View& targets, const View& results, const char* name, Index count,
                   Type x_type, Type y_type, Values values = Values::instant);

/// Refuses an output whose span of memory meets that of an input.
void check_apart(const MutableView& out, std::initializer_list<const View*> inputs);

void check_options(const EvaluateOptions& options);
/// A GPU that is asked for but missing is an error, also for a call that would not use it.
void check_options(const Execution& execution);

inline View readable(const MutableView& view) { return {view.data(), view.type(), view.layout()}; }

}  // namespace ratspline::api
