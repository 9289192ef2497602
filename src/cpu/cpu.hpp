// The CPU back end. Its arguments have been checked.
#pragma once

#include <mutex>
#include <optional>
#include <ratspline/options.hpp>
#include <ratspline/results.hpp>
#include <string_view>
#include <vector>

#include "cpu/memory.hpp"
#include "cpu/threads.hpp"
#include "math/series.hpp"
#include "math/verify.hpp"

namespace ratspline::cpu {

/// What to fit. The lists in `rules` have `padding` spare elements.
template <class T>
struct Recipe {
  std::size_t scheme = 0;
  math::Rules<T> rules{};
  bool repair = false;  ///< Also set with `smooth`.
  std::optional<Smoothing> smooth{};

  /// Under Slopes::automatic, the recipes that a series chooses from. They differ from this one in
  /// their slopes only, so this one evaluates and verifies what they fit.
  std::vector<Recipe> candidates{};
  std::string_view slope_rule{};  ///< The rule's name, in a candidate and in a recipe with some.
};

/// For the calls that lay out gaps to sloped lines, where none are wanted.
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
struct Batch {
  std::vector<math::Extent> extents;
  std::vector<math::Outcome> outcomes;  ///< Empty where the scheme fitted interval by interval.
  std::vector<std::string_view> slope_rules;  ///< Empty unless each series chose its own.
  Buffer<X> x;
  FieldBuffers<T> buffers;
  math::Fields<T> fields;
  Index knots = 0;       ///< The length of the fields, with the unused places that holes leave.
  Index x_size = 0;      ///< The length of x that is in use.
  Index grid_size = -1;  ///< The length of the shared grid at the start of x, if there is one.

  math::StoredBatch<X, T> view() const {
    return {static_cast<Index>(extents.size()), extents.data(), x.data(), fields.readable()};
  }
};

/// Collects a report from many threads.
class Reporter {
 public:
  explicit Reporter(Report& report) : report_(report) {}
  Reporter(const Reporter&) = delete;
  Reporter& operator=(const Reporter&) = delete;

  /// Puts the problems in order.
  ~Reporter();

  void empty(Index series) { report_.status[series] = Status::empty; }
  void fail(const Problem& problem);
  void less_smooth(Index knots);
  void repaired(Index samples, double furthest);
  void chose_span(Index series, double span);

 private:
  Report& report_;
  std::mutex mutex_;
};

/// The targets of a call, and where their results go.
struct Targets {
  const View& at;
  const MutableView& out;
  EvaluateOptions options;
};

/// Fits the series from `begin` to `end`, which become the batch's series from 0. The reporter
/// takes them by their own numbers.
template <class X, class T>
void fit(const Samples& samples, Index begin, Index end, const Recipe<T>& recipe,
         const Threads& threads, Batch<X, T>& batch, Reporter& reporter);

/// Fills `counts` with each series' number of knots; 0 if its x repeats.
template <class X, class T>
void count_knots(const Samples& samples, const Recipe<T>& recipe, std::vector<Index>& counts);

template <class X, class T>
void evaluate(const Batch<X, T>& batch, const Recipe<T>& recipe, const Targets& targets,
              const Threads& threads, Reporter& reporter);

template <class X, class T>
void resample(const Samples& samples, const Recipe<T>& recipe, const Targets& targets,
              const Threads& threads, Reporter& reporter);

/// The first target that Outside::error refuses, if there is one.
template <class X>
std::optional<Problem> outside_problem(const View& targets, Index series, X first, X last);

/// Reports it.
template <class X>
bool refuse_outside(const View& targets, Index series, X first, X last, Reporter& reporter) {
  const std::optional<Problem> problem = outside_problem(targets, series, first, last);
  if (problem) reporter.fail(*problem);
  return problem.has_value();
}

struct Verdicts {
  std::vector<Verdict> series;
  std::vector<math::Witness> witnesses;  ///< By series, interval and condition.
};

/// Without `vectors`, every interval takes the full test, one at a time.
template <class X, class T>
Verdicts verify(const Batch<X, T>& batch, const Recipe<T>& recipe, const math::Shapes<T>& shapes,
                bool vectors, const Threads& threads);

}  // namespace ratspline::cpu
