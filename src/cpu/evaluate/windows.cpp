#include "cpu/evaluate/windows.hpp"

#include <algorithm>
#include <limits>
#include <span>
#include <vector>

#include "cpu/fit/source.hpp"

namespace ratspline::cpu {
namespace {

template <class X>
struct SampleWindow {
  Index begin;  ///< Its samples' positions in the caller's row.
  Index end;
  X low;  ///< It takes the targets from here to the next one's.
};

/// The windows in rising x; none if the row is not in order. `falls` reads it from its end.
template <class X, class T>
std::vector<SampleWindow<X>> cut_windows(const core::Row<X>& x, const core::Row<T>& y, bool falls) {
  // The knots that a window shares with each neighbour, for the slopes at its edge and beside a
  // gap.
  constexpr Index halo = 3;
  const Index size = x.size();
  std::vector<SampleWindow<X>> windows{{0, size, std::numeric_limits<X>::lowest()}};
  Index knots = 0;
  Index next_begin = 0;
  X before{};
  for (Index i = 0; i < size; ++i) {
    const Index position = falls ? size - 1 - i : i;
    const X at = x[position];
    if (math::is_missing(at) || math::is_missing(y[position]) || (knots > 0 && at == before))
      continue;
    if (knots > 0 && at < before) return {};
    before = at;
    const Index within = knots % window_size;
    if (within == window_size - halo) next_begin = i;
    if (knots >= window_size && within == 0) windows.push_back({next_begin, size, at});
    if (knots >= window_size && within == halo + 1) windows.end()[-2].end = i;
    ++knots;
  }
  for (SampleWindow<X>& w : windows) {
    if (falls) w = {size - w.end, size - w.begin, w.low};
  }
  return windows;
}

/// A series' elements from `begin` to `end`, as a view of one row.
View slice(const View& view, Index series, Index begin, Index end) {
  const Layout& layout = view.layout();
  const Index first = layout.start(core::row_of(layout, series)) + begin * layout.stride();
  return {static_cast<const char*>(view.data()) + first * core::size_of(view.type()), view.type(),
          Layout::row(end - begin, layout.stride())};
}

/// Divides a row's targets among the windows, block by block.
template <class X, class T>
class WindowTargets {
 public:
  WindowTargets(const core::Row<X>& targets, const std::vector<SampleWindow<X>>& windows)
      : targets_(targets), windows_(windows) {
    const Lease<Scratch> own_scratch;
    for (Index first = 0; first < targets.size(); first += block_size) {
      math::Range<X> range{std::numeric_limits<X>::max(), std::numeric_limits<X>::lowest()};
      for (const X q : read(first, own_scratch->copy)) {
        range = {std::min(range.low, key(q)), std::max(range.high, q)};
      }
      blocks_.push_back({window_of(range.low), window_of(range.high)});
    }
  }

  /// Each window scans every block whose targets reach into it or across it. Past 64 scans of each
  /// block, those take longer than all the rest.
  bool pays(Index samples) const {
    constexpr Index most_readings = 64;
    Index readings = 0;
    for (const auto& [low, high] : blocks_) readings += high - low + 1;
    return readings <= most_readings * (blocks() + samples / block_size);
  }

  Index blocks() const { return std::ssize(blocks_); }

  /// Writes the results that one window has in the blocks from `from` to `to`.
  void evaluate(Index window, const Curve<X, T>& curve, Buckets<X>& buckets, Index from, Index to,
                const RowEvaluator<X, T>& evaluator, const Destination<T>& out) const {
    const Lease<typename RowEvaluator<X, T>::Scratch> scratch;
    const Lease<Scratch> own_scratch;
    X* const q = own_scratch->q.data();
    Index* const positions = own_scratch->positions.data();
    T* const results = own_scratch->results.data();
    Index count = 0;
    const auto flush = [&] {
      const core::Row<X> row(View(q, Layout::row(count)), 0);
      evaluator.evaluate_blocks(curve, row, 0, count, {results}, buckets, *scratch);
      for (Index k = 0; k < count; ++k) out.data[positions[k] * out.stride] = results[k];
      count = 0;
    };
    const X* const low = window > 0 ? &windows_[window].low : nullptr;
    const X* const high = window + 1 < std::ssize(windows_) ? &windows_[window + 1].low : nullptr;
    for (Index block = from; block < to; ++block) {
      const auto [least, most] = blocks_[block];
      const Index first = block * block_size;
      if (window < least || window > most) continue;
      if (least == most) {
        evaluator.evaluate_blocks(curve, targets_, first, end_of(first), out, buckets, *scratch);
        continue;
      }
      const std::span<const X> own = read(first, own_scratch->copy);
      const Index found = kernels<T>().template axis<X>().between(own.data(), std::ssize(own), low,
                                                                  high, positions + count);
      for (Index& position : std::span(positions + count, found)) {
        q[count++] = own[position];
        position += first;
      }
      if (count >= block_size) flush();
    }
    flush();
    evaluator.finish(*scratch);
  }

