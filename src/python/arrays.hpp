// Python's arrays as the library's views, and the library's vectors as Python's arrays.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/tuple.h>

#include <memory>
#include <ratspline/ratspline.hpp>
#include <string>
#include <vector>

namespace ratspline::python {

namespace nb = nanobind;

using Offsets = nb::ndarray<const Index, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

/// How Python passes rows: an array, the axis that they run along, and offsets if they are ragged.
template <class Array>
using RowsOf = std::tuple<Array, int, std::optional<Offsets>>;
using Input = RowsOf<nb::ndarray<nb::ro, nb::device::cpu>>;
using Output = RowsOf<nb::ndarray<nb::device::cpu>>;

/// The members of Samples: x, y, slopes, starts and ends.
template <class Rows>
using SamplesOf =
    std::tuple<Rows, Rows, std::optional<Rows>, std::optional<Rows>, std::optional<Rows>>;

/// A fitted batch, and about how many elements a pass over it touches.
struct SizedSpline {
  Spline spline;
  Index size = 0;
};

template <class Array>
Type type_of_array(const Array& array) {
  if (array.dtype() == nb::dtype<float>()) return Type::f32;
  if (array.dtype() == nb::dtype<double>()) return Type::f64;
  if (array.dtype() == nb::dtype<std::int64_t>()) return Type::i64;
  throw nb::type_error("an array must hold float32, float64 or int64");
}

/// Makes views that stay within their arrays. It holds a copy of their offsets, which another
/// thread could otherwise change after the check.
class Views {
 public:
  template <class Rows>
  auto operator()(const Rows& rows) {
    const auto& [array, axis, offsets] = rows;
    const std::span<const Index> shape(array.shape_ptr(), array.ndim());
    Layout layout = Layout::along(shape, axis, {array.stride_ptr(), array.ndim()});
    if (offsets) {
      if (shape.size() != 1 || layout.stride() != 1) {
        throw InvalidArgument("an array with offsets must be 1-D and contiguous");
      }
      layout =
          Layout::ragged(offsets_.emplace_back(offsets->data(), offsets->data() + offsets->size()));
      if (layout.span().second > shape[0]) throw InvalidArgument("offsets overrun their array");
    }
    elements_ += static_cast<Index>(array.size());
    return BasicView<std::remove_pointer_t<decltype(array.data())>>(array.data(),
                                                                    type_of_array(array), layout);
  }

  template <class Rows>
  Samples samples(const SamplesOf<Rows>& given) {
    const auto& [x, y, slopes, starts, ends] = given;
    const auto view = [this](const std::optional<Rows>& rows) {
      return rows ? View((*this)(*rows)) : View{};
    };
    return {(*this)(x), (*this)(y), view(slopes), view(starts), view(ends)};
  }

  /// The size of all arrays seen so far.
  [[nodiscard]] Index elements() const { return elements_; }

 private:
  std::vector<std::vector<Index>> offsets_;
  Index elements_ = 0;
};

/// A NumPy array that takes over the vector's memory. An enumeration becomes its number.
template <class T>
nb::object to_numpy(std::vector<T> values) {
  using Number = std::conditional_t<std::is_enum_v<T>, std::uint8_t, T>;
  static_assert(sizeof(Number) == sizeof(T));
  auto held = std::make_unique<std::vector<T>>(std::move(values));
  const nb::capsule owner(held.get(),
                          [](void* p) noexcept { delete static_cast<std::vector<T>*>(p); });
  std::vector<T>& kept = *held.release();
  return nb::ndarray<nb::numpy, Number>(kept.data(), {kept.size()}, owner).cast();
}

}  // namespace ratspline::python
