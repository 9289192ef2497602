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
void check_options(const Execution& execution);

inline View readable(const MutableView& view) { return {view.data(), view.type(), view.layout()}; }

/// Calls `visitor.operator()<X, T>()` with the types that the host works in.
template <class Visitor>
decltype(auto) with_types(Type x, Type y, Visitor&& visitor) {
  if (x == Type::i64) {
    if (y == Type::f32) return visitor.template operator()<std::int64_t, float>();
    return visitor.template operator()<std::int64_t, double>();
  }
  if (y == Type::f32) return visitor.template operator()<double, float>();
  return visitor.template operator()<double, double>();
}

}  // namespace ratspline::api