 private:
  struct Scratch {
    Buffer<X> copy{block_size};
    Buffer<X> q{2 * block_size};
    Buffer<Index> positions{2 * block_size};
    Buffer<T> results{2 * block_size};
  };

  /// A missing target goes to the first window, as does minus infinity.
  static X key(X q) { return std::max(std::numeric_limits<X>::lowest(), q); }

  Index end_of(Index first) const { return std::min(first + block_size, targets_.size()); }

  std::span<const X> read(Index first, const Buffer<X>& copy) const {
    const Index count = end_of(first) - first;
    return {targets_.read(first, count, copy.data()), static_cast<std::size_t>(count)};
  }

  Index window_of(X q) const {
    return std::ranges::upper_bound(windows_, q, {}, &SampleWindow<X>::low) - windows_.begin() - 1;
  }

  const core::Row<X>& targets_;
  const std::vector<SampleWindow<X>>& windows_;
  std::vector<math::Range<Index>> blocks_;  // The first and the last window of each.
};

}  // namespace

template <class X, class T>
bool resample_in_windows(const Samples& samples, Index series, const Recipe<T>& recipe,
                         const Targets& targets, const RowEvaluator<X, T>& evaluator,
                         Destination<T> out, const Threads& threads) {
  const core::Row<X> x(samples.x, series);
  const core::Row<T> y(samples.y, series);
  std::vector<SampleWindow<X>> windows = cut_windows(x, y, false);
  if (windows.empty()) windows = cut_windows(x, y, true);
  if (windows.empty()) return false;
  const core::Row<X> at(targets.at, series);
  const WindowTargets<X, T> divided(at, windows);
  if (!divided.pays(x.size())) return false;

  // Thrown away: a series with a problem is taken again whole, so that the positions are right.
  Report report{std::vector<Status>(1)};
  Reporter reporter(report);
  Samples part;
  const Grid<X, T> no_grid;
  FittingSource<X, T> source{part, no_grid, recipe, threads, reporter, report.paths};
  out.non_temporal = false;
  math::Range<X> ends{};
  for (Index k = 0; k < std::ssize(windows); ++k) {
    const SampleWindow<X>& w = windows[k];
    part = {slice(samples.x, series, w.begin, w.end), slice(samples.y, series, w.begin, w.end)};
    const Curve<X, T> curve = source(0);
    if (curve.size == 0) return false;
    ends = {k == 0 ? curve.x[0] : ends.low, curve.x[curve.size - 1]};
    Buckets<X> buckets(curve.x, curve.size, at.size());
    // Long parts, since a block may have only a few targets in this window.
    threads.for_parts(divided.blocks(), 8 * task_size / block_size, [&](Index from, Index to) {
      divided.evaluate(k, curve, buckets, from, to, evaluator, out);
    });
  }
  return targets.options.outside != Outside::error ||
         !core::refuse_outside(slice(targets.at, series, 0, at.size()), 0, ends.low, ends.high,
                               reporter);
}

#define RS_INSTANTIATE(X, T)                                                                 \
  template bool resample_in_windows(const Samples&, Index, const Recipe<T>&, const Targets&, \
                                    const RowEvaluator<X, T>&, Destination<T>, const Threads&);
RS_FOR_HOST_TYPES(RS_INSTANTIATE)
#undef RS_INSTANTIATE

}  // namespace ratspline::cpu
