// What calls report.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <ratspline/options.hpp>
#include <ratspline/views.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace ratspline {

enum class Status : std::uint8_t {
  ok,
  empty,       ///< No samples. Not a failure.
  invalid,     ///< The samples break the shape, x repeats, or a number is out of range.
  infeasible,  ///< The scheme has no such curve through the samples.
};

/// Why a series is invalid or infeasible. All of its results are NaN.
struct Problem {
  Index series = 0;
  Status status = Status::invalid;
  std::string_view cause{};  ///< Such as "the sample is below the minimum". Static storage.
  Coordinate x{};
  double value = 0;         ///< The sample at x; NaN where x is a target.
  Index sample = -1;        ///< Its position in the caller's row; -1 where x is a target.
  Index other_sample = -1;  ///< The position of the sample that it conflicts with, or -1.

  /// The series, x, value and cause in one line.
  [[nodiscard]] std::string message() const;
};

/// The loops that the CPU back end took, for finding out why a call is slow. All give the same
/// results, and their names may change between versions.
struct PathSet {
  std::uint32_t bits = 0;  ///< One for each path, so that `|` joins the sets of two calls.

  [[nodiscard]] std::vector<std::string_view> names() const;
};

struct Report {
  std::vector<Status> status{};     ///< One per series.
  std::vector<Problem> problems{};  ///< One per failed series, in order.
  Index less_smooth_knots = 0;      ///< The sum of SeriesFit::less_smooth_knots.
  Backend backend = Backend::cpu;   ///< The back end that ran.
  Index repaired = 0;               ///< How many samples the repair moved.
  double largest_repair = 0;        ///< The furthest that it moved one.
  /// Each series' span, where the smoothing chose them; NaN for a series that it left alone.
  std::vector<double> smoothing_spans{};
  PathSet paths{};

  [[nodiscard]] bool ok() const { return problems.empty(); }
};

/// From best to worst.
enum class Verdict : std::uint8_t {
  proved,
  undecided,  ///< The curve touches its limit within rounding error, or its fit failed.
  violated,
};

struct Violation {
  Index series = 0;
  Index interval = 0;        ///< Counted from 0, between the cleaned samples.
  std::string_view shape{};  ///< A shape's name, or "min", "max", "above" or "below".
  Coordinate x{};            ///< A place where the shape fails.
  double value = 0;          ///< The curve at x.
};

struct Verification {
  std::vector<Verdict> verdicts{};      ///< One per series: the worst of its intervals.
  std::vector<Violation> violations{};  ///< By series, then by interval.
  Backend backend = Backend::cpu;       ///< The back end that ran.

  /// Whether every series is proved.
  [[nodiscard]] bool ok() const;
};

/// How far results lie from the reference, in units of the precision's epsilon times the size of
/// the piece. A result that is missing on one side only lies infinitely far.
struct Validation {
  double largest = 0;
  double tolerance = 0;
  double difference = 0;  ///< The same difference as `largest`, in the results' own unit.
  Index series = -1;      ///< Where it is; -1 if nothing differs.
  Index target = -1;

  [[nodiscard]] bool ok() const { return largest <= tolerance; }
};

/// The first slopes that give a `quadratic-linear` curve its shape. An end may be infinite.
struct FirstSlope {
  double min = 0;
  double max = 0;
  double free = 0;  ///< The best first slope if the shape is ignored.
};

/// A copy of one series' cleaned samples and fitted numbers. Empty unless its status is ok.
struct SeriesFit {
  std::vector<Coordinate> x{};
  std::vector<double> y{};
  std::vector<double> slopes{};
  std::vector<double> second_derivatives{};  ///< Where the scheme stores them.
  /// One value per interval and name. Fitted values are NaN across a gap.
  std::map<std::string, std::vector<double>> parameters{};
  std::optional<FirstSlope> first_slope{};
  /// Inner knots where the shape costs one order of the continuity asked for.
  Index less_smooth_knots = 0;
  std::string_view slope_rule{};  ///< The name of the rule that Slopes::automatic chose.
};

/// Where a curve meets a level: at one point, or along a flat run.
struct Crossing {
  Coordinate from{};
  Coordinate to{};  ///< Equal to `from` at a point.
};

}  // namespace ratspline
