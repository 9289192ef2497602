// Compiles a loop once more for each of the two usual kinds of fit.
#pragma once

#include "cpu/vector/pack.hpp"

namespace ratspline::cpu::RS_TARGET_NAME {

template <class Scheme>
concept HasEndWeights = Scheme::has_end_weights;

template <class T>
RS_INLINE bool has_unit_weights(const math::Rules<T>& rules) {
  const auto is_one = [](const math::Setting<T>& s) { return s.list == nullptr && s.value == 1; };
  return is_one(rules.settings[0]) && is_one(rules.settings[1]);
}

/// Calls loop(rules, usual). The usual fit has the default slope rule, no sloped line, no list of
/// settings and end weights of 1, and is either monotone or has one bound. Knowing that halves a
/// loop's instructions.
template <class Scheme = void, class T, class Loop>
RS_INLINE void with_usual_rules(const math::Rules<T>& rules, const Loop& loop) {
  const math::Shapes<T>& shapes = rules.shapes;
  const bool usual = Pack<T>::lanes >= 4 && rules.rule == Slopes::arithmetic &&
                     !rules.slopes_given && !shapes.has_lines() && !rules.has_lists() &&
                     (!HasEndWeights<Scheme> || has_unit_weights(rules));
  const auto run = [&](bool monotone, int bound_count) RS_LAMBDA {
    // The compiler sees through a local copy, and folds what is set here into the loop.
    math::Rules<T> known = rules;
    known.rule = Slopes::arithmetic;
    known.shapes.monotone = monotone;
    known.shapes.bound_count = bound_count;
    known.shapes.sloped[0] = known.shapes.sloped[1] = false;
    known.shapes.bounds[0].line = -1;
    if (HasEndWeights<Scheme>) {
      known.settings[0] = known.settings[1] = {.value = 1, .least = 1, .most = 1};
    }
    loop(known, std::true_type());
  };
  if (usual && shapes.monotone && shapes.bound_count == 0) return run(true, 0);
  if (usual && !shapes.monotone && shapes.bound_count == 1) return run(false, 1);
  loop(rules, std::false_type());
}

/// Calls loop(shapes, unit), where `unit` says that each denominator begins and ends with 1.
template <class Scheme, class T, class Loop>
RS_INLINE void with_usual_pieces(const math::Rules<T>& rules, const Loop& loop) {
  const auto run = [&](bool monotone, auto unit) RS_LAMBDA {
    loop(math::Shapes<T>{.monotone = monotone, .min = rules.shapes.min, .max = rules.shapes.max},
         unit);
  };
  if constexpr (HasEndWeights<Scheme> && Pack<T>::lanes >= 4) {
    if (has_unit_weights(rules)) {
      return rules.shapes.monotone ? run(true, std::true_type()) : run(false, std::true_type());
    }
  }
  run(rules.shapes.monotone, std::false_type());
}

}  // namespace ratspline::cpu::RS_TARGET_NAME
