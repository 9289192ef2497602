// The checked options of a fit, as plain data in the precision of the results.
#pragma once

#include <cstdint>
#include <ratspline/options.hpp>
#include <ratspline/results.hpp>

#include "math/scalar.hpp"

namespace ratspline::math {

inline constexpr int max_parameters = 3;

/// A lower (sign 1) or upper (sign -1) bound: a constant level, or one of the two sloped lines.
template <class T>
struct Bound {
  T sign = 1;
  T level = 0;
  T slope = 0;
  int line = -1;  ///< Its index in Shapes::lines; -1 for a constant.
};

template <class T>
struct Shapes {
  bool monotone = false;  ///< Also set with a direction.
  int direction = 0;      ///< 1 increasing, -1 decreasing.
  int curvature = 0;      ///< 1 convex, -1 concave.
  T min = -infinity<T>;   ///< The tightest constant bounds.
  T max = infinity<T>;
  int bound_count = 0;
  Bound<T> bounds[4]{};
  bool sloped[2]{};  ///< Whether there is a line below the curve, and one above it.
  Line lines[2]{};

  RS_INLINE bool has_lines() const { return sloped[0] || sloped[1]; }
};

/// A scheme's parameter as the caller set it.
template <class T>
struct Setting {
  T value = 0;
  const T* list = nullptr;  ///< One value per interval, in place of `value`.
  T least = 0;              ///< The range of the values.
  T most = 0;
  bool given = false;

  RS_INLINE T at(Index interval) const { return list != nullptr ? list[interval] : value; }
};

/// Whether each slope by a rule depends on all samples, and not on three.
RS_INLINE bool takes_whole_series(Slopes rule) {
  return rule == Slopes::spline || rule == Slopes::chord;
}

template <class T>
struct Rules {
  Shapes<T> shapes{};
  Slopes rule = Slopes::arithmetic;
  bool slopes_given = false;
  int continuity = 1;  ///< 0 if the curve has corners, and -1 if it jumps.
  Setting<T> settings[max_parameters];
  int word = 0;  ///< Which of the scheme's words its word parameter has.
  T x_eps = 0;   ///< The relative rounding of x; 0 for ticks.
  double x_unit = 1;
  double max_gap = infinity<double>;  ///< In steps of x, not in its unit.
  /// Where x holds logarithms, the caller's max_gap, which applies to the numbers themselves. Then
  /// `max_gap` is 0, as no step between logarithms is too short to be a gap.
  double max_gap_before_log = 0;
  Duplicates duplicates = Duplicates::error;

  // The scheme's prepare() sets the rest.

  /// Whether choose() fits each interval from its neighbours alone. Otherwise fit() takes a series.
  bool local = true;
  bool chained = false;  ///< Each piece follows from the one before, so none can close a period.
  T monotone_limit = 0;  ///< A slope is at most this many times a secant beside it.
  T bound_limit = 0;     ///< A tangent covers at most this many gaps to a bound in an interval.
  T largest = huge<T> / 64;  ///< Slopes and rises past this could overflow.

  RS_INLINE bool has_jumps() const { return continuity < 0; }

  /// Whether a setting has a value for each interval.
  RS_INLINE bool has_lists() const {
    return settings[0].list != nullptr || settings[1].list != nullptr ||
           settings[2].list != nullptr;
  }

  /// Whether the slopes come from an array, and not from a rule on three samples.
  RS_INLINE bool slopes_ready() const { return slopes_given || takes_whole_series(rule); }

  /// Whether each piece follows from the four samples around it.
  RS_INLINE bool is_local() const { return local && !slopes_ready(); }
};

/// Why a series has no curve. `knot` and `other` count its cleaned samples.
struct Fault {
  Status status = Status::ok;
  const char* cause = nullptr;
  Index knot = 0;
  Index other = -1;

  RS_INLINE explicit operator bool() const { return status != Status::ok; }
};

/// What a scheme says of itself.
struct About {
  struct Parameter {
    const char* name = nullptr;
    double fallback = 0;
    double least = 0;
    double most = 0;
  };
  /// A parameter that takes one of two words. The first is the default.
  struct Word {
    const char* name = nullptr;
    const char* values[2]{};
  };

  const char* name = nullptr;
  Shape shapes = Shape::none;  ///< `positive` stands for all bounds.
  Shape default_shape = Shape::none;
  int least_continuity = 1;
  int most_continuity = 1;
  int default_continuity = 1;
  Parameter parameters[max_parameters]{};
  Word word{};
  const char* fitted[2]{};     ///< The names of the numbers that the fit chooses for each interval.
  int shown = 0;               ///< How many of `parameters` are part of a piece, too.
  bool uses_slopes = true;     ///< Whether a slope rule, or given slopes, shape its pieces.
  bool picks_samples = false;  ///< Whether each result is a copy of one sample.
  bool has_totals = false;     ///< Whether it can be the running total of totals and means.
  bool is_quick = false;       ///< Whether every fit takes only some nanoseconds a sample.
};

}  // namespace ratspline::math
