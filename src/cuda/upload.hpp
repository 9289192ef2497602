// Copies fitted series to the GPU.
#pragma once

#include <span>
#include <vector>

#include "core/recipe.hpp"
#include "cpu/cpu.hpp"
#include "cuda/chunks.hpp"
#include "kernels/kernels.hpp"
#include "math/schemes.hpp"

namespace ratspline::cuda {

/// The arrays that a scheme stores, for `knots` knots.
template <class T>
math::Fields<T> take_fields(Arena& arena, std::size_t scheme, Index knots) {
  return math::with_scheme(scheme, [&]<class Scheme>(Scheme) {
    const auto array = [&](bool has) { return has ? arena.take<T>(knots) : nullptr; };
    return math::Fields<T>{array(true),
                           array(true),
                           array(Scheme::has_second),
                           {array(true), array(Scheme::about.fitted[1] != nullptr)}};
  });
}

/// Curves with a recipe and no series yet. The recipe's lists get room, and are not copied.
template <class T>
kernels::Curves<T> take_recipe(Arena& arena, const core::OwnedRecipe<T>& recipe) {
  kernels::Curves<T> curves{recipe.scheme, recipe.rules,
                            recipe.rules.max_gap < math::infinity<double>};
  for (int k = 0; k < math::max_parameters; ++k) {
    if (recipe.list_sizes[k] < 0) continue;
    curves.rules.settings[k].list = arena.take<T>(recipe.list_sizes[k]);
  }
  return curves;
}

/// The most that a series of so many samples takes on the GPU.
template <class T>
std::size_t curve_bytes(std::size_t scheme, Index samples) {
  const math::About& about = core::abouts()[scheme];
  const std::size_t fields = about.fitted[1] != nullptr ? 5 : 3;
  return samples * (sizeof(double) + fields * sizeof(T)) + sizeof(math::Extent) + sizeof(Index);
}

/// Some series of a batch.
template <class X, class T>
struct FittedRange {
  /// The length of the fields before a series, or before the end.
  Index knots_before(Index series) const {
    return series < std::ssize(batch.extents) ? batch.extents[series].begin : batch.knots;
  }

  const cpu::FittedBatch<X, T>& batch;
  Index begin;
  Index end;
  std::vector<bool> left_out{};  ///< From `begin` on: those that are to have no knots. Or empty.
};

/// A part on the GPU, with its series numbered from 0.
template <class T>
struct Parcel {
  /// With x in one of the types that it was uploaded in.
  kernels::Curves<T> curves(Type axis) const {
    kernels::Curves<T> result = without_x;
    result.x_type = axis;
    result.x = x[static_cast<int>(axis)];
    return result;
  }

  kernels::Curves<T> without_x;
  const void* x[3]{};
  const Index* offsets = nullptr;  ///< Each extent's begin, and then `knots`.
  Index knots = 0;
};

/// Packs a part into the mirror, with x in each of the `axes`, and queues the copy.
template <class X, class T>
Parcel<T> upload(const FittedRange<X, T>& part, const core::OwnedRecipe<T>& recipe,
                 std::span<const Type> axes, Mirror& mirror, cudaStream_t stream);

}  // namespace ratspline::cuda
