// Slopes for a convex or concave C1 curve: each strictly between its secants, except along
// straight runs, which become chords.
#pragma once

#include "math/series_slopes.hpp"

namespace ratspline::math {

/// Whether the secants beside inner knot i differ by no more than rounding.
template <class T>
RS_PORTABLE bool is_straight_at(const Series<T>& s, Index i, T sign) {
  const T turn = sign * (s.secant(i) - s.secant(i - 1));
  return turn <= turn_error(s, i - 1, i);
}

/// A piece that bends one way cannot leave a bound that it starts along, nor a flat interval.
template <class T>
RS_PORTABLE bool must_be_chord(const Series<T>& s, Index i, const Rules<T>& rules) {
  const auto sign = static_cast<T>(rules.shapes.curvature);
  if (i > 0 && is_straight_at(s, i, sign)) return true;
  if (i + 2 < s.size && is_straight_at(s, i + 1, sign)) return true;
  const Range<T> start = s.possible(i, rules);
  const Range<T> end = s.possible(i + 1, rules);
  const T secant = s.secant(i);
  const T room = sign > 0 ? min(secant - start.low, end.high - secant)
                          : min(start.high - secant, secant - end.low);
  return room <= 8 * eps<T> * abs(secant) + 8 * tiny<T> / min(s.h[i], T(1));
}

/// The slopes at knot i that lie between its secants by enough to be proved so.
template <class T>
RS_PORTABLE Range<T> between_secants(const Series<T>& s, Index i, T sign) {
  const auto inside = [&](Index interval, T toward) {
    if (interval < 0 || interval + 1 >= s.size) return -toward * infinity<T>;
    const T secant = s.secant(interval);
    return secant + toward * (6 * eps<T> * abs(secant) + 4 * tiny<T> / min(s.h[interval], T(1)));
  };
  return sign > 0 ? Range<T>{inside(i - 1, 1), inside(i, -1)}
                  : Range<T>{inside(i, 1), inside(i - 1, -1)};
}

/// A short interval's secant is so uncertain that it can straighten a longer neighbour, which then
/// meets another chord at inner knot i. If that uncertainty explains the angle, the neighbour
/// bends.
template <class T>
RS_PORTABLE void release_chord(const Series<T>& s, Index i, T* chords) {
  const T angle = abs(s.secant(i) - s.secant(i - 1));
  if (angle <= 8 * secant_error(s, i - 1) + 8 * secant_error(s, i)) return;
  const T before = i > 1 ? secant_error(s, i - 2) : T(0);
  const T after = i + 2 < s.size ? secant_error(s, i + 1) : T(0);
  if (angle <= 8 * (before + after)) chords[before > after ? i - 1 : i] = 0;
}

/// Sets the slopes, and makes fitted[0] negative on chords and 0 elsewhere.
template <class T>
RS_PORTABLE Outcome convex_slopes(const Series<T>& s, const Rules<T>& rules) {
  const auto sign = static_cast<T>(rules.shapes.curvature);
  T* const chords = s.out.fitted[0];
  for (Index i = 0; i + 1 < s.size; ++i) {
    chords[i] = must_be_chord(s, i, rules) ? as_chord<T>(T(0)) : T(0);
    if (i > 0 && chords[i - 1] < 0 && chords[i] < 0) release_chord(s, i, chords);
  }
  for (Index i = 0; i < s.size; ++i) {
    const bool chord_before = i > 0 && chords[i - 1] < 0;
    const bool chord_after = i + 1 < s.size && chords[i] < 0;
    const Range<T> strict = between_secants(s, i, sign);
    T& slope = s.out.slopes[i];
    if (chord_before || chord_after) {
      // Eight times the rounding, so that a curve whose turns hover around it is not refused.
      const T before = chord_before ? 8 * secant_error(s, i - 1) : infinity<T>;
      const T after = chord_after ? 8 * secant_error(s, i) : infinity<T>;
      const T along = s.secant(before < after ? i - 1 : i);
      const T slack = (chord_before ? before : T(0)) + (chord_after ? after : T(0));
      if (chord_before && chord_after && abs(s.secant(i) - s.secant(i - 1)) > slack) {
        return infeasible(
            "two straight runs meet at an angle here, which no smooth curve that bends one way "
            "can follow; drop the convex or concave shape",
            i);
      }
      slope = along;
      if (i > 0 && !chord_before)
        slope = sign > 0 ? max(slope, strict.low) : min(slope, strict.high);
      if (i + 1 < s.size && !chord_after) {
        slope = sign > 0 ? min(slope, strict.high) : max(slope, strict.low);
      }
      slope = s.limited(slope, i, rules);
      if (abs(slope - along) > slack + 16 * eps<T> * abs(along)) {
        return infeasible(
            "a straight run ends here with another slope than the other shapes and bounds need; "
            "drop one of them",
            i);
      }
      continue;
    }
    if (!(slope > strict.low && slope < strict.high)) {
      slope = rule_slope(Slopes::arithmetic, s, i, rules.largest);
    }
    slope = s.limited(clamp(slope, strict.low, strict.high), i, rules);
  }
  return {};
}

}  // namespace ratspline::math
