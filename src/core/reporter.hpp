// What a call evaluates, and what it reports.
#pragma once

#include <atomic>
#include <mutex>
#include <optional>
#include <ratspline/options.hpp>
#include <ratspline/results.hpp>

namespace ratspline::core {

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

  /// Takes no lock, and writes only what is new, so a loop over series may call it.
  void took(PathSet paths) {
    const std::atomic_ref bits(report_.paths.bits);
    if ((paths.bits & ~bits.load(std::memory_order_relaxed)) == 0) return;
    bits.fetch_or(paths.bits, std::memory_order_relaxed);
  }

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

}  // namespace ratspline::core
