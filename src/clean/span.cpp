#include "clean/span.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numbers>
#include <numeric>

#include "math/scalar.hpp"

namespace ratspline::clean {
namespace {

/// Three samples leave one degree of freedom, and every span then has the same score.
constexpr Index fewest_widths = 3;

/// The search runs from this many median widths, which damps no wave by more than 0.1 %, to this
/// many lengths of the series, which gives its straight line as nearly.
constexpr double shortest = 0.25;
constexpr double longest = 8;

/// The scan doubles the span, or takes longer steps if it would need more than these.
constexpr double most_steps = 64;

/// In octaves: 1 % of the span.
constexpr double tolerance = 1.0 / 70;

/// Golden-section search, from a point that scores lower than `low` and `high` do.
template <class Score>
double refine(const Score& score, double low, double best, double high, double least) {
  while (high - low > 2 * tolerance) {
    const double far = best - low > high - best ? low : high;
    const double trial = best + (2 - std::numbers::phi) * (far - best);
    if (const double found = score(trial); found < least) {
      (trial < best ? high : low) = best;
      best = trial;
      least = found;
    } else {
      (trial < best ? low : high) = trial;
    }
  }
  return best;
}

}  // namespace

double choose_span(Smoother& smoother, std::span<const double> widths,
                   const std::function<const double*()>& apply) {
  std::vector<double> joined;
  std::ranges::remove_copy(widths, std::back_inserter(joined), math::infinity<double>);
  if (std::ssize(joined) < fewest_widths) return math::missing<double>;
  const double length = std::accumulate(joined.begin(), joined.end(), 0.0);
  const auto median = joined.begin() + std::ssize(joined) / 2;
  std::ranges::nth_element(joined, median);
  const double first = std::max(shortest * *median, math::tiny<double>);
  const double octaves = std::log2(std::clamp(longest * length / first, 2.0, math::huge<double>));

  const auto span_at = [&](double octave) {
    return std::min(first * std::exp2(octave), math::huge<double>);
  };
  const auto score = [&](double octave) {
    smoother.factorise(widths, span_at(octave));
    const double* const changes = apply();
    const double squares = std::inner_product(changes, changes + widths.size() + 1, changes, 0.0);
    return squares > 0 ? std::sqrt(squares) / smoother.residual_freedom() : 0;
  };
  // The score may have several minima, so the whole range is scanned first.
  const double step = std::max(octaves / most_steps, 1.0);
  const int last = static_cast<int>(std::ceil(octaves / step));
  int best = 0;
  double least = score(0);
  for (int k = 1; k <= last && least > 0; ++k) {
    if (const double found = score(k * step); found < least) {
      best = k;
      least = found;
    }
  }
  if (best == 0) return math::missing<double>;
  if (best == last) return span_at(last * step);
  return span_at(refine(score, (best - 1) * step, best * step, (best + 1) * step, least));
}

}  // namespace ratspline::clean
