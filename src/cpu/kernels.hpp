// The vector loops, as a table of functions on plain arrays. There is one table per instruction
// set. Unless a function says "exactly", it reads and writes whole vectors: its arrays need
// `padding` elements after their count.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <type_traits>
#include <vector>

#include "math/rules.hpp"

namespace ratspline::cpu {

/// Two of the widest vectors, in floats.
inline constexpr Index padding = 32;

/// The range of some values, and of the steps between neighbours.
struct Spread {
  double least = math::infinity<double>;
  double most = -math::infinity<double>;
  double least_step = math::infinity<double>;
  double most_step = -math::infinity<double>;
  bool complete = true;  ///< Nothing is missing or infinite. If not, the rest means nothing.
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

/// The intervals before and after those of an IntervalArrays, and the secants of all three.
template <class T>
struct Neighbours {
  const T* left_h{};
  const T* right_h{};
  const T* secants[3]{};
};

template <class T>
struct Positions {
  T* t{};
  T* u{};
};

template <class T>
struct SchemeKernels {
  /// Reads h, f, the settings, the line gaps and, where they are ready, the slopes.
  void (*fit)(const IntervalArrays<T>&, const Neighbours<T>&, Index count, const math::Rules<T>&,
              T* d0, T* d1, T* fitted);
  /// The values of `count` intervals, of which number i has targets starts[i] to starts[i + 1].
  void (*runs)(const IntervalArrays<T>&, Index count, const math::Rules<T>&,
               const std::int32_t* starts, Positions<T>, T* out);
  /// One result on each interval.
  void (*points)(const IntervalArrays<T>&, Index count, const math::Rules<T>&, int derivative,
                 Positions<T>, T* out);
  /// Lists the intervals that math::quickly_proved leaves open, and returns how many.
  Index (*prove)(const IntervalArrays<T>&, Index count, const math::Rules<T>&,
                 const math::Shapes<T>&, std::int32_t* open);
};

template <class X, class T>
struct AxisKernels {
  /// Reads exactly `count` values. The steps of ticks that overflow come out negative.
  Spread (*spread)(const X* x, Index count);
  /// Reads and writes exactly `count` values of each array.
  void (*widths)(const X* x0, const X* x1, Index count, double x_unit, T* h);
  /// Targets that each have their own pair of knots.
  void (*positions)(const X* q, const X* x0, const X* x1, Index count, Positions<T>);
  /// Sorted targets from `begin` to `end` in the intervals between count + 1 knots, which it reads
  /// exactly. After the targets, q holds its type's largest value.
  void (*walk)(const X* x, Index count, const X* q, std::int32_t begin, std::int32_t end,
               std::int32_t* starts, Positions<T>);
};

template <class T>
struct Kernels {
  /// Reads exactly `count` values.
  Spread (*spread)(const T* y, Index count);
  /// Copies exactly `count` values, with -0 as 0.
  void (*copy_samples)(const T* y, Index count, T* out);
  /// 0 where h is 0.
  void (*secants)(const T* f0, const T* f1, const T* h, Index count, T* out);
  /// Writes exactly `count` values, past the cache.
  void (*stream)(const T* values, Index count, T* out);
  /// Writes exactly out[column * stride + row] = tile[row * pitch + column].
  void (*transpose)(const T* tile, Index pitch, Index rows, Index columns, T* out, Index stride,
                    bool past_cache);
  /// Orders this thread's stores past the cache before its later ones.
  void (*finish_streams)();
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

/// The best table for this processor.
const KernelTable& kernel_table();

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
