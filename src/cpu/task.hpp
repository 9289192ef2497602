// Takes one thread's share of a batch, in the order that the output's layout asks for.
#pragma once

#include <algorithm>

#include "cpu/band.hpp"
#include "cpu/windows.hpp"

namespace ratspline::cpu {

/// An output larger than this would only push the inputs out of the last cache.
inline constexpr Index large_output = Index{8} << 20;

/// Stores past the cache halve the memory's traffic. They take 0.4 ns a double on an EPYC, and
/// ordinary ones that are fetched ahead 0.6. But on a Xeon they take 1.4 ns against 0.9, so there
/// they pay only when the memory limits many threads.
inline bool streaming_pays([[maybe_unused]] const Threads& threads) {
#if defined(__x86_64__)
  if (__builtin_cpu_is("intel")) return threads.count() >= 4;
#endif
  return true;
}

/// The elements from a row's start to the next cache line.
template <class T>
Index to_next_line(const MutableView& out, Index series) {
  const T* const first = static_cast<T*>(out.data()) + out.layout().start(series);
  return static_cast<Index>(-reinterpret_cast<std::uintptr_t>(first) % 64 / sizeof(T));
}

/// `Source` gives the curve of a series.
template <class X, class T, class Source>
class Task {
 public:
  Task(const RowEvaluator<X, T>& evaluator, const Targets& targets, const Threads& threads,
       Reporter& reporter, Source& source)
      : evaluator_(evaluator),
        targets_(targets),
        layout_(targets.out.layout()),
        threads_(threads),
        reporter_(reporter),
        source_(source),
        is_large_(core::total_of(layout_) * Index{sizeof(T)} > large_output),
        past_cache_(is_large_ && streaming_pays(threads)) {}
  Task(const Task&) = delete;
  Task& operator=(const Task&) = delete;

  ~Task() {
    if (is_large_) kernels<T>().finish_streams();
  }

  void by_rows(Index begin, Index end) {
    for (Index series = begin, rows = 1; series < end; series += rows) {
      const Index length = layout_.length(series);
      const Index pitch = odd_pitch<T>(length);
      rows = layout_.stride() != 1 && length > 0 ? tile_rows(series, end, pitch) : 1;
      if (rows == 1) {
        evaluate(series, row_of(series));
        continue;
      }
      T* const values = tile_->reserve(rows * pitch);
      for (Index row = 0; row < rows; ++row) {
        evaluate(series + row, {values + row * pitch});
      }
      evaluator_.finish(*scratch_);
      // Ordinary stores would wait for each of these far-flung lines, on any processor.
      kernels<T>().transpose(values, pitch, rows, length, row_of(series).data, layout_.stride(),
                             is_large_);
    }
    evaluator_.finish(*scratch_);
  }

  /// For rows that lie whole in both y and the output.
  void by_rows_on(const Grid<X, T>& grid, const GridTargets<X, T>& plan, const View& y, Index begin,
                  Index end) {
    for (Index series = begin; series < end; ++series) {
      const Curve<X, T> curve = source_(series);
      const bool as_whole = curve.size > 0 && !curve.on_grid && !curve.is_fitted() &&
                            plan.are_few(grid.size - curve.size, grid.size);
      const Curve<X, T> whole{
          {grid.size, grid.x, {core::Row<T>(y, series).in_place()}}, grid.h, true};
      evaluator_.evaluate(as_whole ? whole : curve, series, row_of(series), *scratch_, reporter_);
      if (as_whole) redo_near_holes(plan, {grid.x, grid.x + grid.size}, curve, series);
    }
    evaluator_.finish(*scratch_);
  }

