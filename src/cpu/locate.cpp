#include "cpu/locate.hpp"

#include <algorithm>
#include <limits>

namespace ratspline::cpu {
namespace {

/// The targets' searches advance together, so that none waits for its last load.
template <class X>
void search_together(const X* x, Index size, const X* q, Index count, Index* intervals) {
  constexpr Index group = 8;
  for (Index first = 0; first < count; first += group) {
    const X* low[group];
    RS_UNROLL
    for (const X*& knot : low) knot = x;
    for (Index left = size - 1; left > 1; left -= left / 2) {
      RS_UNROLL
      for (Index k = 0; k < group; ++k) {
        const X* middle = low[k] + left / 2;
        low[k] = *middle <= q[first + k] ? middle : low[k];
      }
    }
    RS_UNROLL
    for (Index k = 0; k < group; ++k) intervals[first + k] = low[k] - x;
  }
}

/// The four knots around each target, or the end knot again where the series has no more.
template <class X>
struct Around {
  Buffer<X> x[4] = {Buffer<X>(block_size), Buffer<X>(block_size), Buffer<X>(block_size),
                    Buffer<X>(block_size)};
  Buffer<X> inside{block_size};
};

}  // namespace

template <class X>
Buckets<X>::Buckets(const X* x, Index size, Index targets) : x_(x), size_(size) {
  // Fewer knots are searched in the first cache. The table takes 32 MB at most.
  constexpr Index least_knots = 1024;
  constexpr Index most_buckets = Index{1} << 23;
  if (size < least_knots || targets < size / 16) return;
  if (size > std::numeric_limits<std::uint32_t>::max()) return;
  const Index count = std::min(size, most_buckets);
  scale_ = static_cast<double>(count) / math::distance(x[0], x[size - 1]);
  if (scale_ > 0 && scale_ < math::infinity<double>) count_ = count;
}

template <class X>
Index Buckets<X>::bucket_of(X x) const {
  return std::min(static_cast<Index>(math::distance(x_[0], x) * scale_), count_ - 1);
}

template <class X>
void Buckets<X>::build() {
  std::uint32_t* before = before_.reserve(count_ + 1);
  std::fill_n(before, count_ + 1, 0);
  for (Index i = 0; i < size_; ++i)
    before[bucket_of(x_[i]) + 1] = static_cast<std::uint32_t>(i + 1);
  std::uint32_t most = 0;
  for (Index b = 0; b <= count_; ++b) before[b] = most = std::max(most, before[b]);
}

template <class X>
void Buckets<X>::search(const X* q, Index count, Index* intervals) {
  std::call_once(built_, [this] { build(); });
  const std::uint32_t* before = before_.data();
  const X* const x = x_;
  const Index last = size_ - 2;
  // Each pass asks for what the next one reads, so the block's cache misses overlap.
  for (Index j = 0; j < count; ++j) {
    intervals[j] = bucket_of(q[j]);
    __builtin_prefetch(before + intervals[j], 0, 2);
  }
  for (Index j = 0; j < count; ++j) {
    const X* near = x + before[intervals[j]];
    __builtin_prefetch(near - (near > x ? 1 : 0), 0, 2);
    __builtin_prefetch(near + std::min<Index>(2, x + size_ - near), 0, 2);
  }
  for (Index j = 0; j < count; ++j) {
    const Index begin = before[intervals[j]];
    const Index knots = before[intervals[j] + 1] - begin;
    // Most buckets hold two knots or fewer, and those take no branch.
    const Index passed =
        knots <= 2 && begin <= last
            ? static_cast<Index>(x[begin] <= q[j]) + static_cast<Index>(x[begin + 1] <= q[j])
            : std::upper_bound(x + begin, x + begin + knots, q[j]) - (x + begin);
    intervals[j] = std::min(begin + passed - 1, last);
  }
}

template <class X, class T>
Plan<X, T>::Plan(Index capacity)
    : q(capacity),
      t(capacity),
      u(capacity),
      starts(capacity),
      intervals(capacity),
      h{Buffer<T>(capacity), Buffer<T>(capacity), Buffer<T>(capacity)},
      strays(capacity) {}

template <class X, class T>
void Plan<X, T>::add_strays(Index begin, Index end) {
  for (Index j = begin; j < end; ++j) strays.data()[stray_count++] = static_cast<std::int32_t>(j);
}

template <class X, class T>
void Plan<X, T>::locate(const clean::Row<X>& targets, Index begin, Index size,
                        const Curve<X, T>& curve, const math::Rules<T>& rules, int derivative,
                        bool with_neighbours, Buckets<X>& buckets) {
  count = size;
  stray_count = 0;
  targets.copy(begin, count, q.data());
  std::fill_n(q.data() + count, padding / 2, std::numeric_limits<X>::max());
  if (curve.size < 2) {
    in_runs = true;
    interval_count = 0;
    return add_strays(0, count);
  }
  in_runs = derivative == 0 && locate_runs(curve, rules);
  if (!in_runs) locate_points(curve, rules, with_neighbours, buckets);
}

template <class X, class T>
bool Plan<X, T>::locate_runs(const Curve<X, T>& curve, const math::Rules<T>& rules) {
  const AxisKernels<X, T>& axis = kernels<T>().template axis<X>();
  const X* const x = curve.x;
  const X* const at = q.data();
  const Spread order = axis.spread(at, count);
  if (!order.complete || order.least_step < 0) return false;

  const X last = x[curve.size - 1];
  const Index begin = at[0] >= x[0] ? 0 : std::lower_bound(at, at + count, x[0]) - at;
  const Index end = at[count - 1] <= last ? count : std::upper_bound(at, at + count, last) - at;
  interval_count = 0;
  if (begin < end) {
    first_interval = math::last_knot_before(x, curve.size - 1, at[begin]);
    // With fewer targets than intervals, fitting only those that are asked for is quicker.
    const Index reach = std::min(curve.size - 1 - first_interval, end - begin + 1);
    interval_count = math::last_knot_before(x + first_interval, reach, at[end - 1]) + 1;
    if (interval_count > end - begin) return false;
    axis.walk(x + first_interval, interval_count, at, static_cast<std::int32_t>(begin),
              static_cast<std::int32_t>(end), starts.data(), positions());
  }
  add_strays(0, begin);
  for (Index i = 0; rules.max_gap < math::infinity<double> && i < interval_count; ++i) {
    const X* knot = x + first_interval + i;
    if (math::is_gap(knot[0], knot[1], rules)) add_strays(starts.data()[i], starts.data()[i + 1]);
  }
  add_strays(std::max(begin, end), count);
  return true;
}

template <class X, class T>
void Plan<X, T>::locate_points(const Curve<X, T>& curve, const math::Rules<T>& rules,
                               bool with_neighbours, Buckets<X>& buckets) {
  const Lease<Around<X>> around;
  const X* const x = curve.x;
  const X* const at = q.data();
  const Index last = curve.size - 1;
  Index* const found = intervals.data();

  // A stray target stands in at the first knot.
  X* const inside = around->inside.data();
  const X low = x[0];
  const X high = x[last];
  std::int32_t* const stray = strays.data();
  Index lost = 0;
  for (Index j = 0; j < count; ++j) {
    const bool within = static_cast<int>(at[j] >= low) & static_cast<int>(at[j] <= high);
    inside[j] = within ? at[j] : low;
    stray[lost] = static_cast<std::int32_t>(j);
    lost += within ? 0 : 1;
  }
  stray_count = lost;
  if (buckets.pays()) {
    buckets.search(inside, count, found);
  } else {
    search_together(x, curve.size, inside, count, found);
  }

  for (Index j = 0; rules.max_gap < math::infinity<double> && j < count; ++j) {
    const Index i = found[j];
    if (!math::is_gap(x[i], x[i + 1], rules) || inside[j] != at[j]) continue;
    if (at[j] == x[i] && i > 0 && !math::is_gap(x[i - 1], x[i], rules)) {
      --found[j];
    } else {
      add_strays(j, j + 1);
    }
  }

  X* const knots[4] = {around->x[0].data(), around->x[1].data(), around->x[2].data(),
                       around->x[3].data()};
  for (Index j = 0; j < count; ++j) {
    const Index i = found[j];
    knots[0][j] = x[i > 0 ? i - 1 : 0];
    knots[1][j] = x[i];
    knots[2][j] = x[i + 1];
    knots[3][j] = x[std::min(i + 2, last)];
  }
  const AxisKernels<X, T>& axis = kernels<T>().template axis<X>();
  axis.positions(inside, knots[1], knots[2], count, positions());
  for (int k = 0; k < 3; ++k) {
    if (k == 1 || with_neighbours) {
      axis.widths(knots[k], knots[k + 1], count, rules.x_unit, h[k].data());
    }
  }
}

template class Buckets<double>;
template class Buckets<std::int64_t>;
#define RS_INSTANTIATE(X, T) template struct Plan<X, T>;
RS_FOR_HOST_TYPES(RS_INSTANTIATE)

}  // namespace ratspline::cpu
