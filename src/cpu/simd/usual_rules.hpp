// Compiles a loop once more for each of the two usual kinds of fit.
#pragma once

#include "cpu/simd/pack.hpp"

namespace ratspline::cpu::RS_TARGET_NAME {

template <class Scheme>
concept HasEndWeights = Scheme::has_end_weights;

template <class T>
RS_INLINE bool has_unit_weights(const math::Rules<T>& rules) {
  const auto is_one = [](const math::Setting<T>& s) { return s.list == nullptr && s.value == 1; };
  return is_one(rules.settings[0]) && is_one(rules.settings[1]);
}

/// Calls loop(rules, usual). The usual fit has the default slope rule, no sloped line, no list of
/// settings and end weights of 1, and is either monotone or has one lower bound. Knowing that
/// halves a loop's instructions.
template <class Scheme = void, class T, class Loop>
RS_INLINE void with_usual_rules(const math::Rules<T>& rules, const Loop& loop) {
  const math::Shapes<T>& shapes = rules.shapes;
  const bool usual = Pack<T>::lanes >= 4 && !math::IsStraight<Scheme> &&
                     rules.rule == Slopes::arithmetic && !rules.slopes_given &&
                     !shapes.has_lines() && !rules.has_lists() &&
                     (!HasEndWeights<Scheme> || has_unit_weights(rules));
  const auto run = [&](bool monotone, int bound_count) RS_LAMBDA {
    // The compiler sees through a local copy, and folds what is set here into the loop.
    math::Rules<T> known = rules;
    known.rule = Slopes::arithmetic;
    known.shapes.monotone = monotone;
    known.shapes.bound_count = bound_count;
    known.shapes.sloped[0] = known.shapes.sloped[1] = false;
    known.shapes.bounds[0] = {.level = shapes.bounds[0].level};
    if (HasEndWeights<Scheme>) {
      known.settings[0] = known.settings[1] = {.value = 1, .least = 1, .most = 1};
    }
    loop(known, std::true_type());
  };
  if (usual && shapes.monotone && shapes.bound_count == 0) return run(true, 0);
  if (usual && !shapes.monotone && shapes.bound_count == 1 && shapes.bounds[0].sign > 0) {
    return run(false, 1);
  }
  loop(rules, std::false_type());
}

/// Calls loop(unit), whose type says whether each denominator begins and ends with 1.
template <class Scheme, class T, class Loop>
RS_INLINE void with_weights(const math::Rules<T>& rules, const Loop& loop) {
  if constexpr (HasEndWeights<Scheme> && Pack<T>::lanes >= 4) {
    if (has_unit_weights(rules)) return loop(std::true_type());
  }
  loop(std::false_type());
}

/// What math::proved_range reads, in a copy that no store can alias.
template <class T>
RS_INLINE math::Shapes<T> range_shapes(bool monotone, const math::Rules<T>& rules) {
  math::Shapes<T> shapes;
  shapes.monotone = monotone;
  shapes.min = rules.shapes.min;
  shapes.max = rules.shapes.max;
  return shapes;
}

/// Calls loop(range_shapes, unit).
template <class Scheme, class T, class Loop>
RS_INLINE void with_usual_pieces(const math::Rules<T>& rules, const Loop& loop) {
  with_weights<Scheme>(rules, [&](auto unit) RS_LAMBDA {
    if constexpr (unit) {
      if (rules.shapes.monotone) return loop(range_shapes(true, rules), unit);
    }
    loop(range_shapes(!unit && rules.shapes.monotone, rules), unit);
  });
}

}  // namespace ratspline::cpu::RS_TARGET_NAME
