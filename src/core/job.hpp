// A fit's options once they are checked, and what they make of its samples' types.
#pragma once

#include "core/options.hpp"

namespace ratspline::core {

struct Job {
  /// Throws InvalidArgument.
  Job(const Samples& samples, const FitOptions& given, const EvaluateOptions& evaluate = {});

  /// Throws InvalidArgument if the fitted curves cannot be evaluated so.
  void check(const EvaluateOptions& evaluate) const;

  /// Throws InvalidArgument if these mean nothing for the fitted curves.
  void check(const Constraints& constraints) const;

  FitOptions options;  ///< With the scheme's default shape where the caller had none.
  Type x_type;
  Type y_type;
  bool slopes_given;
  Scopes stages = 0;  ///< The scopes that the options open, each of which has a stage.
};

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

}  // namespace ratspline::core
