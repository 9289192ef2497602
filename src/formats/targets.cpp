// Evenly spaced targets.
#include "formats/targets.hpp"

#include <cmath>

#include "formats/error.hpp"

namespace ratspline::formats {
namespace {

using Tick = std::int64_t;

constexpr double exact_integers = 0x1p53;

void check_count(double count, std::string_view option) {
  if (count <= static_cast<double>(max_targets)) return;
  throw formats::Error("{} would give {:.3g} points in one series; the limit is {:.3g}", option,
                       count, static_cast<double>(max_targets));
}

/// The multiples of a step from `low` to `high`.
template <class X>
class Multiples;

template <>
class Multiples<Tick> {
 public:
  Multiples(const TargetPlan& plan, Tick low, Tick high)
      : step_(std::get<Tick>(*plan.step)), first_(low / step_ + (low % step_ > 0 ? 1 : 0)) {
    const Tick last = high / step_ - (high % step_ < 0 ? 1 : 0);
    check_count(static_cast<double>(last) - static_cast<double>(first_), "--step");
    size_ = std::max<Index>(last - first_ + 1, 0);
  }

  [[nodiscard]] Index size() const { return size_; }
  Tick operator[](Index i) const { return (first_ + i) * step_; }

 private:
  Tick step_;
  Tick first_;
  Index size_ = 0;
};

/// A step of 0.1 counts as 1/10, so that its third multiple is the 0.3 that a file would hold.
template <>
class Multiples<double> {
 public:
  Multiples(const TargetPlan& plan, double low, double high)
      : numerator_(std::get<double>(*plan.step)) {
    const double step = numerator_;
    double scale = 1;
    for (int decimals = 0; decimals <= 22 && step * scale < 1e15; ++decimals, scale *= 10) {
      if (std::round(step * scale) / scale != step) continue;
      numerator_ = std::round(step * scale);
      denominator_ = scale;
      break;
    }
    check_count(high / step - low / step, "--step");
    first_ = std::ceil(low / step) - 1;
    double last = std::floor(high / step) + 1;
    if (!(std::abs(first_) < exact_integers / 2 && std::abs(last) < exact_integers / 2)) {
      throw formats::Error("--step {} is too small to tell numbers near {} apart", step, high);
    }
    while (multiple(first_) < low) ++first_;
    while (multiple(last) > high) --last;
    size_ = static_cast<Index>(std::max(last - first_ + 1, 0.0));
  }

  [[nodiscard]] Index size() const { return size_; }
  double operator[](Index i) const { return multiple(first_ + static_cast<double>(i)); }

 private:
  [[nodiscard]] double multiple(double k) const { return k * numerator_ / denominator_ + 0.0; }

  double numerator_;
  double denominator_ = 1;
  double first_ = 0;
  Index size_ = 0;
};

/// Point i of n + 1 from `low` to `high`. The ends are exact.
double between(double low, double high, Index i, Index n) {
  const auto part = static_cast<long double>(i) / static_cast<long double>(n);
  return i == n ? high : static_cast<double>(low + (static_cast<long double>(high) - low) * part);
}

Tick between(Tick low, Tick high, Index i, Index n) {
  const Tick span = high - low;
  return low + span / n * i + span % n * i / n;
}

/// Calls `use` with the number of targets and a function that gives each.
template <class X, class Use>
auto with_targets(const TargetPlan& plan, X low, X high, Use use) {
  if (plan.from) low = std::get<X>(*plan.from);
  if (plan.to) high = std::get<X>(*plan.to);
  if (plan.step) {
    const Multiples<X> multiples(plan, low, high);
    return use(multiples.size(), [&](Index i) { return multiples[i]; });
  }
  if (plan.points) {
    check_count(static_cast<double>(*plan.points), "--points");
    const Index n = std::max<Index>(*plan.points - 1, 1);
    return use(low <= high ? *plan.points : 0, [&](Index i) { return between(low, high, i, n); });
  }
  const auto& at = std::get<std::vector<X>>(plan.at);
  return use(std::ssize(at), [&](Index i) { return at[i]; });
}

}  // namespace

long double just_before_seam(long double first, long double period, long double step,
                             double rounding) {
  const long double error = 4 * rounding * (std::abs(first) + period);
  return first + period - (rounding == 0 ? 1 : std::min(error, step / 4));
}

Index count_targets(const TargetPlan& plan, Coordinate low, Coordinate high) {
  const auto count = [&]<class X>(X first) {
    return with_targets(plan, first, std::get<X>(high), [](Index size, auto) { return size; });
  };
  return std::visit(count, low);
}

formats::Positions make_targets(const TargetPlan& plan, Coordinate low, Coordinate high) {
  const auto make = [&]<class X>(X first) {
    return with_targets(plan, first, std::get<X>(high), [](Index size, auto target) {
      std::vector<X> targets(size);
      for (Index i = 0; i < size; ++i) targets[i] = target(i);
      return formats::Positions(std::move(targets));
    });
  };
  return std::visit(make, low);
}

}  // namespace ratspline::formats
