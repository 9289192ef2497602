// What the kernels do. Every pointer is device memory, and every function only queues work.
#pragma once

#include "kernels/layout.hpp"
#include "kernels/runtime.hpp"
#include "math/sign_test.hpp"
#include "math/stored.hpp"

namespace ratspline::kernels {

/// The type that the kernels hold x in. It is f32 only where that loses nothing, and then no
/// instruction is f64, which most GPUs run at a thirtieth of the speed or less.
inline Type axis_type(Type x, Type y, Type targets, double x_unit) {
  if (x == Type::i64) return x;
  const bool narrow = x == Type::f32 && y == Type::f32 && targets == Type::f32 && x_unit == 1;
  return narrow ? Type::f32 : Type::f64;
}

/// Whether a series has every knot of the shared grid.
RS_INLINE bool is_on_grid(const math::Extent& extent, Index grid_size) {
  return extent.x_begin == 0 && extent.size == grid_size;
}

/// A math::StoredBatch whose type of x is known at run time, with its recipe.
template <class T>
struct Curves {
  template <class X>
  RS_INLINE math::Stored<X, T> series(Index index) const {
    return math::StoredBatch<X, T>{count, extents, static_cast<const X*>(x), fields}[index];
  }

  RS_INLINE bool on_grid(Index index) const { return is_on_grid(extents[index], grid_size); }

  std::size_t scheme = 0;
  math::Rules<T> rules{};
  bool has_gaps = false;  ///< Whether the rules have a max_gap.
  Index count = 0;
  const math::Extent* extents = nullptr;
  Type x_type = Type::f64;
  const void* x = nullptr;
  math::Fields<const T> fields{};
  Index grid_size = -1;           ///< The length of the shared grid at the start of x, if any.
  const int* off_grid = nullptr;  ///< 0 if every series is on that grid.
};

template <class T>
struct Evaluation {
  Curves<T> curves;
  Input targets;
  Output<T> out;
  EvaluateOptions options;
  /// With data, the series on the grid are not stored: they are fitted from these on the way.
  Input samples{};
  bool unfitted = false;  ///< Whether the curves hold only x and y, for each point to fit from.
};

/// Whether every result is a piece's value or missing, and every interval has a piece.
template <class T>
bool takes_only_values(const Evaluation<T>& job) {
  return job.options.derivative == 0 && job.options.outside != Outside::linear &&
         !job.curves.has_gaps;
}

/// Whether the series on the grid share the search for their targets.
template <class T>
bool shares_search(const Evaluation<T>& job) {
  // With fewer targets, or fewer interleaved series, most of a block would idle.
  constexpr Index least_width = 64;
  const DeviceLayout& targets = job.targets.rows;
  const Index width = job.out.rows.interleaved() ? job.curves.count : targets.total();
  return job.curves.grid_size >= 2 && targets.count() == 1 && width >= least_width &&
         takes_only_values(job);
}

/// Outside::error counts as `missing` here.
template <class T>
void evaluate(const Evaluation<T>& job, cudaStream_t stream);

/// The part of evaluate() that shares_search() allows.
template <class T>
void evaluate_on_grid(const Evaluation<T>& job, cudaStream_t stream);

/// What evaluate() does where the curves are `unfitted`.
template <class T>
void fit_points(const Evaluation<T>& job, cudaStream_t stream);

/// After evaluate(): makes a series with a target outside its samples invalid, and its results NaN.
template <class T>
void refuse_outside(const Evaluation<T>& job, Status* status, cudaStream_t stream);

/// The arrays that only a fit of whole series has, with an entry per sample.
template <class T>
struct SeriesArrays {
  T* h = nullptr;  ///< NaN across a gap.
  T* line_gaps[2]{};
  T* x_error = nullptr;
  double* work = nullptr;  ///< math::work_per_knot entries per sample.
};

/// A fit writes the arrays that `curves` points to, with room for every sample.
template <class T>
struct Fit {
  Input x, y, slopes;
  Curves<T> curves;
  math::Extent* extents = nullptr;
  void* knots = nullptr;  ///< The grid, if there is one, and then each series' own x.
  math::Fields<T> fields{};
  int* off_grid = nullptr;
  Status* status = nullptr;
  Index listed_knots = -1;  ///< The number of knots that the parameters' lists are for, if any.
  bool fused = false;       ///< Whether to leave the series on the grid to the evaluation.
  SeriesArrays<T> whole{};
};

/// Whether a thread can check and fit an interval from the samples around it.
template <class T>
bool fits_by_interval(const math::Rules<T>& rules) {
  return rules.is_local() && !rules.shapes.has_lines();
}

/// Turns samples into knots, and gives each series its extent and status.
template <class T>
void clean(const Fit<T>& job, cudaStream_t stream);

/// After clean(), where fits_by_interval() holds: a thread per knot.
template <class T>
void fit_intervals(const Fit<T>& job, cudaStream_t stream);

/// After clean(), otherwise: a thread per series.
template <class T>
void fit_series(const Fit<T>& job, cudaStream_t stream);

/// x is f64 or i64 here.
template <class T>
struct Proof {
  Curves<T> curves;
  math::Shapes<T> shapes;
  const Index* offsets = nullptr;  ///< Each extent's begin, and then `knots`.
  Index knots = 0;
};

/// A verdict per knot, on the interval after it.
template <class T>
void verify_intervals(const Proof<T>& job, Verdict* verdicts, cudaStream_t stream);

/// Makes the verdict of each series whose fit failed `undecided`.
void doubt_failed(const Status* status, Index count, Verdict* verdicts, cudaStream_t stream);

/// math::condition_count findings for each of `count` knots, on the interval after it.
template <class T>
void find_witnesses(const Proof<T>& job, const Index* knots, Index count, math::Finding* findings,
                    cudaStream_t stream);

}  // namespace ratspline::kernels
