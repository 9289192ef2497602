// Turns samples into knots. A thread per sample runs a cheap test. A series that fails it gets a
// block, which drops its holes, sorts it and checks it in full.
#include "kernels/stencil.cuh"
#include "math/admissible.hpp"

namespace ratspline::kernels {
namespace {

/// The size that screen() gives a series, to mark it for tidy().
constexpr Index untidy = -1;

/// Four warps, as most series are short.
constexpr int tidy_threads = 128;

/// Where a series' own x lies, after the grid.
template <class T>
__device__ Index own_x(const Fit<T>& job, Index begin) {
  return ::max(job.curves.grid_size, Index{0}) + begin;
}

/// Whether knot i, which `y` points to, and the interval after it can have the shape.
template <class X, class T>
__device__ __forceinline__ bool is_sound(const X* x, const T* y, Index stride, Index size, Index i,
                                         const Fit<T>& job) {
  const math::Rules<T>& rules = job.curves.rules;
  if (math::is_missing(x[i]) || math::is_missing(*y)) return false;
  if constexpr (std::is_floating_point_v<X>) {
    if (math::abs(x[i]) == math::infinity<X>) return false;
  }
  if (math::sample_fault<T>({*y, {}}, rules.shapes) != nullptr) return false;
  if (i + 1 == size) return job.listed_knots < 0 || job.listed_knots == size;
  if (!(x[i] < x[i + 1])) return false;
  if (is_gap(x[i], x[i + 1], job.curves)) return true;
  const Widths<T> h = widths_around(x, size, i, job.curves);
  const T widest = math::max(h.own, math::max(h.left, h.right));
  return math::step_fault(*y, y[stride], rules.shapes) == nullptr &&
         math::interval_fault<T>({h.own, (y[stride] - *y) / h.own}, widest, rules) == nullptr;
}

/// Lays out every series as if it were sound, and copies what later kernels read.
template <class X, class T>
__global__ void lay_out(RS_ARGUMENT Fit<T> job) {
  const DeviceLayout& rows = job.y.rows;
  if (blockIdx.x == 0 && threadIdx.x == 0) *job.off_grid = 0;
  for_each(rows.count(), [&](Index series) {
    const Index begin = rows.before(series);
    const Index size = rows.length(series);
    job.extents[series] = {begin, job.curves.grid_size >= 0 ? 0 : begin, size};
    job.status[series] = size > 0 ? Status::ok : Status::empty;
  });
  for_each(job.fused ? job.x.rows.total() : rows.total(), [&](Index k) {
    const Element element = rows.in_row_order(k);
    if (k < job.x.rows.total()) static_cast<X*>(job.knots)[k] = job.x.template at<X>(element);
    if (job.fused) return;
    job.fields.y[k] = job.y.template at<T>(element) + T(0);
    if (job.curves.rules.slopes_given) job.fields.slopes[k] = job.slopes.template at<T>(element);
  });
}

/// Ranges that an ordinary series keeps to. They lie within what is_sound() asks, so far within
/// that testing them takes no division and no neighbouring interval.
template <class T>
struct Ordinary {
  explicit Ordinary(const math::Rules<T>& rules) {
    const math::Shapes<T>& shapes = rules.shapes;
    const T root = std::sqrt(rules.largest);
    h = {1 / std::sqrt(root), std::sqrt(root)};
    y = {std::max(shapes.min, -root / 4), std::min(shapes.max, root / 4)};
    rise = {shapes.direction > 0 ? 0 : -root, shapes.direction < 0 ? 0 : root};
  }

  math::Range<T> h, y, rise;
};

template <class X, class T>
__device__ __forceinline__ bool is_ordinary(const X* x, const T* y, Index stride, Index size,
                                            Index i, const Fit<T>& job, const Ordinary<T>& ranges) {
  const auto within = [](T value, const math::Range<T>& range) {
    return value >= range.low && value <= range.high;
  };
  if (!within(*y, ranges.y)) return false;
  if (i + 1 == size) return i > 0 && (job.listed_knots < 0 || job.listed_knots == size);
  if constexpr (std::is_integral_v<X>) {
    if (math::is_missing(x[i]) || x[i] >= x[i + 1]) return false;
  }
  return within(width_between(x[i], x[i + 1], job.curves.rules), ranges.h) &&
         within(y[stride] - *y, ranges.rise);
}

template <class X, class T>
__global__ void __launch_bounds__(block_size) screen(RS_ARGUMENT Fit<T> job, Ordinary<T> ranges) {
  const DeviceLayout& rows = job.y.rows;
  for_each(rows.total(), [&](Index k) {
    const auto [series, i] = rows.in_memory_order(k);
    const X* x = static_cast<const X*>(job.knots) + job.extents[series].x_begin;
    const T* y = static_cast<const T*>(job.y.data) + rows.start(series) + i * rows.stride();
    if (is_ordinary(x, y, rows.stride(), rows.length(series), i, job, ranges)) return;
    job.extents[series].size = untidy;
    *job.off_grid = 1;
  });
}

/// One series in the workspace, which all threads of a block work on together.
template <class X, class T>
struct Knots {
  struct Sample {
    X x;
    T y;
    T slope;
  };

