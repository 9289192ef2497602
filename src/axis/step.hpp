// A step between targets, and its multiples along x.
#pragma once

#include <functional>
#include <ratspline/views.hpp>
#include <string_view>
#include <vector>

#include "axis/duration.hpp"
#include "axis/exact.hpp"

namespace ratspline::axis {

/// The most targets in one series, a little over 2^31.
inline constexpr Index max_targets = 2'200'000'000;

/// Throws InvalidArgument past max_targets.
void check_target_count(Exact count, std::string_view option);

/// A time zone, for an x that counts ticks of UTC.
struct TimeZone {
  /// What the wall clock shows at a moment.
  std::function<std::int64_t(std::int64_t)> to_wall;
  /// The reverse: the earlier moment where the clock repeats, and the next one where it skips.
  std::function<std::vector<std::int64_t>(std::vector<std::int64_t>)> to_utc;
};

/// What the numbers of a time axis count.
struct TimeScale {
  Attoseconds unit = one_second;
  Attoseconds epoch = 0;           ///< From 1970 to where x is 0.
  const TimeZone* zone = nullptr;  ///< It must outlive the steps along this scale.
};

class Multiples;

class TargetStep {
 public:
  /// A positive length in the units of x, whose multiples count from 0. `option` names it in
  /// messages, and must outlive it. Both constructors throw InvalidArgument.
  TargetStep(Exact length, Type x_type, std::string_view option);

  /// A positive duration, whose multiples count from 1970 whatever x counts from.
  TargetStep(Attoseconds duration, const TimeScale& scale, Type x_type, std::string_view option);

  /// In the units of x. A day that follows a wall clock may differ from it.
  [[nodiscard]] Exact length() const { return numerator_ / denominator_; }

  /// Whole days follow the wall clock of a time zone, so they may last 23 or 25 hours.
  [[nodiscard]] bool is_even() const { return zone_ == nullptr || !whole_days_; }

  /// The step for targets that begin near x. In a time zone, an even step counts from 1970 on the
  /// clock of that moment, and keeps its length when the clocks change.
  [[nodiscard]] TargetStep starting_at(Exact x) const;

  /// Those from `low` to `high`. Throws InvalidArgument if they are too many to hold or tell apart.
  [[nodiscard]] Multiples multiples(Exact low, Exact high) const;

  bool operator==(const TargetStep&) const = default;

 private:
  friend Multiples;

  [[nodiscard]] Exact multiple(Exact k) const;

  /// Whether the terms of multiple k are doubles, so that it is rounded only once: 3 times 0.1 is
  /// then the 0.3 that a file would hold, and a whole hour is a whole number in "hours since".
  [[nodiscard]] bool rounds_once(Exact k) const;

  /// Adding 0 turns -0 into 0.
  template <class Real>
  static Real multiple(Real k, Real numerator, Real phase, Real denominator) {
    return (k * numerator - phase) / denominator + 0;
  }

  [[nodiscard]] Multiples even_multiples(Exact low, Exact high) const;

  // Multiple k is (k * numerator - phase) / denominator.
  Exact numerator_;
  Exact denominator_ = 1;
  Exact phase_ = 0;
  bool in_ticks_;
  bool whole_days_ = false;
  const TimeZone* zone_ = nullptr;
  std::string_view option_;
};

/// Some consecutive multiples of a step, which are counted before any is made.
class Multiples {
 public:
  [[nodiscard]] Index size() const { return size_; }

  Exact operator[](Index i) const {
    if (uneven_.empty()) return step_.multiple(first_ + static_cast<Exact>(i));
    return static_cast<Exact>(uneven_[static_cast<Index>(first_) + i]);
  }

  void drop_first() {
    ++first_;
    --size_;
  }
  void drop_last() { --size_; }

  /// All of them, for an x of ticks. They must fit 64 bits.
  [[nodiscard]] std::vector<std::int64_t> ticks() const;

  /// The same for any other x.
  [[nodiscard]] std::vector<double> doubles() const;

  bool operator==(const Multiples&) const = default;

 private:
  friend TargetStep;

  Multiples(const TargetStep& step, Exact first, Index size)
      : step_(step), first_(first), size_(size) {}

  TargetStep step_;
  Exact first_;  // Which multiple is the first, or its index in `uneven_`.
  Index size_;
  std::vector<std::int64_t> uneven_;  // Multiples that no formula gives.
};

}  // namespace ratspline::axis
