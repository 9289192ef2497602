// What follows from a call's options, for those who must plan around it.
#pragma once

#include "core/options.hpp"

namespace ratspline::core {

struct Traits {
  Values values = Values::instant;
  /// How many valid samples on each side of a target decide its result; 0 if any sample may.
  int neighbours = 0;
  /// Whether the curve's knots are the caller's samples as they are, so that they can be read back.
  bool keeps_samples = false;
  /// Whether each result lies between two samples, and still keeps all that was asked for when it
  /// is rounded to a step of their packing.
  bool stays_between_samples = false;
  /// Whether each result is a copy of one sample, or missing.
  bool picks_samples = false;
  /// Whether slopes shape the pieces, which are otherwise lines or steps.
  bool uses_slopes = false;
  /// Whether a sample takes only some nanoseconds.
  bool is_quick = false;
};

/// Throws InvalidArgument for options that no fit takes. Lengths along x count by being set.
[[nodiscard]] Traits traits_of(const Choices& choices);

[[nodiscard]] inline Traits traits_of(const FitOptions& fit, const EvaluateOptions& evaluate = {}) {
  return traits_of(Choices{fit, evaluate});
}

}  // namespace ratspline::core
