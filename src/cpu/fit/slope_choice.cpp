#include "cpu/fit/slope_choice.hpp"

#include <algorithm>
#include <cmath>

#include "clean/gaps.hpp"
#include "cpu/fit/fit.hpp"
#include "math/point.hpp"
#include "math/schemes.hpp"
#include "math/unit_scale.hpp"

namespace ratspline::cpu {
namespace {

/// A round holds out every twelfth sample, so far apart that they hardly affect each other. There
/// are twelve rounds: one alone would see hourly samples at two hours of the day only.
constexpr Index stride = 12;

constexpr Index fewest_samples = 2 * stride;

/// With fewer, a round leaves two samples, and every rule gives their chord.
constexpr Index shortest_stretch = 4;

template <class X, class T>
class Trial {
 public:
  /// Holds out inner samples from `first` on.
  void thin(const Curve<X, T>& stretch, Index first) {
    X* const x = x_.reserve(stretch.size);
    T* const y = y_.reserve(stretch.size);
    Index size = 0;
    for (Index i = 0, next = first; i < stretch.size; ++i) {
      if (i == next && i + 1 < stretch.size) {
        next += stride;
        continue;
      }
      x[size] = stretch.x[i];
      y[size++] = stretch.fields.y[i];
    }
    whole_ = stretch;
    first_ = first;
    kept_ = {Status::ok, {{size, x, {y}}}};
  }

  /// The sum of the squared errors at those samples, each times `scale`; infinite without a curve.
  double error(Recipe<T> candidate, double scale, const Threads& threads) {
    candidate.rules.max_gap = math::infinity<double>;  // Holding out opens no gap.
    const math::Rules<T>& rules = candidate.rules;
    const math::Fields<T> fields = fields_.reserve(candidate.scheme, kept_.curve.size);
    if (fitter_.fit(kept_, candidate, threads, fields).fault) return math::infinity<double>;
    const math::Stored<X, T> s{kept_.curve.size, kept_.curve.x, fields.readable()};
    return math::with_scheme(candidate.scheme, [&]<class Scheme>(Scheme) {
      double sum = 0;
      for (Index i = first_, k = first_ - 1; i + 1 < whole_.size; i += stride, k += stride - 1) {
        const auto [t, u] = math::position_in<T>(s.x, k, whole_.x[i]);
        const auto piece = math::make_piece<Scheme>(math::interval_of(s, k, rules), rules.shapes);
        const double miss = (math::value_at(piece, t, u) - whole_.fields.y[i]) * scale;
        sum += miss * miss;
      }
      return sum;
    });
  }

  void trim() {
    x_.trim();
    y_.trim();
    fields_.trim();
    fitter_.trim();
  }

 private:
  Curve<X, T> whole_;
  Index first_ = 0;
  Prepared<X, T> kept_;
  Buffer<X> x_;
  Buffer<T> y_;
  FieldBuffers<T> fields_;
  Fitter<X, T> fitter_;
};

}  // namespace

template <class X, class T>
const Recipe<T>& choose_slopes(const Curve<X, T>& curve, const Recipe<T>& recipe,
                               const Threads& threads) {
  if (recipe.candidates.empty() || curve.size < fewest_samples) return recipe;
  const Spread y = kernels<T>().spread(curve.fields.y, curve.size);
  if (!y.complete) return recipe;
  const double scale = math::unit_scale(std::max(-y.least, y.most));

  const Lease<Trial<X, T>> trial;
  std::vector<double> errors(recipe.candidates.size());
  Index tried = 0;
  for (Index begin = 0, end = 0; begin < curve.size; begin = end) {
    end = clean::stretch_end(curve.x, curve.size, begin, recipe.rules);
    if (end - begin < shortest_stretch) continue;
    const Curve<X, T> stretch{{end - begin, curve.x + begin, curve.fields.from(begin)}};
    tried += stretch.size;
    for (Index first = 1; first <= stride && first + 1 < stretch.size; ++first) {
      threads.throw_if_stopped();
      trial->thin(stretch, first);
      for (std::size_t k = 0; k < errors.size(); ++k) {
        errors[k] += trial->error(recipe.candidates[k], scale, threads);
      }
    }
  }
  const auto best = std::min_element(errors.begin(), errors.end());
  if (tried < fewest_samples || !std::isfinite(*best)) return recipe;
  return recipe.candidates[best - errors.begin()];
}

#define RS_INSTANTIATE(X, T) \
  template const Recipe<T>& choose_slopes(const Curve<X, T>&, const Recipe<T>&, const Threads&);
RS_FOR_HOST_TYPES(RS_INSTANTIATE)
#undef RS_INSTANTIATE

}  // namespace ratspline::cpu
