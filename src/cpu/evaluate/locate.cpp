#include "cpu/evaluate/locate.hpp"

#include <algorithm>
#include <limits>

#include "math/point.hpp"
#include "math/schemes.hpp"

namespace ratspline::cpu {
namespace {

/// The address of the element `distance` after `from`.
template <class E>
std::uintptr_t later(const E* from, Index distance) {
  return reinterpret_cast<std::uintptr_t>(from) + distance * sizeof(E);
}

template <class X>
void pad(X* end) {
  std::fill_n(end, padding, std::numeric_limits<X>::max());
}

/// A block most often begins in the first interval, or about where the last block ended.
template <class X>
Index interval_of(X q, const X* x, Index intervals, Index likely) {
  constexpr Index reach = 4;
  if (q < x[1]) return 0;
  const bool is_near =
      likely >= 0 && likely + reach <= intervals && x[likely] <= q && q < x[likely + reach];
  return is_near ? likely + math::last_knot_before(x + likely, reach, q)
                 : math::last_knot_before(x, intervals, q);
}

/// Moves each position onto the sample that a scheme of steps takes for its target.
template <class X, class T, class Number>
void pick_samples(std::size_t scheme, const X* x, const Number* intervals, const X* q, Index count,
                  Positions<T> out) {
  math::with_scheme(scheme, [&]<class Scheme>(Scheme) {
    if constexpr (math::IsStep<Scheme>) {
      for (Index j = 0; j < count; ++j) {
        const auto [t, u] = math::position_on<Scheme, T>(x, intervals[j], q[j]);
        out.t[j] = t;
        out.u[j] = u;
      }
    }
  });
}

}  // namespace

template <class X, class T>
LocatedTargets<X, T>::LocatedTargets(Index capacity)
    : TargetIntervals<T>{0,
                         Buffer<Index>(capacity),
                         {Buffer<T>(capacity), Buffer<T>(capacity), Buffer<T>(capacity)}},
      t(capacity),
      u(capacity),
      piece_numbers(capacity),
      out_of_range(capacity),
      own_q_(capacity),
      spare_(capacity + 1) {}

template <class X, class T>
void LocatedTargets<X, T>::add_out_of_range(Index begin, Index end) {
  for (Index j = begin; j < end; ++j)
    out_of_range.data()[out_of_range_count++] = static_cast<std::int32_t>(j);
}

/// Reads a block of targets. It needs no copy if enough others follow to serve as its padding.
template <class X, class T>
OrderCheck LocatedTargets<X, T>::take(const core::Row<X>& targets, Index begin, Index size,
                                      const Curve<X, T>& curve) {
  count = size;
  out_of_range_count = 0;
  const bool stay = targets.in_place() != nullptr && begin + count + padding <= targets.size();
  q = stay ? targets.in_place() + begin : own_q_.data();
  if (!stay) {
    targets.copy(begin, count, own_q_.data());
    pad(own_q_.data() + count);
  }
  return kernels<T>().template axis<X>().check_order(q, stay ? count + max_lanes : count,
                                                     curve.x[0], curve.x[curve.size - 1]);
}

template <class X, class T>
void LocatedTargets<X, T>::locate_after(Index earlier, const core::Row<X>& targets, bool same,
                                        const Curve<X, T>& curve, const core::Recipe<T>& recipe) {
  const bool inside_again =
      same && sorted_ && q[0] >= curve.x[0] && q[count - 1] <= curve.x[curve.size - 1];
  const OrderCheck order =
      inside_again ? OrderCheck{true, true} : take(targets, 0, targets.size(), curve);
  sorted_ = order.sorted;
  out_of_range_count = 0;
  Buckets<X> none(curve.x, 0, 0);
  locate_points(curve, recipe, order.inside, none, earlier);
}

template <class X, class T>
void LocatedTargets<X, T>::locate(const core::Row<X>& targets, Index begin, Index size,
                                  const Curve<X, T>& curve, const core::Recipe<T>& recipe,
                                  int derivative, Buckets<X>& buckets) {
  const OrderCheck order = take(targets, begin, size, curve);
  if (curve.size < 2) {
    path = core::Path::sorted_runs;
    interval_count = 0;
    return add_out_of_range(0, count);
  }
  // A few targets that span many knots will not be in runs, and finding that out would cost more
  // than locating them.
  const double share =
      math::distance(q[0], q[count - 1]) / math::distance(curve.x[0], curve.x[curve.size - 1]);
  const bool few = count < 64 && std::min(share, 1.0) * static_cast<double>(curve.size) >
                                     static_cast<double>(2 * count);
  const bool in_runs = derivative == 0 && order.sorted && !few &&
                       locate_runs(curve, recipe, later(targets.in_place(), begin + block_size));
  if (!in_runs) locate_points(curve, recipe, order.inside, buckets, 0);
}

template <class X, class T>
bool LocatedTargets<X, T>::locate_runs(const Curve<X, T>& curve, const core::Recipe<T>& recipe,
                                       std::uintptr_t next_targets) {
  const math::Rules<T>& rules = recipe.rules;
  const X* const x = curve.x;
  const X* const at = q;
  const Index intervals_in_all = curve.size - 1;
  const X last = x[intervals_in_all];
  const Index begin = at[0] >= x[0] ? 0 : std::lower_bound(at, at + count, x[0]) - at;
  const Index end = at[count - 1] <= last ? count : std::upper_bound(at, at + count, last) - at;
  first_target = begin;
  target_count = end - begin;
  const Index likely = first_interval + std::exchange(interval_count, 0) - 1;
  bool at_knots = false;
  if (begin < end) {
    first_interval = interval_of(at[begin], x, intervals_in_all, likely);
    const X* const knots = x + first_interval;
    at_knots = target_count <= curve.size - first_interval &&
               at[end - 1] == knots[target_count - 1] && std::equal(at + begin, at + end, knots);
  }
  if (begin < end && !at_knots) {
    // With fewer targets than intervals, fitting only those that are asked for is quicker.
    const X* const knots = x + first_interval;
    const Index reach = std::min(intervals_in_all - first_interval, target_count + 1);
    interval_count = knots[reach - 1] <= at[end - 1]
                         ? reach
                         : math::last_knot_before(knots, reach, at[end - 1]) + 1;
    if (interval_count > target_count) return false;
    const bool stay = first_interval + interval_count + padding < curve.size;
    if (!stay) pad(std::copy_n(knots, interval_count + 1, spare_.data()));
    // A series is scanned whole before its first block, so prefetch far enough to reach the next.
    const Index far = first_interval + 6 * block_size;
    const Prefetches ahead{later(x, far), later(curve.fields.y, far), next_targets};
    kernels<T>().template axis<X>().walk(stay ? knots : spare_.data(), interval_count, at + begin,
                                         target_count, piece_numbers.data(), positions(), ahead);
    std::fill_n(piece_numbers.data() + target_count, max_lanes,
                piece_numbers.data()[target_count - 1]);
    if (rules.has_jumps())
      pick_samples(recipe.scheme, knots, piece_numbers.data(), at + begin, target_count,
                   positions());
  }
  add_out_of_range(0, begin);
  for (Index i = 0; rules.max_gap < math::infinity<double> && i < interval_count; ++i) {
    const X* knot = x + first_interval + i;
    if (!math::is_gap(knot[0], knot[1], rules)) continue;
    const auto [from, to] =
        std::equal_range(piece_numbers.data(), piece_numbers.data() + target_count, i);
    add_out_of_range(begin + (from - piece_numbers.data()), begin + (to - piece_numbers.data()));
  }
  add_out_of_range(std::max(begin, end), count);
  path = at_knots ? core::Path::copied_samples : core::Path::sorted_runs;
  return true;
}

/// The targets, with the first knot in place of each that is out of range, so that the SIMD search
/// needs no test.
template <class X, class T>
const X* LocatedTargets<X, T>::bring_inside(X low, X high) {
  const X* const at = q;
  X* const inside = spare_.data();
  std::int32_t* const listed = out_of_range.data();
  Index lost = 0;
  for (Index j = 0; j < count; ++j) {
    const bool within = static_cast<int>(at[j] >= low) & static_cast<int>(at[j] <= high);
    inside[j] = within ? at[j] : low;
    listed[lost] = static_cast<std::int32_t>(j);
    lost += within ? 0 : 1;
  }
  out_of_range_count = lost;
  pad(inside + count);
  return inside;
}

template <class X, class T>
void LocatedTargets<X, T>::locate_points(const Curve<X, T>& curve, const core::Recipe<T>& recipe,
                                         bool all_inside, Buckets<X>& buckets, Index earlier) {
  const AxisKernels<X, T>& axis = kernels<T>().template axis<X>();
  const math::Rules<T>& rules = recipe.rules;
  const X* const x = curve.x;
  const X* const at = q;
  const X* const inside = all_inside ? at : bring_inside(x[0], x[curve.size - 1]);
  path = core::Path::single_targets;
  Index* const found = intervals.data();
  if (buckets.pays()) {
    buckets.search(inside, count, found);
  } else {
    axis.search(x, curve.size, inside, count, found);
  }

  for (Index j = 0; rules.max_gap < math::infinity<double> && j < count; ++j) {
    const Index i = found[j];
    if (!math::is_gap(x[i], x[i + 1], rules) || inside[j] != at[j]) continue;
    if (at[j] == x[i] && i > 0 && !math::is_gap(x[i - 1], x[i], rules)) {
      --found[j];
    } else {
      add_out_of_range(j, j + 1);
    }
  }

  std::fill_n(found + count, max_lanes, found[count / 2]);
  T* const widths[] = {h[0].data() + earlier, h[1].data() + earlier, h[2].data() + earlier};
  axis.stencils(x, curve.size, inside, found, count, rules.x_unit, positions(earlier), widths);
  if (rules.has_jumps()) pick_samples(recipe.scheme, x, found, inside, count, positions(earlier));
}

#define RS_INSTANTIATE(X, T) template struct LocatedTargets<X, T>;
RS_FOR_HOST_TYPES(RS_INSTANTIATE)
#undef RS_INSTANTIATE

}  // namespace ratspline::cpu
