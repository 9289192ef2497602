#include "clean/tidy.hpp"

#include <algorithm>
#include <functional>

#include "math/axis.hpp"

namespace ratspline::clean {
namespace {

template <class E>
void reorder(E* values, const std::vector<Index>& order) {
  if (values == nullptr) return;
  const std::vector<E> old(values, values + order.size());
  for (const Index from : order) *values++ = old[from];
}

/// It stays within the values' range, so their mean keeps any bound that they keep.
template <class T>
T mean(const T* values, Index count) {
  long double sum = 0;
  for (Index i = 0; i < count; ++i) sum += static_cast<long double>(values[i]) / count;
  const auto [least, most] = std::minmax_element(values, values + count);
  return std::min(std::max(static_cast<T>(sum), *least), *most);
}

template <class T>
T merged(const T* values, Index count, Duplicates duplicates) {
  if (duplicates == Duplicates::mean && count > 1) return mean(values, count);
  return values[duplicates == Duplicates::last ? count - 1 : 0];
}

}  // namespace

template <class X>
std::vector<Index> rising_order(const X* x, Index size) {
  std::vector<Index> order;
  order.reserve(size);
  for (Index i = 0; i < size; ++i) {
    if (!math::is_missing(x[i])) order.push_back(i);
  }
  std::stable_sort(order.begin(), order.end(), [x](Index a, Index b) { return x[a] < x[b]; });
  return order;
}

template <class X, class T>
void drop_holes(const X* x, const T* y, const T* slopes, Index size, Columns<X, T>& out) {
  // Holes come at random, so every sample is written and only the count depends on it.
  const Columns<X, T> to = out;
  Index kept = 0;
  for (Index i = 0; i < size; ++i) {
    const X at = x[i];
    const T value = y[i];
    to.x[kept] = at;
    to.y[kept] = value;
    if (slopes != nullptr) to.slopes[kept] = slopes[i];
    kept +=
        static_cast<Index>(!math::is_missing(at)) & static_cast<Index>(!math::is_missing(value));
  }
  out.size = kept;
}

template <class X, class T>
std::optional<X> sort_and_merge(Columns<X, T>& samples, Duplicates duplicates) {
  const auto [size, x, y, slopes] = samples;
  if (std::adjacent_find(x, x + size, std::less_equal<X>()) == x + size) {
    std::reverse(x, x + size);
    std::reverse(y, y + size);
    if (slopes != nullptr) std::reverse(slopes, slopes + size);
    return std::nullopt;
  }
  if (!std::is_sorted(x, x + size)) {
    const std::vector<Index> order = rising_order(x, size);
    reorder(x, order);
    reorder(y, order);
    reorder(slopes, order);
  }
  Index kept = 0;
  for (Index begin = 0, end = 0; begin < size; begin = end, ++kept) {
    for (end = begin + 1; end < size && x[end] == x[begin]; ++end) {
      if (duplicates == Duplicates::error && y[end] != y[begin]) return x[begin];
    }
    x[kept] = x[begin];
    y[kept] = merged(y + begin, end - begin, duplicates);
    if (slopes != nullptr) slopes[kept] = merged(slopes + begin, end - begin, duplicates);
  }
  samples.size = kept;
  return std::nullopt;
}

template <class X, class T>
Index find_sample(const core::Row<X>& x, const core::Row<T>& y, X at, T unlike) {
  for (Index i = 0; i < y.size(); ++i) {
    if (x[i] == at && !math::is_missing(y[i]) && y[i] != unlike) return i;
  }
  return -1;
}

#define RS_INSTANTIATE(X, T)                                                     \
  template void drop_holes(const X*, const T*, const T*, Index, Columns<X, T>&); \
  template std::optional<X> sort_and_merge(Columns<X, T>&, Duplicates);          \
  template Index find_sample(const core::Row<X>&, const core::Row<T>&, X, T);
RS_FOR_HOST_TYPES(RS_INSTANTIATE)
#undef RS_INSTANTIATE
template std::vector<Index> rising_order(const double*, Index);
template std::vector<Index> rising_order(const std::int64_t*, Index);

}  // namespace ratspline::clean
