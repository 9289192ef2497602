// Evaluates series that share their x and their targets. A block takes a tile of targets and
// series: it searches once for all its series, and makes each piece once, from the stored fit or
// straight from the samples. Lanes lie along whichever axis is contiguous in the output.
#include "kernels/stencil.cuh"
#include "math/schemes.hpp"

namespace ratspline::kernels {
namespace {

/// The series of a tile whose lanes lie along the targets. The search costs a thread about as much
/// as eight points, so this keeps it to a sixteenth of the work.
constexpr int rows_per_tile = 128;

struct Tile {
  __device__ Tile(Index targets, Index count, int rows) {
    const auto columns = static_cast<unsigned>(parts_of(targets, block_size));
    first_target = Index{blockIdx.x % columns} * block_size;
    first_series = Index{blockIdx.x / columns} * rows;
    width = static_cast<int>(::min(targets - first_target, Index{block_size}));
    height = static_cast<int>(::min(count - first_series, Index{rows}));
  }

  Index first_target, first_series;
  int width, height;
};

/// A thread's target. Neighbours in one interval form a run, and share its piece.
template <class T>
struct Target {
  math::Position<T> at;  ///< u is NaN where the result is missing.
  int run;
  int runs;  ///< Of the whole tile.
  bool starts_run;
};

/// Fills `intervals`, which is shared memory, with the interval of each run. It is a barrier.
template <class Scheme, class T>
__device__ __forceinline__ Target<T> find_runs(const Evaluation<T>& job, const Tile& tile,
                                               Index* intervals) {
  const int thread = threadIdx.x;
  Target<T> target{};
  Index interval = 0;
  if (thread < tile.width) {
    const Location<T> found = with_axis<T>(job.curves.x_type, [&]<class X>(X) {
      return locate<Scheme, T>(static_cast<const X*>(job.curves.x), job.curves.grid_size,
                               job.targets.template at<X>({0, tile.first_target + thread}),
                               job.options.outside);
    });
    interval = found.interval;
    target.at = found.at;
  }
  intervals[thread] = interval;
  __syncthreads();
  target.starts_run = thread < tile.width && (thread == 0 || intervals[thread - 1] != interval);
  const Rank rank = rank_in_block(target.starts_run);
  target.run = rank.before - (target.starts_run ? 0 : 1);
  target.runs = rank.total;
  if (target.starts_run) intervals[target.run] = interval;
  __syncthreads();
  return target;
}

template <class T>
__device__ __forceinline__ Widths<T> grid_widths(const Curves<T>& curves, Index interval) {
  return with_axis<T>(curves.x_type, [&]<class X>(X) {
    return widths_around<false>(static_cast<const X*>(curves.x), curves.grid_size, interval,
                                curves);
  });
}

/// Where a series is read and written.
template <class T>
struct alignas(16) Source {
  Index start;  ///< In the samples where the fit is fused; otherwise in the stored fields.
  T* out;       ///< Null if the series is not on the grid.
};

template <class T>
__device__ __forceinline__ Source<T> source_of(const Evaluation<T>& job, Index series) {
  if (!job.curves.on_grid(series)) return {};
  const bool fused = job.samples.data != nullptr;
  return {fused ? job.samples.rows.start(series) : job.curves.extents[series].begin,
          job.out.row(series)};
}

template <class Scheme, class T>
__device__ __forceinline__ math::Piece<Scheme, T> piece_of(const Evaluation<T>& job, Index start,
                                                           Index i, const Widths<T>& h) {
  const math::Rules<T>& rules = job.curves.rules;
  const auto interval = [&] {
    if constexpr (math::HasLocalFit<Scheme>) {
      if (job.samples.data != nullptr) {
        const Index stride = job.samples.rows.stride();
        const T* y = static_cast<const T*>(job.samples.data) + start + i * stride;
        return fit_around<Scheme>(y, stride, i, h, rules);
      }
    }
    return math::load_interval(job.curves.fields, start + i, h.own, i, rules);
  };
  return math::make_piece<Scheme>(interval(), rules.shapes);
}

/// A thread keeps one target. In each round the block makes the pieces of as many series as give
/// every thread one, and then each thread goes down those series.
template <class Scheme, class T>
__global__ void RS_FORMULA_BOUNDS along_targets(RS_ARGUMENT Evaluation<T> job) {
  struct alignas(16) Slot {
    math::Piece<Scheme, T> piece;
    T* out;
  };
  __shared__ Index intervals[block_size];
  __shared__ Slot slots[block_size];
  __shared__ Source<T> sources[rows_per_tile];

  const Tile tile(job.targets.rows.total(), job.curves.count, rows_per_tile);
  const int thread = threadIdx.x;
  if (thread < tile.height) sources[thread] = source_of(job, tile.first_series + thread);
  const Target<T> target = find_runs<Scheme>(job, tile, intervals);
  const int per_round = block_size / target.runs;
  const int row = thread / target.runs;
  const Index interval = intervals[thread % target.runs];
  const Widths<T> h = grid_widths(job.curves, interval);
  const Index column = (tile.first_target + thread) * job.out.rows.stride();

  for (int done = 0; done < tile.height; done += per_round) {
    const int rows = ::min(per_round, tile.height - done);
    if (row < rows) {
      const Source<T> source = sources[done + row];
      if (source.out != nullptr)
        slots[thread].piece = piece_of<Scheme>(job, source.start, interval, h);
      slots[thread].out = source.out;
    }
    __syncthreads();
    const int end = thread < tile.width ? rows * target.runs : 0;
#pragma unroll 2
    for (int k = target.run; k < end; k += target.runs) {
      const Slot slot = slots[k];
      if (slot.out != nullptr) put(slot.out + column, slot.piece, target.at);
    }
    __syncthreads();
  }
}

/// A thread keeps one series, and goes along the tile's targets with its piece in registers.
template <class Scheme, class T>
__global__ void RS_FORMULA_BOUNDS across_series(RS_ARGUMENT Evaluation<T> job) {
  struct alignas(2 * sizeof(T)) Position : math::Position<T> {};
  __shared__ Index intervals[block_size];
  __shared__ Widths<T> widths[block_size];
  __shared__ int starts[block_size + 1];
  __shared__ Position positions[block_size];

  const Tile tile(job.targets.rows.total(), job.curves.count, block_size);
  const Target<T> target = find_runs<Scheme>(job, tile, intervals);
  const int thread = threadIdx.x;
  positions[thread] = {target.at};
  if (target.starts_run) starts[target.run] = thread;
  if (thread == 0) starts[target.runs] = tile.width;
  if (thread < target.runs) widths[thread] = grid_widths(job.curves, intervals[thread]);
  __syncthreads();

  if (thread >= tile.height) return;
  const Source<T> source = source_of(job, tile.first_series + thread);
  if (source.out == nullptr) return;
  T* out = source.out + tile.first_target * job.out.rows.stride();
  for (int run = 0, j = 0; run < target.runs; ++run) {
    const auto piece = piece_of<Scheme>(job, source.start, intervals[run], widths[run]);
#pragma unroll 2
    for (const int end = starts[run + 1]; j < end; ++j, out += job.out.rows.stride()) {
      const Position at = positions[j];
      put(out, piece, at);
    }
  }
}

}  // namespace

template <class T>
void evaluate_on_grid(const Evaluation<T>& job, cudaStream_t stream) {
  const bool across = job.out.rows.interleaved();
  const Index tiles = parts_of(job.targets.rows.total(), block_size) *
                      parts_of(job.curves.count, across ? block_size : rows_per_tile);
  math::with_scheme(job.curves.scheme, [&]<class Scheme>(Scheme) {
    launch(across ? across_series<Scheme, T> : along_targets<Scheme, T>, tiles, block_size, stream,
           job);
  });
}

template void evaluate_on_grid(const Evaluation<float>&, cudaStream_t);
template void evaluate_on_grid(const Evaluation<double>&, cudaStream_t);

}  // namespace ratspline::kernels
