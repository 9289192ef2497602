// Non-owning views of the caller's arrays.
#pragma once

#include <array>
#include <concepts>
#include <cstdint>
#include <limits>
#include <ranges>
#include <span>
#include <type_traits>
#include <utility>
#include <variant>

namespace ratspline {

using Index = std::int64_t;

/// Values are f32 or f64. x may also be i64: a count of ticks, such as nanoseconds.
enum class Type : std::uint8_t { f32, f64, i64 };

/// A missing i64 x, as NaN is for the other types. NumPy's NaT has the same bits.
inline constexpr std::int64_t missing_tick = std::numeric_limits<std::int64_t>::min();

/// One x. Results hold an integer where the samples' x is i64, and a double otherwise.
using Coordinate = std::variant<double, std::int64_t>;

template <class T>
concept Element =
    std::same_as<T, float> || std::same_as<T, double> || std::same_as<T, std::int64_t>;

template <Element T>
inline constexpr Type type_of = std::same_as<T, float>    ? Type::f32
                                : std::same_as<T, double> ? Type::f64
                                                          : Type::i64;

/// Where the rows of a batch lie in an array, in elements. A row belongs to one series; a single
/// row of x or of targets is shared by all series.
class Layout {
 public:
  /// No rows.
  Layout() = default;

  /// One row.
  static Layout row(Index length, Index stride = 1);

  /// `count` rows, one after the other.
  static Layout rows(Index count, Index length);

  /// Rows along one axis of an array, numbered in C order over the other axes. A negative axis
  /// counts from the last. Without strides the array is C-contiguous.
  static Layout along(std::span<const Index> shape, int axis, std::span<const Index> strides = {});

  /// Row i spans [offsets[i], offsets[i + 1]). The offsets must outlive the layout.
  static Layout ragged(std::span<const Index> offsets);

  [[nodiscard]] constexpr Index count() const { return count_; }

  /// The step between neighbours in a row.
  [[nodiscard]] constexpr Index stride() const { return stride_; }

  /// The offsets of a ragged layout; null for any other.
  [[nodiscard]] constexpr const Index* offsets() const { return offsets_; }

  [[nodiscard]] constexpr Index length(Index row) const {
    return offsets_ != nullptr ? offsets_[row + 1] - offsets_[row] : length_;
  }

  /// The position of a row's first element.
  [[nodiscard]] constexpr Index start(Index row) const {
    if (offsets_ != nullptr) return offsets_[row];
    Index position = 0;
    for (std::size_t axis = 0; axis + 1 < rank_; ++axis) {
      position += row % axes_[axis].extent * axes_[axis].stride;
      row /= axes_[axis].extent;
    }
    return rank_ == 0 ? 0 : position + row * axes_[rank_ - 1].stride;
  }

  /// The lowest position of any element, and one past the highest. Equal if there are none.
  [[nodiscard]] std::pair<Index, Index> span() const;

 private:
  struct Axis {
    Index extent = 1;
    Index stride = 0;
  };

  Index count_ = 0;
  Index length_ = 0;
  Index stride_ = 1;
  const Index* offsets_ = nullptr;
  std::size_t rank_ = 0;
  std::array<Axis, 8> axes_{};  // The axes across rows, fastest first, merged where they can be.
};

/// An array and its layout. Use it as View or MutableView.
template <class Void>
class BasicView {
 public:
  BasicView() = default;

  template <class T>
  requires Element<std::remove_const_t<T>> && std::convertible_to<T*, Void*> BasicView(
      T* data, const Layout& layout)
      : data_(data), type_(type_of<std::remove_const_t<T>>), layout_(layout) {}

  /// For an element type that is known only at run time.
  BasicView(Void* data, Type type, const Layout& layout)
      : data_(data), type_(type), layout_(layout) {}

  /// A vector, array or span as one row.
  template <std::ranges::contiguous_range Range>
  BasicView(Range&& row)  // NOLINT(bugprone-forwarding-reference-overload): a view is no range
      : BasicView(std::ranges::data(row), Layout::row(std::ranges::ssize(row))) {}

  [[nodiscard]] constexpr Void* data() const { return data_; }
  [[nodiscard]] constexpr Type type() const { return type_; }
  [[nodiscard]] constexpr const Layout& layout() const { return layout_; }

 private:
  Void* data_ = nullptr;
  Type type_ = Type::f64;
  Layout layout_;
};

using View = BasicView<const void>;
using MutableView = BasicView<void>;

/// A batch of series. Samples may come in any order; one whose x or y is missing is a hole.
struct Samples {
  View x{};       ///< One shared row, or a row per series.
  View y{};       ///< A row per series. Its type is the precision of the fit and of the results.
  View slopes{};  ///< Optional, with the type and rows of y. They replace the slope rule.
  /// Optional, for totals and means, with the type and rows of x: where each sample's interval
  /// starts and ends. Without them, the intervals follow from x and FitOptions::stamp.
  View starts{};
  View ends{};
};

}  // namespace ratspline
