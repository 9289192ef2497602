// What a Spline holds.
#pragma once

#include <algorithm>
#include <memory>
#include <ratspline/spline.hpp>
#include <variant>

#include "core/message.hpp"
#include "core/recipe.hpp"
#include "cpu/cpu.hpp"

namespace ratspline::api {
class Layer;

/// Refuses a parameter's list that has not one value for each interval of every series.
template <class T>
void check_lists(const core::OwnedRecipe<T>& recipe, const Samples& samples) {
  const auto& sizes = recipe.list_sizes;
  if (*std::max_element(std::begin(sizes), std::end(sizes)) < 0) return;
  std::vector<Index> knots(samples.y.layout().count());
  if (samples.x.type() == Type::i64) {
    cpu::count_knots<std::int64_t>(samples, recipe, knots);
  } else {
    cpu::count_knots<double>(samples, recipe, knots);
  }
  for (int k = 0; k < math::max_parameters; ++k) {
    for (std::size_t series = 0; sizes[k] >= 0 && series < knots.size(); ++series) {
      if (knots[series] == 0 || knots[series] - 1 == sizes[k]) continue;
      core::refuse("parameter ", core::abouts()[recipe.scheme].parameters[k].name, " has ",
                   sizes[k], " values, but series ", series, " has ", knots[series] - 1,
                   " intervals; give one value, or one for each interval");
    }
  }
}
}  // namespace ratspline::api

namespace ratspline::detail {

template <class X, class T>
struct Model {
  Model(const FitOptions& options, const Samples& samples)
      : recipe(options, samples.x.type(), samples.slopes.layout().count() > 0) {
    api::check_lists(recipe, samples);
  }

  core::OwnedRecipe<T> recipe;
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
