// A fitted batch with its recipe, as the back ends evaluate it.
#pragma once

#include <variant>

#include "core/job.hpp"
#include "cpu/cpu.hpp"

namespace ratspline::cpu {

template <class X, class T>
struct Model {
  /// Has no series yet. Throws InvalidArgument.
  Model(const core::Job& job, Type knot_type)
      : recipe(job.options, job.x_type, job.slopes_given), x_type(knot_type) {}

  core::OwnedRecipe<T> recipe;
  FittedBatch<X, T> batch;
  Type x_type;  ///< Of the array that the knots came from. The batch holds f32 as double.
};

using AnyModel = std::variant<Model<double, double>, Model<double, float>,
                              Model<std::int64_t, double>, Model<std::int64_t, float>>;

}  // namespace ratspline::cpu
