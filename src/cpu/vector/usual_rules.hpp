// Compiles a loop once more for each of the two usual kinds of fit.
#pragma once

#include "cpu/vector/pack.hpp"

namespace ratspline::cpu::RS_TARGET_NAME {

/// Calls loop(rules, usual). The usual fit has the default slope rule, no sloped line and no list
/// of settings, and is either monotone or has one bound. Knowing that halves a loop's instructions.
template <class T, class Loop>
RS_INLINE void with_usual_rules(const math::Rules<T>& rules, const Loop& loop) {
  const math::Shapes<T>& shapes = rules.shapes;
  const auto& [a, b, c] = rules.settings;
  const bool usual = Pack<T>::lanes >= 4 && rules.rule == Slopes::arithmetic &&
                     !rules.slopes_given && !shapes.has_lines() && a.list == nullptr &&
                     b.list == nullptr && c.list == nullptr;
  const auto run = [&](bool monotone, int bound_count) RS_LAMBDA {
    // The compiler sees through a local copy, and folds what is set here into the loop.
    math::Rules<T> known = rules;
    known.rule = Slopes::arithmetic;
    known.shapes.monotone = monotone;
    known.shapes.bound_count = bound_count;
    known.shapes.sloped[0] = known.shapes.sloped[1] = false;
    known.shapes.bounds[0].line = -1;
    loop(known, std::true_type());
  };
  if (usual && shapes.monotone && shapes.bound_count == 0) return run(true, 0);
  if (usual && !shapes.monotone && shapes.bound_count == 1) return run(false, 1);
  loop(rules, std::false_type());
}

}  // namespace ratspline::cpu::RS_TARGET_NAME