  void by_bands(Band<X, T>& band, Index begin, Index end) {
    for (Index series = begin, count = 0; series < end; series += count) {
      // A band that starts a cache line writes whole ones, if the rows are whole ones apart.
      const bool aligns = is_large_ && layout_.stride() % line<T> == 0;
      const Index head = aligns ? to_next_line<T>(targets_.out, series) : 0;
      count = head > 0 ? 0 : band.take(series, end);
      if (count > 0 && band.evaluate(threads_, past_cache_)) {
        for (Index k = series; k < series + count; ++k) redo_near_holes(band, k);
        evaluator_.finish(*scratch_);
        continue;
      }
      const Index most = std::min(head > 0 ? head : widest, end - series);
      if (count == 0) count = core::neighbours(layout_, series, most);
      by_rows(series, series + count);
    }
  }

 private:
  void evaluate(Index series, const Destination<T>& out) {
    if constexpr (requires { source_.samples; }) {
      const Samples& samples = source_.samples;
      const Recipe<T>& recipe = source_.recipe;
      if (samples.y.layout().length(series) > longest_copy(recipe)) {
        const Prepared<X, T> in_place = source_.preparer->prepare(
            samples, series, source_.grid, recipe, threads_, reporter_, false);
        if (in_place.plain)
          return evaluator_.evaluate(in_place.curve, series, out, *scratch_, reporter_);
        if (resample_in_windows(samples, series, recipe, targets_, evaluator_, out, threads_))
          return;
      }
    }
    evaluator_.evaluate(source_(series), series, out, *scratch_, reporter_);
  }

  Destination<T> row_of(Index series) const {
    const Index length = layout_.length(series);
    T* const out = static_cast<T*>(targets_.out.data());
    // A short row is mostly parts of cache lines.
    return {length > 0 ? out + layout_.start(series) : nullptr, layout_.stride(),
            past_cache_ && length >= 256};
  }

  /// Rows that are neighbours in the output are evaluated into a tile and transposed, so that whole
  /// cache lines are written. More than four lines of each target would leave the second cache.
  Index tile_rows(Index series, Index end, Index pitch) const {
    constexpr Index most_bytes = Index{4} << 20;
    const Index room = std::min<Index>(4, most_bytes / (pitch * 64)) * line<T>;
    const Index head = to_next_line<T>(targets_.out, series);
    return core::neighbours(layout_, series,
                            std::min(head > 0 && room > 0 ? head : room, end - series));
  }

  /// Puts right what the whole grid made of a series' holes.
  void redo_near_holes(const GridTargets<X, T>& plan, std::span<const X> part,
                       const Curve<X, T>& curve, Index series) {
    Destination<T> out = row_of(series);
    out.past_cache = false;
    const core::Row<X> targets(targets_.at, series);
    Buckets<X> buckets(curve.x, curve.size, 0);
    plan.for_spoiled(part, curve, [&](Index begin, Index end) {
      // The results have left the cache; they come back while the new ones are found.
      const Index step = out.stride == 1 ? line<T> : 1;
      for (Index j = begin; j < std::min(end, begin + 256 * step); j += step) {
        __builtin_prefetch(out.data + j * out.stride, 1, 2);
      }
      evaluator_.evaluate_blocks(curve, targets, begin, end, out, buckets, *scratch_);
    });
  }

  void redo_near_holes(Band<X, T>& band, Index series) {
    if (band.holes(series) == 0) return;
    if (band.is_empty(series)) return reporter_.empty(series);
    const std::span<const X> part = band.around_holes(series);
    if (const auto curve = band.plain_curve(series, part)) {
      return redo_near_holes(band.plan(), part, *curve, series);
    }
    evaluator_.evaluate(source_(series), series, row_of(series), *scratch_, reporter_);
  }

  const RowEvaluator<X, T>& evaluator_;
  const Targets& targets_;
  const Layout& layout_;
  const Threads& threads_;
  Reporter& reporter_;
  Source& source_;
  bool is_large_;
  bool past_cache_;
  Lease<typename RowEvaluator<X, T>::Scratch> scratch_;
  Lease<Buffer<T>> tile_;
};

}  // namespace ratspline::cpu