  __device__ Sample get(Index i) const { return {x[i], y[i], slopes != nullptr ? slopes[i] : 0}; }

  __device__ void set(Index i, const Sample& sample) const {
    x[i] = sample.x;
    y[i] = sample.y;
    if (slopes != nullptr) slopes[i] = sample.slope;
  }

  __device__ void swap(Index i, Index j) const {
    const Sample first = get(i);
    set(i, get(j));
    set(j, first);
  }

  /// Whether `holds(i)` for every i below `count`.
  template <class Test>
  __device__ static bool all(Index count, const Test& holds) {
    bool good = true;
    for (Index i = threadIdx.x; good && i < count; i += blockDim.x) good = holds(i);
    return __syncthreads_and(good) != 0;
  }

  /// Keeps, in order, the samples for which `read(i, sample)` is true.
  template <class Read>
  __device__ void keep(const Read& read) {
    Index kept = 0;
    for (Index first = 0; first < size; first += blockDim.x) {
      Sample sample{};
      const bool wanted = first + threadIdx.x < size && read(first + threadIdx.x, sample);
      const Rank rank = rank_in_block(wanted);
      if (wanted) set(kept + rank.before, sample);
      kept += rank.total;
      __syncthreads();
    }
    size = kept;
  }

  /// A bitonic network whose comparisons all point one way, so that any size will do.
  __device__ void sort() const {
    for (Index span = 2; span / 2 < size; span *= 2) {
      for (Index step = span / 2; step > 0; step /= 2) {
        for (Index i = threadIdx.x; i < size; i += blockDim.x) {
          const Index j = i ^ (step == span / 2 ? span - 1 : step);
          if (i < j && j < size && x[j] < x[i]) swap(i, j);
        }
        __syncthreads();
      }
    }
  }

  __device__ bool in_order() const {
    return all(size - 1, [&](Index i) { return x[i] < x[i + 1]; });
  }

  /// Samples that are equal merge. An x with different values stays, and is not sound.
  __device__ void put_in_order() {
    if (all(size - 1, [&](Index i) { return x[i] > x[i + 1]; })) {
      for (Index i = threadIdx.x; i < size / 2; i += blockDim.x) swap(i, size - 1 - i);
      __syncthreads();
      return;
    }
    sort();
    keep([&](Index i, Sample& sample) {
      sample = get(i);
      if (i + 1 == size) return true;
      const Sample next = get(i + 1);
      return next.x != sample.x || next.y != sample.y || next.slope != sample.slope;
    });
  }

  Index size;
  X* x;
  T* y;
  T* slopes;
};

template <class X, class T>
__global__ void __launch_bounds__(tidy_threads) tidy(RS_ARGUMENT Fit<T> job) {
  if (*job.off_grid == 0) return;
  const bool has_slopes = job.curves.rules.slopes_given;
  for (Index series = blockIdx.x; series < job.curves.count; series += gridDim.x) {
    if (job.extents[series].size != untidy) continue;
    const Index begin = job.y.rows.before(series);
    Knots<X, T> knots{job.y.rows.length(series), static_cast<X*>(job.knots) + own_x(job, begin),
                      job.fields.y + begin, has_slopes ? job.fields.slopes + begin : nullptr};
    knots.keep([&](Index i, auto& sample) {
      sample = {job.x.template at<X>({series, i}), job.y.template at<T>({series, i}) + T(0),
                has_slopes ? job.slopes.template at<T>({series, i}) : T(0)};
      return !math::is_missing(sample.x) && !math::is_missing(sample.y);
    });
    const bool in_order = knots.in_order();
    const bool as_given = in_order && knots.size == job.y.rows.length(series);
    if (!in_order) knots.put_in_order();
    const bool sound = knots.all(
        knots.size, [&](Index i) { return is_sound(knots.x, knots.y + i, 1, knots.size, i, job); });
    if (threadIdx.x != 0) continue;
    if (!as_given) job.extents[series].x_begin = own_x(job, begin);
    job.extents[series].size = sound ? knots.size : 0;
    job.status[series] = !sound ? Status::invalid : knots.size > 0 ? Status::ok : Status::empty;
  }
}

}  // namespace

template <class T>
void clean(const Fit<T>& job, cudaStream_t stream) {
  const Index count = job.curves.count;
  const Index samples = job.y.rows.total();
  with_axis<T>(job.curves.x_type, [&]<class X>(X) {
    const Index copied = job.fused ? job.x.rows.total() : samples;
    launch_each(lay_out<X, T>, std::max(count, copied), stream, job);
    launch_each(screen<X, T>, samples, stream, job, Ordinary<T>(job.curves.rules));
    launch(tidy<X, T>, resident_blocks(count), tidy_threads, stream, job);
  });
}

template void clean(const Fit<float>&, cudaStream_t);
template void clean(const Fit<double>&, cudaStream_t);

}  // namespace ratspline::kernels
