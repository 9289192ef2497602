// The CPU back end. Its arguments have been checked.
#pragma once

#include <mutex>
#include <optional>
#include <ratspline/options.hpp>
#include <ratspline/results.hpp>
#include <string_view>
#include <vector>

#include "core/recipe.hpp"
#include "core/reporter.hpp"
#include "core/threads.hpp"
#include "cpu/memory.hpp"
#include "math/series.hpp"
#include "math/verify.hpp"

namespace ratspline::cpu {

using core::Recipe;
using core::Reporter;
using core::Targets;
using core::task_size;
using core::Threads;

/// Shapes without any, for a call that needs no distances to sloped lines.
template <class T>
inline const math::Shapes<T> no_lines;

/// The arrays of math::Fields that a scheme has.
template <class T>
class FieldBuffers {
 public:
  math::Fields<T> reserve(std::size_t scheme, Index knots);

  void trim() {
    for (Buffer<T>& buffer : buffers_) buffer.trim();
  }

 private:
  Buffer<T> buffers_[5];
};

/// Owns a fitted batch.
template <class X, class T>
struct FittedBatch {
  std::vector<math::Extent> extents;
  std::vector<math::Outcome> outcomes;  ///< Empty where the scheme fitted interval by interval.
  std::vector<std::string_view> slope_rules;  ///< Empty unless each series chose its own.
  Buffer<X> x;
  FieldBuffers<T> buffers;
  math::Fields<T> fields;
  Index knots = 0;       ///< The length of the fields, with the unused entries that holes leave.
  Index x_size = 0;      ///< The length of x that is in use.
  Index grid_size = -1;  ///< The length of the shared grid at the start of x, if there is one.

  math::StoredBatch<X, T> view() const {
    return {static_cast<Index>(extents.size()), extents.data(), x.data(), fields.readable()};
  }
};

/// Fits the series from `begin` to `end`, which become the batch's series from 0. The reporter
/// takes them by their own numbers.
template <class X, class T>
void fit(const Samples& samples, Index begin, Index end, const Recipe<T>& recipe,
         const Threads& threads, FittedBatch<X, T>& batch, Reporter& reporter);

/// Fills `counts` with each series' number of knots; 0 if its x repeats.
template <class X, class T>
void count_knots(const Samples& samples, const Recipe<T>& recipe, std::vector<Index>& counts);

template <class X, class T>
void evaluate(const FittedBatch<X, T>& batch, const Recipe<T>& recipe, const Targets& targets,
              const Threads& threads, Reporter& reporter);

template <class X, class T>
void resample(const Samples& samples, const Recipe<T>& recipe, const Targets& targets,
              const Threads& threads, Reporter& reporter);

struct Verdicts {
  std::vector<Verdict> series;
  std::vector<math::Witness> witnesses;  ///< By series, interval and condition.
};

/// Without `simd`, every interval takes the full test, one at a time.
template <class X, class T>
Verdicts verify(const FittedBatch<X, T>& batch, const Recipe<T>& recipe,
                const math::Shapes<T>& shapes, bool simd, const Threads& threads);

}  // namespace ratspline::cpu
