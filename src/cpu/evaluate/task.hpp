// Writes one thread's share of the output, in the order that its layout asks for.
#pragma once

#include <algorithm>

#include "cpu/evaluate/row.hpp"

namespace ratspline::cpu {

/// The elements from a row's start to the next cache line.
template <class T>
Index to_next_line(const MutableView& out, Index series) {
  const T* const first = static_cast<T*>(out.data()) + out.layout().start(series);
  return static_cast<Index>(-reinterpret_cast<std::uintptr_t>(first) % 64 / sizeof(T));
}

/// Its loops call `evaluate(series, destination)`, which is to hand that series to `evaluator` with
/// this task's scratch space.
template <class X, class T>
class Task {
 public:
  Task(const RowEvaluator<X, T>& evaluator, const MutableView& out)
      : evaluator_(evaluator), out_(out), allowed_(evaluator.shortcuts()) {}
  Task(const Task&) = delete;
  Task& operator=(const Task&) = delete;

  ~Task() {
    if (allowed_.large_output) kernels<T>().fence_stores();
  }

  typename RowEvaluator<X, T>::Scratch& scratch() const { return *scratch_; }

  void took(Path path) const { core::add(scratch_->paths, path); }

  /// Writes the results that still wait, and reports the paths.
  void finish() const { evaluator_.finish(*scratch_); }

  Destination<T> row_of(Index series) const {
    const Layout& layout = out_.layout();
    const Index length = layout.length(series);
    // Non-temporal stores need whole cache lines, and a short row has few.
    return {length > 0 ? static_cast<T*>(out_.data()) + layout.start(series) : nullptr,
            layout.stride(), allowed_.non_temporal && length >= 256};
  }

  template <class Evaluate>
  void by_rows(Index begin, Index end, const Evaluate& evaluate) {
    for (Index series = begin; series < end; ++series) evaluate(series, row_of(series));
    took(Path::rows);
    finish();
  }

  /// For a strided output. Rows that are neighbours in it are evaluated into a tile, which is then
  /// transposed, so that whole cache lines are written.
  template <class Evaluate>
  void by_tiles(Index begin, Index end, const Evaluate& evaluate) {
    const Lease<Buffer<T>> tile;
    for (Index series = begin, rows = 1; series < end; series += rows) {
      const Index length = out_.layout().length(series);
      const Index pitch = odd_pitch<T>(length);
      rows = length > 0 ? tile_rows(series, end, pitch) : 1;
      took(rows > 1 ? Path::transposed_tiles : Path::rows);
      if (rows == 1) {
        evaluate(series, row_of(series));
        continue;
      }
      T* const values = tile->reserve(rows * pitch);
      for (Index row = 0; row < rows; ++row) {
        evaluate(series + row, Destination<T>{values + row * pitch});
      }
      finish();
      // The cache lines lie far apart, so ordinary stores would wait for each, on any processor.
      if (allowed_.large_output) took(Path::non_temporal_stores);
      kernels<T>().transpose(values, pitch, rows, length, row_of(series).data,
                             out_.layout().stride(), allowed_.large_output);
    }
    finish();
  }

 private:
  /// The first tile ends where a cache line does. One that had more than four cache lines for each
  /// target would not fit in L2.
  Index tile_rows(Index series, Index end, Index pitch) const {
    constexpr Index most_bytes = Index{4} << 20;
    const Index room = std::min<Index>(4, most_bytes / (pitch * 64)) * per_cache_line<T>;
    const Index head = to_next_line<T>(out_, series);
    return core::neighbours(out_.layout(), series,
                            std::min(head > 0 && room > 0 ? head : room, end - series));
  }

  const RowEvaluator<X, T>& evaluator_;
  const MutableView& out_;
  Shortcuts allowed_;
  Lease<typename RowEvaluator<X, T>::Scratch> scratch_;
};

}  // namespace ratspline::cpu
