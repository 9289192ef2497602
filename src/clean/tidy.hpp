// Raw samples to knots: holes are dropped, x is put in rising order, and repeats are merged.
#pragma once

#include <optional>
#include <ratspline/options.hpp>
#include <ratspline/results.hpp>
#include <vector>

#include "core/rows.hpp"

namespace ratspline::clean {

template <class X, class T>
struct Columns {
  Index size = 0;
  X* x = nullptr;
  T* y = nullptr;
  T* slopes = nullptr;  ///< May be null.
};

/// The positions of the x that are not missing, in rising x. Equal ones keep their order.
template <class X>
std::vector<Index> rising_order(const X* x, Index size);

/// Copies the samples that are no holes to `out`, whose arrays may be those that it reads.
template <class X, class T>
void drop_holes(const X* x, const T* y, const T* slopes, Index size, Columns<X, T>& out);

/// Sorts samples without holes and merges repeats, in place. Returns the x that has different
/// values where that is an error.
template <class X, class T>
std::optional<X> sort_and_merge(Columns<X, T>& samples, Duplicates duplicates);

/// The position of the first sample at `at` whose value is not `unlike`, or -1.
template <class X, class T>
Index find_sample(const core::Row<X>& x, const core::Row<T>& y, X at, T unlike);

}  // namespace ratspline::clean
