// What a Spline holds.
#pragma once

#include <memory>
#include <ratspline/spline.hpp>
#include <variant>

#include "api/recipe.hpp"

namespace ratspline::api {
class Layer;
}

namespace ratspline::detail {

template <class X, class T>
struct Model {
  Model(const FitOptions& options, const Samples& samples) : recipe(options, samples) {}

  api::OwnedRecipe<T> recipe;
  cpu::FittedBatch<X, T> batch;
};

struct Fitted {
  template <class X, class T>
  Fitted(std::in_place_type_t<Model<X, T>> type, const FitOptions& options, const Samples& samples)
      : x_type(samples.x.type()), y_type(samples.y.type()), model(type, options, samples) {}

  Type x_type;  ///< The caller's. The model holds f32 x as double.
  Type y_type;
  Report report;
  /// For totals, means, directions and periods. It holds the curves, and the model is empty.
  std::shared_ptr<const api::Layer> layer;
  std::variant<Model<double, double>, Model<double, float>, Model<std::int64_t, double>,
               Model<std::int64_t, float>>
      model;
};

struct Access {
  static Spline make(std::shared_ptr<const Fitted> fitted) { return Spline(std::move(fitted)); }
  static const Fitted& of(const Spline& spline) { return *spline.fitted_; }
};

}  // namespace ratspline::detail
