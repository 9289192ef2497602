// Verifies a batch: SIMD loops prove what they can, and the full test takes the rest.
#include <algorithm>
#include <numeric>
#include <tuple>

#include "cpu/fit/intervals.hpp"
#include "math/schemes.hpp"

namespace ratspline::cpu {
namespace {

template <class X, class T>
class Verifier {
 public:
  Verifier(const Recipe<T>& recipe, const math::Shapes<T>& shapes, bool simd, Verdicts& verdicts)
      : recipe_(recipe),
        shapes_(shapes),
        simd_(simd),
        verdicts_(verdicts),
        test_(math::with_scheme(
            recipe.scheme,
            []<class Scheme>(Scheme) { return &math::verify_condition<Scheme, T>; })),
        has_corners_(math::with_scheme(
            recipe.scheme, []<class Scheme>(Scheme) { return math::HasCorners<Scheme>; })) {}

  void verify(const Curve<X, T>& curve, Index series, Index begin, Index end) {
    const Lease<Scratch> scratch;
    std::int32_t* const open = scratch->open.data();
    Verdict worst = Verdict::proved;
    std::vector<math::Witness> witnesses;
    for (Index first = begin; first < end; first += block_size) {
      Index count = std::min(block_size, end - first);
      if (simd_) {
        const auto arrays = scratch->intervals.range(curve, first, count, recipe_, shapes_);
        count =
            kernels<T>().schemes[recipe_.scheme].prove(arrays, count, recipe_.rules, shapes_, open);
      } else {
        std::iota(open, open + count, 0);
      }
      for (Index k = 0; k < count; ++k) {
        worst = std::max(worst, test(curve, series, first + open[k], witnesses));
      }
    }
    if (worst == Verdict::proved) return;
    const std::lock_guard lock(mutex_);
    verdicts_.series[series] = std::max(verdicts_.series[series], worst);
    verdicts_.witnesses.insert(verdicts_.witnesses.end(), witnesses.begin(), witnesses.end());
  }

 private:
  struct Scratch {
    Intervals<X, T> intervals;
    Buffer<std::int32_t> open{block_size};
  };

  Verdict test(const Curve<X, T>& curve, Index series, Index interval,
               std::vector<math::Witness>& witnesses) const {
    Verdict worst = Verdict::proved;
    if (!curve.joined(interval)) return worst;
    const math::Subject<double> subject = math::subject_of(curve, interval, recipe_.rules, shapes_);
    for (int condition = 0; condition < math::condition_count; ++condition) {
      if (!math::has_condition(shapes_, condition)) continue;
      const math::Finding finding =
          has_corners_ && condition == math::curvature_condition
              ? math::test_corner(curve, interval, recipe_.rules, shapes_.curvature)
              : test_(subject, shapes_, condition);
      worst = std::max(worst, finding.verdict);
      if (finding.verdict != Verdict::violated) continue;
      witnesses.push_back({series, interval, condition, finding.t, finding.u});
    }
    return worst;
  }

  const Recipe<T>& recipe_;
  const math::Shapes<T>& shapes_;
  bool simd_;
  Verdicts& verdicts_;
  math::Finding (*test_)(math::Subject<double>, const math::Shapes<T>&, int);
  bool has_corners_;
  std::mutex mutex_;
};

}  // namespace

template <class X, class T>
Verdicts verify(const FittedBatch<X, T>& batch, const Recipe<T>& recipe,
                const math::Shapes<T>& shapes, bool simd, const Threads& threads) {
  const math::StoredBatch<X, T> stored = batch.view();
  Verdicts verdicts{std::vector<Verdict>(stored.count, Verdict::proved), {}};
  Verifier<X, T> verifier(recipe, shapes, simd, verdicts);
  threads.for_series(stored.count, batch.knots, [&](Index begin, Index end) {
    for (Index series = begin; series < end; ++series) {
      threads.throw_if_stopped();
      const Curve<X, T> curve{stored[series]};
      threads.for_parts(curve.size - 1, task_size,
                        [&](Index from, Index to) { verifier.verify(curve, series, from, to); });
    }
  });
  std::sort(verdicts.witnesses.begin(), verdicts.witnesses.end(),
            [](const math::Witness& a, const math::Witness& b) {
              return std::tie(a.series, a.interval, a.condition) <
                     std::tie(b.series, b.interval, b.condition);
            });
  return verdicts;
}

#define RS_INSTANTIATE(X, T)                                                                   \
  template Verdicts verify(const FittedBatch<X, T>&, const Recipe<T>&, const math::Shapes<T>&, \
                           bool, const Threads&);
RS_FOR_HOST_TYPES(RS_INSTANTIATE)
#undef RS_INSTANTIATE

}  // namespace ratspline::cpu
