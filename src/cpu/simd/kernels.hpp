// The SIMD loops, as a table of functions on plain arrays. There is one table per instruction
// set. Unless a function says "exactly", it reads and writes whole SIMD vectors: its arrays need
// `padding` elements after their count.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <type_traits>
#include <vector>

#include "math/rules.hpp"
#include "math/sweep_step.hpp"

namespace ratspline::cpu {

/// The most lanes that any SIMD vector has.
inline constexpr Index max_lanes = 16;

inline constexpr Index padding = 2 * max_lanes;

/// The range of some values, and of the steps between neighbours.
struct Spread {
  double least = math::infinity<double>;
  double most = -math::infinity<double>;
  double least_step = math::infinity<double>;
  double most_step = -math::infinity<double>;
  bool complete = true;  ///< Nothing is missing or infinite. If not, the rest means nothing.

  /// Whether each value is above the one before it.
  bool rises() const { return complete && least_step > 0; }

  /// From the range alone. Its steps are bounds, not the true ones.
  static Spread within(double low, double high, bool is_complete = true) {
    return {low, high, low - high, high - low, is_complete};
  }
};

/// math::Interval, with an array for each number. A null setting has its constant value.
template <class T>
struct IntervalArrays {
  const T* h{};
  const T* f[2]{};
  const T* d[2]{};
  const T* c[2]{};
  const T* fitted[2]{};
  const T* settings[math::max_parameters]{};
  const T* line_gaps[2][2]{};  ///< By line, then by knot.
};

/// Some knots, each with the two intervals before it and the two after. One that does not exist
/// has a width of 0. The outer two matter only at the ends of a series.
template <class T>
struct KnotArrays {
  const T* h[4]{};
  const T* secants[4]{};
  const T* f{};
  const T* line_gaps[2]{};
  const T* ready{};  ///< The slopes, where no rule is to find them.
};

/// The most numbers that a math::Piece has, its range aside.
inline constexpr int most_terms = 10;

/// Targets, or intervals, that go through the kernels together. All their arrays fit in L2,
/// and a call's fixed cost is a few per cent of a block's.
inline constexpr Index block_size = 2048;

/// Pieces are stored as one array for each term, this far apart. The offset spreads the first few
/// hundred elements of the arrays over the sets of L1.
inline constexpr Index term_pitch = block_size + 9 * max_lanes;

template <class T>
struct Positions {
  T* t{};
  T* u{};
};

/// An interval's number within a block, as wide as a value so that it can steer a permutation.
template <class T>
using PieceNumber = std::conditional_t<sizeof(T) == 4, std::int32_t, std::int64_t>;

/// Exactly `count` results.
template <class T>
struct Results {
  T* data{};
  Index count{};
  bool non_temporal{};
  /// An ordinary store prefetches this many results on, which is some 300 ns of work ahead.
  Index ahead = 2048 / sizeof(T);
};

template <class T>
struct SchemeKernels {
  /// The slopes that the shapes allow.
  void (*slopes)(const KnotArrays<T>&, Index count, const math::Rules<T>&, T* out);
  /// Writes each interval's fitted number, marked as a chord if `chords`. Where `terms` is not
  /// null, it writes the pieces there instead, and none is a chord.
  void (*choose)(const IntervalArrays<T>&, Index count, const math::Rules<T>&, bool chords,
                 T* fitted, T* terms);
  void (*pieces)(const IntervalArrays<T>&, Index count, const math::Rules<T>&, T* terms);
  /// Values on the pieces with these numbers, which do not fall. The padding repeats the last.
  void (*along)(const T* terms, const math::Rules<T>&, const PieceNumber<T>*, Positions<T>,
                const Results<T>&);
  /// The value of each piece at one position, after Kernels::add_ranges. Holes stay missing.
  void (*across)(const T* terms, const math::Rules<T>&, T t, T u, const Results<T>&);
  /// The value of each piece at its own position.
  void (*points)(const T* terms, const math::Rules<T>&, Positions<T>, const Results<T>&);
  void (*derivatives)(const IntervalArrays<T>&, Index count, const math::Rules<T>&, int order,
                      Positions<T>, T* out);
  /// Lists the intervals that math::quickly_proved leaves open, and returns how many.
  Index (*prove)(const IntervalArrays<T>&, Index count, const math::Rules<T>&,
                 const math::Shapes<T>&, std::int32_t* open);
};

/// Addresses in the caller's arrays that a loop prefetches from as it goes, since the memory is
/// idle while it computes. They need not be valid.
struct Prefetches {
  std::uintptr_t x = 0;
  std::uintptr_t y = 0;
  std::uintptr_t q = 0;
};

/// Whether some targets are sorted, and all within the knots. A missing target makes both false,
/// but a missing tick is the least of all, and so is sorted if it comes first.
struct OrderCheck {
  bool sorted = false;
  bool inside = false;
};

/// Equal cells along x. The first and the last reach on without end.
template <class X>
struct Partition {
  X low;
  double scale;  ///< Partition to a unit of x.
  Index count;
};

/// The loops that read x. The padding of an array of intervals must hold valid ones.
template <class X, class T>
struct AxisKernels {
  /// Sets only the steps of the spread. Reads exactly `count` values. Ticks that lie further apart
  /// than their type can hold give a negative step.
  Spread (*steps)(const X* x, Index count);
  /// Reads and writes exactly `count` values of each array.
  void (*widths)(const X* x0, const X* x1, Index count, double x_unit, T* h);
  OrderCheck (*check_order)(const X* q, Index count, X low, X high);
  /// Locates sorted targets that lie within `intervals` + 1 knots. The padding of both arrays must
  /// not fall.
  void (*walk)(const X* x, Index intervals, const X* q, Index count, PieceNumber<T>*, Positions<T>,
               const Prefetches&);
  /// Numbers the cells that hold exactly `count` values. A missing value gets any cell.
  void (*cells)(const X* x, Index count, const Partition<X>&, std::int32_t* out);
  /// Lists those of exactly `count` targets that lie from `low` to before `high`, and returns how
  /// many. A null limit is none, and a missing target lies below all limits.
  Index (*between)(const X* q, Index count, const X* low, const X* high, Index* found);
  /// Finds the interval of each target, which lies within the knots. Reads exactly `size` knots.
  void (*search)(const X* x, Index size, const X* q, Index count, Index* intervals);
  /// The same, given a knot in `intervals` that is not beyond the target, and most often near it.
  void (*search_from)(const X* x, Index size, const X* q, Index count, Index* intervals);
  /// Each target's position in its interval, and the widths of the one before, it and the next.
  void (*stencils)(const X* x, Index size, const X* q, const Index* intervals, Index count,
                   double x_unit, Positions<T>, T* const* h);
};

/// For each column of a table, the number of its holes, and if it has any, the rows of the first
/// and the last.
template <class T>
struct HoleArrays {
  T *counts, *firsts, *lasts;
};

using SweepSteps = const math::SweepStep<math::BothSweeps>*;

/// math::sweep_tilt and math::sweep_grain, in the unit of each column.
struct SweepUnits {
  double tilts[max_lanes];
  double grains[max_lanes];
};

/// No number in a column lies beyond these. Both are NaN where one is missing or infinite.
struct ColumnRanges {
  double least[max_lanes];
  double most[max_lanes];
};

template <class T>
struct Kernels {
  /// Reads exactly `count` values. Its steps are bounds, as in Spread::within().
  Spread (*spread)(const T* y, Index count);
  /// As AxisKernels::steps.
  Spread (*steps)(const T* y, Index count);
  /// The spread down the columns of a table, holes aside, and each column's holes. The columns are
  /// a multiple of `max_lanes`.
  Spread (*spread_across)(const T* y, Index stride, Index rows, Index columns, HoleArrays<T>);
  /// Copies exactly `count` values, with -0 as 0.
  void (*copy_samples)(const T* y, Index count, T* out);
  /// The same, for samples that are results.
  void (*write_samples)(const T* y, const Results<T>&);
  /// The secants of exactly `count` intervals, and their second samples as copy_samples has them.
  void (*secants)(const T* y0, const T* y1, const T* h, Index count, T* f1, T* out);
  /// The two samples of each interval, and the secants of the one before, it and the next.
  void (*stencils)(const T* y, Index size, const Index* intervals, Index count, const T* const* h,
                   T* const* f, T* const* secants);
  /// Writes each piece's rise, low and high to three more arrays, from number most_terms on.
  void (*add_ranges)(T* terms, Index count, const math::Rules<T>&);
  /// How many columns, each a series, the tables of the next two have. At most `max_lanes`.
  Index smoothed_together;
  void (*ranges_across)(const T* table, Index rows, ColumnRanges&);
  /// Smooths each column in place and widens its range to match. It prefetches as many bytes
  /// from `ahead` on as the table has. `room` is scratch space with as many numbers as the table.
  void (*smooth_across)(T* table, Index rows, SweepSteps, const SweepUnits&, ColumnRanges&,
                        double* room, std::uintptr_t ahead);
  /// What smoothing adds to each of exactly `count` samples, of which the largest is about 1.
  void (*smoothing_changes)(const double* y, Index count, SweepSteps, double* changes);
  void (*fill)(T value, const Results<T>&);
  /// Writes exactly out[column * stride + row] = tile[row * pitch + column].
  void (*transpose)(const T* tile, Index pitch, Index rows, Index columns, T* out, Index stride,
                    bool non_temporal);
  /// Orders this thread's non-temporal stores before its later ones.
  void (*fence_stores)();
  AxisKernels<double, T> real;
  AxisKernels<std::int64_t, T> ticks;
  const SchemeKernels<T>* schemes;

  template <class X>
  const AxisKernels<X, T>& axis() const {
    if constexpr (std::is_same_v<X, double>) {
      return real;
    } else {
      return ticks;
    }
  }
};

struct KernelTable {
  std::int64_t target;  ///< Highway's number for the instruction set.
  Kernels<float> f32;
  Kernels<double> f64;
};

/// The table in use; null until the first call of kernel_table().
extern std::atomic<const KernelTable*> chosen_table;

/// Sets chosen_table to the best for this processor.
const KernelTable& choose_table();

inline const KernelTable& kernel_table() {
  const KernelTable* const table = chosen_table.load(std::memory_order_relaxed);
  return table != nullptr ? *table : choose_table();
}

template <class T>
const Kernels<T>& kernels() {
  if constexpr (std::is_same_v<T, float>) {
    return kernel_table().f32;
  } else {
    return kernel_table().f64;
  }
}

std::string_view instruction_set();

/// The instruction sets that both this build and this processor have, best first.
std::vector<std::int64_t> usable_targets();

/// Makes later calls use one of usable_targets(), so that tests can run on each.
void use_target(std::int64_t target);

}  // namespace ratspline::cpu
