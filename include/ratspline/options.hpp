// Which curve to fit, what to evaluate, and where to run.
#pragma once

#include <atomic>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace ratspline {

/// Shapes combine with `|`, and refer to rising x.
enum class Shape : std::uint8_t {
  unset = 0,  ///< The scheme's default where there is no bound either; otherwise none.
  none = 1,
  positive = 2,  ///< Never below 0.
  monotone = 4,  ///< Follows each interval's direction.
  increasing = 8,
  decreasing = 16,
  convex = 32,
  concave = 64,
};

constexpr Shape operator|(Shape a, Shape b) {
  return static_cast<Shape>(static_cast<unsigned>(a) | static_cast<unsigned>(b));
}

/// The line `slope * x + intercept`, with x in the unit of FitOptions::x_unit.
struct Line {
  double slope = 0;
  double intercept = 0;
};

/// The shapes and bounds of a curve.
struct Constraints {
  Shape shape = Shape::unset;
  std::optional<double> min{};
  std::optional<double> max{};
  std::optional<Line> above{};
  std::optional<Line> below{};
};

enum class Slopes : std::uint8_t {
  arithmetic,
  geometric,
  harmonic,
  pchip,
  spline,
  chord,      ///< Those of the C1 cubic spline nearest to the chords.
  automatic,  ///< For each series, the rule that best rebuilds samples that are held out.
};

/// What a sample, and so a result, stands for: a value at its x, or one over an interval.
enum class Values : std::uint8_t { instant, totals, means };

/// Where in its interval the x of a total or a mean lies. It holds for targets too.
enum class Stamp : std::uint8_t { end, start, middle };

struct Smoothing {
  /// The wavelength that is damped by half. Without one, each series' is chosen by generalised
  /// cross-validation.
  std::optional<double> span{};
};

/// What to do with one x that has different values. Equal values always merge.
enum class Duplicates : std::uint8_t { error, first, last, mean };

/// One value, one value per interval, or a word.
using Parameter = std::variant<double, std::vector<double>, std::string>;

struct FitOptions {
  std::string scheme = "cubic";  ///< One of schemes().
  Constraints constraints{};
  Slopes slopes = Slopes::arithmetic;
  std::optional<int> continuity{};  ///< Default: the scheme's.
  std::map<std::string, Parameter> parameters{};
  /// The length of one step of x in the unit that slopes, derivatives, integrals, lines,
  /// max_gap, smooth and period use: 1e-9 for x in nanoseconds and slopes per second.
  double x_unit = 1;
  /// Samples further apart are not joined, and no slope looks across the gap.
  std::optional<double> max_gap{};
  Duplicates duplicates = Duplicates::error;
  /// Moves samples to the nearest values, in least squares, that have the shapes and bounds.
  bool repair = false;
  std::optional<Smoothing> smooth{};  ///< Removes noise first, and implies `repair`.
  Values values = Values::instant;
  Stamp stamp = Stamp::end;
  std::optional<double> circular{};  ///< Values wrap here, as 360 for a direction in degrees.
  std::optional<double> period{};    ///< The curve repeats after this much x.
  /// Fits the curve in the logarithm of x, which must be above 0. Targets, slopes, derivatives
  /// and max_gap still refer to x itself.
  bool log_x = false;
};

/// The result at a target beyond a series' samples.
enum class Outside : std::uint8_t {
  missing,  ///< NaN.
  hold,     ///< The nearest sample.
  linear,   ///< The tangent at the nearest sample, kept within the bounds.
  error,    ///< The series is `invalid`, and all of its results are NaN.
};

struct EvaluateOptions {
  int derivative = 0;
  Outside outside = Outside::missing;
};

enum class Backend : std::uint8_t {
  automatic,  ///< The GPU where there is one and the work pays for the transfers; else the CPU.
  cpu,
  cuda,       ///< Throws CudaError where there is no GPU.
  reference,  ///< Plain long double, one point at a time.
};

struct Execution {
  Backend backend = Backend::automatic;
  int threads = 0;  ///< At most this many; 0 for all that oneTBB offers.
  int device = 0;   ///< Which GPU.
  /// Another thread may set this flag. The call then soon throws Stopped, with `out` partly
  /// written.
  const std::atomic<bool>* stop = nullptr;
};

}  // namespace ratspline
