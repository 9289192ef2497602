// An array of any element type in any layout, with guard bytes between and around its rows.
#pragma once

#include "tests/library/support.hpp"

namespace ratspline::testing {

class Array {
 public:
  /// The lowest element lies `shift` elements past the start of a cache line. The offsets of a
  /// ragged layout must outlive the array.
  Array(Type type, const Layout& layout, Index shift = 0);
  Array(const Array&) = delete;
  Array& operator=(const Array&) = delete;

  /// A single row is written to every row.
  View write(const Rows& rows);

  MutableView output() { return {origin_, type_, layout_}; }

  /// Whether the rows have these bits, and nothing else was written. The rows repeat if there are
  /// too few. Clears the array.
  ::testing::AssertionResult held(const Rows& expected);

 private:
  Type type_;
  Layout layout_;
  Index width_;
  std::string bytes_;
  char* origin_;
};

}  // namespace ratspline::testing
