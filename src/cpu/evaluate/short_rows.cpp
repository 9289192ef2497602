#include "cpu/evaluate/short_rows.hpp"

#include <algorithm>

#include "cpu/evaluate/out_of_range.hpp"

namespace ratspline::cpu {

template <class X, class T>
void ShortRows<X, T>::add(const Curve<X, T>& curve, const core::Row<X>& targets, bool shared,
                          const Destination<T>& out, const Recipe<T>& recipe,
                          const EvaluateOptions& options, Intervals<X, T>& spare) {
  const Index count = targets.size();
  if (count_ + count > capacity) finish(recipe);
  for (Index j = 0; out.stride == 1 && j < count; j += 64 / sizeof(T)) {
    __builtin_prefetch(out.data + j, 1, 2);
  }
  located_.locate_after(count_, targets, shared && count_ > 0, curve, recipe);
  intervals_.take_stencils(count_, curve, located_);
  if (located_.out_of_range_count > 0) {
    evaluate_out_of_range(curve, located_, recipe, options, spare, [&](Index j, T result) {
      out_of_range_.emplace_back(count_ + j, result);
    });
  }
  rows_.emplace_back(out, count);
  count_ += count;
}

template <class X, class T>
void ShortRows<X, T>::finish(const Recipe<T>& recipe) {
  if (count_ == 0) return;
  const IntervalArrays<T> own = intervals_.fit_stencils({}, located_, count_, recipe);
  constexpr Index fewest_knots = 3;
  T* results = results_.data();
  kernels<T>().schemes[recipe.scheme].points(intervals_.pieces(own, count_, fewest_knots, recipe),
                                             recipe.rules, located_.positions(), {results, count_});
  for (const auto& [j, result] : out_of_range_) results[j] = result;
  for (const auto& [out, count] : rows_) {
    out.put(0, results, count);
    results += count;
  }
  clear();
}

#define RS_INSTANTIATE(X, T) template class ShortRows<X, T>;
RS_FOR_HOST_TYPES(RS_INSTANTIATE)
#undef RS_INSTANTIATE

}  // namespace ratspline::cpu
