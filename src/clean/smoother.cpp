#include "clean/smoother.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

#include "math/scalar.hpp"

namespace ratspline::clean {
namespace {

/// In units of span / 2 pi.
constexpr double half_span = std::numbers::pi;

/// Past these, in lengths of the stretch and in units of span / 2 pi, a longer span or width
/// changes no digit, and its fourth power could leave the range of a double.
constexpr double longest_span = 1e6;
constexpr double longest_width = 1e30;

}  // namespace

/// A sample's cell reaches halfway to its neighbours; a width counts up to half a span, so that a
/// hole adds little. A weight is the mean of the cells, each fading over half a span of distance.
void Smoother::weigh(const Stretch& stretch) {
  const Index last = stretch.size - 1;
  const double* t = reduced_.data();
  weights_.resize(stretch.size);
  for (Index i = 0; i <= last; ++i) {
    const double before = t[std::max<Index>(i - 1, 0)];
    const double after = t[std::min(i, last - 1)];
    weights_[i] = (std::min(before, half_span) + std::min(after, half_span)) / 2;
  }
  Pair cells{};
  Pair count{};
  swept_[0] = Swept{};
  for (Index k = 0; k < last; ++k) {
    const Pair fade = half_span / (half_span + Pair{t[k], t[last - 1 - k]});
    cells = (cells + Pair{weights_[k], weights_[last - k]}) * fade;
    count = (count + 1) * fade;
    swept_[k + 1] = {cells, count};
  }
  for (Index i = 0; i <= last; ++i) {
    const Swept& left = swept_[i];
    const Swept& right = swept_[last - i];
    weights_[i] =
        (weights_[i] + left.first[0] + right.first[1]) / (1 + left.second[0] + right.second[1]);
  }
}

/// The determinant a c - b^2 is carried along, so that the cost's matrix needs no subtraction.
void Smoother::factorise(const Stretch& stretch) {
  const Index last = stretch.size - 1;
  Step* const steps = steps_.data() + stretch.begin;
  Pair a{}, b{}, c{}, determinant{};
  steps[0] = Step{};
  swept_[0] = Swept{};
  for (Index k = 0; k < last; ++k) {
    const Pair w{weights_[k], weights_[last - k]};
    a += w;
    determinant += w * c;

    // Across the interval, by the cubic that costs least.
    const Pair t{reduced_[k], reduced_[last - 1 - k]};
    const Pair t2 = t * t * 0.5;
    const Pair t3 = t * t2 * (1.0 / 3);
    const Pair loss = 1 / (1 + c * t + 2 * (b * t2 + a * t3) + determinant * (0.5 * t * t3));
    Step& step = steps[k + 1];
    step.carry[0][0] = (1 + c * t + b * t2) * loss;
    step.carry[0][1] = (b * t + a * t2) * loss;
    step.carry[1][0] = -(t + c * t2 + b * t3) * loss;
    step.carry[1][1] = (1 - b * t2 - a * t3) * loss;
    c = (c + 2 * (b * t + a * t2 + determinant * t3)) * loss;
    b = (b + a * t + determinant * t2) * loss;
    a = (a + determinant * t) * loss;
    step.push[0] = -a;
    step.push[1] = b;
    determinant *= loss;
    swept_[k + 1] = {c, determinant};
  }
  for (Index i = 0; i <= last; ++i) {
    const Index j = last - i;
    const double left_b = steps[i].push[1][0];
    const double right_b = steps[j].push[1][1];
    const double left_c = swept_[i].first[0];
    const double right_c = swept_[j].first[1];
    const double others = swept_[i].second[0] + swept_[j].second[1] -
                          steps[i].push[0][0] * right_c - steps[j].push[0][1] * left_c +
                          2 * left_b * right_b;
    const double share = 1 / (others + weights_[i] * (left_c + right_c));
    steps[i].gain[0][0] = steps[j].gain[0][1] = (left_c + right_c) * share;
    steps[i].gain[1][0] = (left_b - right_b) * share;
    steps[j].gain[1][1] = (right_b - left_b) * share;
    freedom_ += others * share;
  }
}

void Smoother::factorise(std::span<const double> widths, double span) {
  if (span == span_ && std::ranges::equal(widths, widths_)) return;
  span_ = 0;  // Marks it stale until it is done, as an allocation may throw.
  widths_.assign(widths.begin(), widths.end());
  const Index size = std::ssize(widths) + 1;
  steps_.resize(size);
  swept_.resize(size);
  stretches_.clear();
  freedom_ = 0;
  for (Index begin = 0, end = 0; begin < size; begin = end) {
    const auto first = widths.begin() + begin;
    const auto gap = std::find(first, widths.end(), math::infinity<double>);
    end = gap - widths.begin() + 1;
    if (end - begin < 3) continue;  // A line passes through two samples at no cost.
    const double own_span = std::min(span, longest_span * std::accumulate(first, gap, 0.0));
    reduced_.resize(gap - first);
    std::transform(first, gap, reduced_.begin(), [own_span](double width) {
      return std::min(width / own_span * (2 * half_span), longest_width);
    });
    stretches_.push_back({begin, end - begin});
    weigh(stretches_.back());
    factorise(stretches_.back());
  }
  span_ = span;
}

}  // namespace ratspline::clean
