#include "tests/library/array.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace ratspline::testing {
namespace {

constexpr char guard = 0x5a;
constexpr Index line = 64;

/// Returns the first element that differs, or the length. Puts guards over those that are equal.
template <class T>
Index take(T* row, Index stride, const double* expected, Index length) {
  for (Index j = 0; j < length; ++j, row += stride) {
    const double value = *row;
    const bool both_missing = value != value && expected[j] != expected[j];
    const bool same = value == expected[j] && std::signbit(value) == std::signbit(expected[j]);
    if (!both_missing && !same) return j;
    std::memset(row, guard, sizeof(T));
  }
  return length;
}

template <class T>
void put(const double* values, Index length, char* row, Index stride) {
  for (Index j = 0; j < length; ++j) {
    reinterpret_cast<T*>(row)[j * stride] = static_cast<T>(values[j]);
  }
}

}  // namespace

Array::Array(Type type, const Layout& layout, Index shift)
    : type_(type), layout_(layout), width_(type == Type::f32 ? 4 : 8) {
  const auto [first, last] = layout.span();
  const Index below = std::min<Index>(first, 0);
  bytes_.assign((last - below + shift) * width_ + 8 * line, guard);
  const auto past_line = static_cast<Index>(reinterpret_cast<std::uintptr_t>(bytes_.data()) % line);
  origin_ = bytes_.data() + (4 * line - past_line) + (shift - below) * width_;
}

View Array::write(const Rows& rows) {
  const auto convert = type_ == Type::f32   ? put<float>
                       : type_ == Type::f64 ? put<double>
                                            : put<std::int64_t>;
  for (Index row = 0; row < layout_.count(); ++row) {
    convert(rows.values.data() + rows.offsets[row % rows.count()], layout_.length(row),
            origin_ + layout_.start(row) * width_, layout_.stride());
  }
  return {origin_, type_, layout_};
}

::testing::AssertionResult Array::held(const Rows& expected) {
  const Index stride = layout_.stride();
  for (Index row = 0; row < layout_.count(); ++row) {
    const double* values = expected.values.data() + expected.offsets[row % expected.count()];
    const Index length = layout_.length(row);
    const auto check = [&](auto* data) {
      data += layout_.start(row);
      const Index j = take(data, stride, values, length);
      if (j == length) return ::testing::AssertionSuccess();
      return ::testing::AssertionFailure() << "series " << row << ", target " << j << ": "
                                           << data[j * stride] << " against " << values[j];
    };
    const auto result = type_ == Type::f32 ? check(reinterpret_cast<float*>(origin_))
                                           : check(reinterpret_cast<double*>(origin_));
    if (!result) return result;
  }
  const std::size_t stray = bytes_.find_first_not_of(guard);
  if (stray == std::string::npos) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure()
         << "byte " << bytes_.data() + stray - origin_ << " was written, and is in no row";
}

}  // namespace ratspline::testing
