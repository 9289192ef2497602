// Reading rows out of the caller's views.
#pragma once

#include <cstdint>
#include <cstring>
#include <ratspline/views.hpp>
#include <type_traits>

namespace ratspline::core {

/// The bytes of one element.
inline Index size_of(Type type) { return type == Type::f32 ? 4 : 8; }

/// The row that belongs to a series; a single row is shared by all.
inline Index row_of(const Layout& layout, Index series) { return layout.count() == 1 ? 0 : series; }

inline Index length_of(const Layout& layout, Index series) {
  return layout.length(row_of(layout, series));
}

/// The number of elements in the rows from `begin` to `end`.
inline Index total_of(const Layout& layout, Index begin, Index end) {
  if (begin == end) return 0;
  const Index* offsets = layout.offsets();
  return offsets != nullptr ? offsets[end] - offsets[begin] : (end - begin) * layout.length(0);
}

inline Index total_of(const Layout& layout) { return total_of(layout, 0, layout.count()); }

/// How many rows from `first`, up to `most`, each start one element after the one before.
inline Index neighbours(const Layout& layout, Index first, Index most) {
  const Index start = layout.start(first);
  Index count = 1;
  while (count < most && layout.start(first + count) == start + count) ++count;
  return count;
}

/// One row, read as E. A row of f32 may be read as double.
template <class E>
class Row {
 public:
  Row(const View& view, Index series)
      : narrow_(view.type() != type_of<E>),
        data_(view.data()),
        start_(view.layout().start(row_of(view.layout(), series))),
        stride_(view.layout().stride()),
        size_(length_of(view.layout(), series)) {}

  Index size() const { return size_; }

  E operator[](Index i) const {
    if constexpr (std::is_same_v<E, double>) {
      if (narrow_) return static_cast<const float*>(data_)[start_ + i * stride_];
    }
    return static_cast<const E*>(data_)[start_ + i * stride_];
  }

  /// The row where it lies, or null if it must be copied.
  const E* in_place() const {
    return !narrow_ && stride_ == 1 && size_ > 0 ? static_cast<const E*>(data_) + start_ : nullptr;
  }

  void copy(Index begin, Index count, E* out) const {
    if (const E* row = in_place()) {
      std::memcpy(out, row + begin, count * sizeof(E));
    } else {
      const Row self = *this;  // Writing to `out` cannot change a local copy.
      for (Index i = 0; i < count; ++i) out[i] = self[begin + i];
    }
  }

  /// Some elements where they lie, or else copied to `room`.
  const E* read(Index begin, Index count, E* room) const {
    if (const E* row = in_place()) return row + begin;
    copy(begin, count, room);
    return room;
  }

 private:
  bool narrow_;
  const void* data_;
  Index start_;
  Index stride_;
  Index size_;
};

/// One row of the caller's output.
template <class T>
class OutputRow {
 public:
  OutputRow(const MutableView& view, Index series)
      : data_(static_cast<T*>(view.data())),
        start_(view.layout().start(series)),
        stride_(view.layout().stride()) {}

  T& operator[](Index i) const { return data_[start_ + i * stride_]; }

 private:
  T* data_;
  Index start_;
  Index stride_;
};

}  // namespace ratspline::core
