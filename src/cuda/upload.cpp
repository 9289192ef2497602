#include "cuda/upload.hpp"

#include <algorithm>

namespace ratspline::cuda {
namespace {

template <class X, class T>
Index grid_length(const FittedRange<X, T>& part) {
  return std::max<Index>(part.batch.grid_size, 0);
}

/// The part's extents on the GPU, where the x of those that are off the grid follows it closely.
template <class X, class T>
std::vector<math::Extent> extents_of(const FittedRange<X, T>& part, Index& x_size) {
  std::vector<math::Extent> extents(part.batch.extents.begin() + part.begin,
                                    part.batch.extents.begin() + part.end);
  x_size = grid_length(part);
  for (std::size_t k = 0; k < extents.size(); ++k) {
    math::Extent& extent = extents[k];
    extent.begin -= part.knots_before(part.begin);
    if (!part.left_out.empty() && part.left_out[k]) extent.size = 0;
    if (extent.x_begin < grid_length(part)) continue;
    extent.x_begin = x_size;
    x_size += extent.size;
  }
  return extents;
}

template <class E, class X, class T>
void pack_x(const FittedRange<X, T>& part, const std::vector<math::Extent>& extents, E* out) {
  const auto convert = [&](Index from, Index count, Index to) {
    const X* x = part.batch.x.data() + from;
    std::transform(x, x + count, out + to, [](X value) { return static_cast<E>(value); });
  };
  convert(0, grid_length(part), 0);
  for (std::size_t k = 0; k < extents.size(); ++k) {
    if (extents[k].x_begin < grid_length(part)) continue;
    convert(part.batch.extents[part.begin + k].x_begin, extents[k].size, extents[k].x_begin);
  }
}

template <class T>
void pack_fields(const math::Fields<const T>& from, Index knots, const math::Fields<const T>& to,
                 const Mirror& mirror) {
  const auto pack = [&](const T* array, const T* device) {
    if (device != nullptr) std::copy_n(array, knots, mirror.host(device));
  };
  pack(from.y, to.y);
  pack(from.slopes, to.slopes);
  pack(from.second, to.second);
  pack(from.fitted[0], to.fitted[0]);
  pack(from.fitted[1], to.fitted[1]);
}

}  // namespace

template <class X, class T>
Parcel<T> upload(const FittedRange<X, T>& part, const core::OwnedRecipe<T>& recipe,
                 std::span<const Type> axes, Mirror& mirror, cudaStream_t stream) {
  Index x_size = 0;
  const std::vector<math::Extent> extents = extents_of(part, x_size);
  const Index first_knot = part.knots_before(part.begin);
  const Parcel<T> parcel = mirror.lay_out([&](Arena& arena) {
    Parcel<T> p{take_recipe(arena, recipe)};
    p.knots = part.knots_before(part.end) - first_knot;
    kernels::Curves<T>& curves = p.without_x;
    curves.count = std::ssize(extents);
    curves.grid_size = part.batch.grid_size;
    curves.extents = arena.take<math::Extent>(curves.count);
    curves.fields = take_fields<T>(arena, recipe.scheme, p.knots).readable();
    for (const Type axis : axes) p.x[static_cast<int>(axis)] = arena.take(x_size, axis);
    p.offsets = arena.take<Index>(curves.count + 1);
    curves.off_grid = arena.take<int>(1);
    return p;
  });

  const kernels::Curves<T>& curves = parcel.without_x;
  for (int k = 0; k < math::max_parameters; ++k) {
    if (recipe.list_sizes[k] < 0) continue;
    std::copy_n(recipe.rules.settings[k].list, recipe.list_sizes[k],
                mirror.host(curves.rules.settings[k].list));
  }
  std::copy(extents.begin(), extents.end(), mirror.host(curves.extents));
  pack_fields(part.batch.fields.from(first_knot).readable(), parcel.knots, curves.fields, mirror);
  for (const Type axis : axes) {
    void* const x = mirror.host(parcel.x[static_cast<int>(axis)]);
    if (axis == Type::f32) {
      pack_x(part, extents, static_cast<float*>(x));
    } else {
      pack_x(part, extents, static_cast<X*>(x));
    }
  }
  *std::transform(extents.begin(), extents.end(), mirror.host(parcel.offsets),
                  [](const math::Extent& extent) { return extent.begin; }) = parcel.knots;
  *mirror.host(curves.off_grid) = !std::all_of(
      extents.begin(), extents.end(),
      [&](const math::Extent& extent) { return kernels::is_on_grid(extent, curves.grid_size); });
  mirror.upload(curves.off_grid + 1, stream);
  return parcel;
}

#define RS_INSTANTIATE(X, T)                                                       \
  template Parcel<T> upload(const FittedRange<X, T>&, const core::OwnedRecipe<T>&, \
                            std::span<const Type>, Mirror&, cudaStream_t);
RS_FOR_HOST_TYPES(RS_INSTANTIATE)
#undef RS_INSTANTIATE

}  // namespace ratspline::cuda
