// Fitting and evaluating arrays in host memory.
//
// Targets are one shared row or a row per series, in any order; they are i64 exactly when x is.
// `out` has the type of y and a row per series, as long as its targets, and overlaps no input.
// For totals and means, a row of targets may be one longer: it then lists the intervals' edges.
#pragma once

#include <memory>
#include <ratspline/options.hpp>
#include <ratspline/results.hpp>
#include <ratspline/views.hpp>
#include <vector>

namespace ratspline {

namespace detail {
struct Fitted;
struct Access;
}  // namespace detail

/// A fitted batch. It owns its numbers, never changes, and is cheap to copy and safe to share.
class Spline {
 public:
  /// The number of series.
  [[nodiscard]] Index size() const;

  /// How the fit went.
  [[nodiscard]] const Report& report() const;

  [[nodiscard]] SeriesFit series(Index index) const;

  /// The report holds the fit's problems, and those that Outside::error adds.
  Report evaluate(const View& targets, const MutableView& out, const EvaluateOptions& options = {},
                  const Execution& execution = {}) const;

  /// Proves the fitted shapes and bounds on every interval.
  [[nodiscard]] Verification verify(const Execution& execution = {}) const;

  /// Proves or refutes other shapes and bounds than the fitted ones.
  [[nodiscard]] Verification check(const Constraints& constraints,
                                   const Execution& execution = {}) const;

  /// Compares results of evaluate() or resample() with the reference.
  [[nodiscard]] Validation validate(const View& targets, const View& results,
                                    const EvaluateOptions& options = {},
                                    const Execution& execution = {}) const;

  /// Each series' integral from a to b; NaN where the curve is missing anywhere between them.
  [[nodiscard]] std::vector<double> integrate(Coordinate a, Coordinate b,
                                              const Execution& execution = {}) const;

  /// Every place where each series meets the level, in rising x.
  [[nodiscard]] std::vector<std::vector<Crossing>> solve(double level,
                                                         const Execution& execution = {}) const;

 private:
  friend struct detail::Access;
  explicit Spline(std::shared_ptr<const detail::Fitted> fitted);

  std::shared_ptr<const detail::Fitted> fitted_;
};

/// Fits every series, on the host.
[[nodiscard]] Spline fit(const Samples& samples, const FitOptions& options = {},
                         const Execution& execution = {});

/// Fits and evaluates in one pass that keeps no pieces.
Report resample(const Samples& samples, const View& targets, const MutableView& out,
                const FitOptions& fit_options = {}, const EvaluateOptions& evaluate_options = {},
                const Execution& execution = {});

/// Copies y to `out` with its holes filled. A failed series is copied as it is.
Report fill(const Samples& samples, const MutableView& out, const FitOptions& options = {},
            Outside outside = Outside::missing, const Execution& execution = {});

}  // namespace ratspline
