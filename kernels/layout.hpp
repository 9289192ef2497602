// The rows of an array in device memory.
#pragma once

#include <ratspline/views.hpp>

#include "math/axis.hpp"

namespace ratspline::kernels {

/// An element of a batch.
struct Element {
  Index series;
  Index index;
};

/// Which element is number k, where series after series starts at its entry of `offsets`.
RS_INLINE Element element_among(const Index* offsets, Index count, Index k) {
  const Index position = offsets[0] + k;
  const Index series = math::last_knot_before(offsets, count, position);
  return {series, position - offsets[series]};
}

/// A Layout whose offsets, if it has any, are in device memory. A single row is shared.
class DeviceLayout {
 public:
  DeviceLayout() = default;

  explicit DeviceLayout(const Layout& layout, const Index* device_offsets = nullptr)
      : layout_(layout), offsets_(device_offsets) {
    if (layout.offsets() != nullptr) {
      total_ = layout.offsets()[count()] - layout.offsets()[0];
      return;
    }
    length_ = layout.length(0);
    total_ = count() * length_;
    interleaved_ = total_ > 0 && count() > 1 && std::abs(layout.start(1)) < std::abs(stride());
  }

  RS_INLINE Index count() const { return layout_.count(); }
  RS_INLINE Index stride() const { return layout_.stride(); }
  RS_INLINE Index total() const { return total_; }

  /// Whether the next row's element is nearer than the row's next, as on a cube's time axis.
  RS_INLINE bool interleaved() const { return interleaved_; }

  RS_INLINE Index length(Index series) const {
    return offsets_ != nullptr ? offsets_[row(series) + 1] - offsets_[row(series)] : length_;
  }

  RS_INLINE Index start(Index series) const {
    return offsets_ != nullptr ? offsets_[row(series)] : layout_.start(row(series));
  }

  /// The number of elements in the rows before a row.
  RS_INLINE Index before(Index row) const {
    return offsets_ != nullptr ? offsets_[row] - offsets_[0] : row * length_;
  }

  /// Element k, counted row after row.
  RS_INLINE Element in_row_order(Index k) const {
    if (offsets_ != nullptr) return element_among(offsets_, count(), k);
    return {k / length_, k % length_};
  }

  /// Element k, counted so that neighbouring threads get neighbours in memory.
  RS_INLINE Element in_memory_order(Index k) const {
    return interleaved_ ? Element{k % count(), k / count()} : in_row_order(k);
  }

 private:
  RS_INLINE Index row(Index series) const { return count() == 1 ? 0 : series; }

  Layout layout_;
  const Index* offsets_ = nullptr;
  Index length_ = 0;
  Index total_ = 0;
  bool interleaved_ = false;
};

struct Input {
  /// An element as E. An array of f32 may be read as double.
  template <class E>
  RS_INLINE E at(Element element) const {
    const Index position = rows.start(element.series) + element.index * rows.stride();
    if constexpr (std::is_same_v<E, double>) {
      if (type == Type::f32) return static_cast<const float*>(data)[position];
    }
    return static_cast<const E*>(data)[position];
  }

  const void* data = nullptr;
  Type type = Type::f64;
  DeviceLayout rows;
};

template <class T>
struct Output {
  RS_INLINE T* row(Index series) const { return data + rows.start(series); }
  RS_INLINE T& at(Element element) const {
    return row(element.series)[element.index * rows.stride()];
  }

  T* data = nullptr;
  DeviceLayout rows;
};

}  // namespace ratspline::kernels
