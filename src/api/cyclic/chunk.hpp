// Some consecutive series of a batch, unrolled and fitted. Every series number here is the batch's.
#pragma once

#include "api/by_reference.hpp"
#include "api/cyclic/unroll.hpp"

namespace ratspline::api::cyclic {

template <class X>
class Chunk {
 public:
  /// The rules must outlive it.
  Chunk(const Samples& samples, Index first, Index count, const Rules& rules,
        const Execution& execution);

  Index first() const { return first_; }
  Index count() const { return plain_.size(); }

  /// Adds how the fit went to the batch's report.
  void tell(Report& report) const;

  SeriesFit series(Index series) const;
  /// Returns the problems that Outside::error adds.
  std::vector<Problem> evaluate(const core::Targets& targets, const Execution& execution) const;
  Verification check(const Constraints& constraints, const Execution& execution) const;
  void validate(const View& targets, const View& results, const EvaluateOptions& options,
                const core::Threads& threads, Comparison& comparison) const;
  double integrate(Index series, axis::Exact a, axis::Exact b, Backend backend) const;
  std::vector<Crossing> solve(Index series, double level) const;

 private:
  Spline fit(const Samples& samples, const Execution& execution);

  /// The knots of the chunk's series k, without the margins.
  std::span<const X> knots(Index k) const;

  X folded(X q, Index k) const;
  std::optional<Problem> refusal(const View& targets, Index k, Outside outside) const;

  /// For the targets from `begin` to `end` of each series that has them.
  template <class Plain, class T>
  void evaluate_slice(const core::Targets& targets, Index begin, Index end,
                      const std::vector<bool>& refused, const Execution& execution) const;

  const Rules& rules_;
  Index first_;
  Report report_;  ///< It counts the series from 0.
  Unrolled<X> unrolled_;
  bool on_one_grid_ = false;
  Spline plain_;
};

}  // namespace ratspline::api::cyclic
