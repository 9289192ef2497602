#include "axis/step.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "core/message.hpp"

namespace ratspline::axis {
namespace {

std::string to_three_digits(Exact number) {
  std::array<char, 32> text{};
  const auto end = std::to_chars(text.begin(), text.end(), math::rounded<double>(number),
                                 std::chars_format::general, 3);
  return {text.data(), end.ptr};
}

/// std::gcd takes no 128-bit integer in standard C++.
Attoseconds common_divisor(Attoseconds a, Attoseconds b) {
  while (b != 0) a = std::exchange(b, a % b);
  return a < 0 ? -a : a;
}

[[noreturn]] void refuse_part_of_a_tick(std::string_view option) {
  core::refuse(option, " is not a whole number of x's smallest units");
}

std::int64_t nearest_tick(Exact x) {
  constexpr Exact most = std::numeric_limits<std::int64_t>::max();
  return static_cast<std::int64_t>(std::clamp(std::round(x), -most, most));
}

}  // namespace

void check_target_count(Exact count, std::string_view option) {
  if (count <= max_targets) return;
  core::refuse(option, " would give ", to_three_digits(count),
               " points in one series; the limit is ", to_three_digits(max_targets));
}

TargetStep::TargetStep(Exact length, Type x_type, std::string_view option)
    : numerator_(length), in_ticks_(x_type == Type::i64), option_(option) {
  if (in_ticks_) {
    if (length != std::floor(length)) refuse_part_of_a_tick(option);
    return;
  }
  // A decimal counts as the fraction that was written: 0.1 as 1/10.
  const auto step = static_cast<double>(length);
  numerator_ = step;
  double scale = 1;
  for (int decimals = 0; decimals <= 22 && step * scale < 1e15; ++decimals, scale *= 10) {
    const double digits = std::round(step * scale);
    if (digits / scale != step) continue;
    const auto common = static_cast<Exact>(
        common_divisor(static_cast<Attoseconds>(digits), static_cast<Attoseconds>(scale)));
    numerator_ = digits / common;
    denominator_ = scale / common;
    return;
  }
}

TargetStep::TargetStep(Attoseconds duration, const TimeScale& scale, Type x_type,
                       std::string_view option)
    : in_ticks_(x_type == Type::i64),
      whole_days_(duration % one_day == 0),
      zone_(scale.zone),
      option_(option) {
  Attoseconds phase = scale.epoch % duration;
  if (in_ticks_) {
    if (duration % scale.unit != 0) refuse_part_of_a_tick(option);
    phase -= phase % scale.unit;
  }
  const Attoseconds common = common_divisor(common_divisor(duration, scale.unit), phase);
  const auto reduced = [&](Attoseconds length) {
    const Attoseconds count = length / common;
    return static_cast<Exact>(count);
  };
  numerator_ = reduced(duration);
  denominator_ = reduced(scale.unit);
  phase_ = reduced(phase);
}

TargetStep TargetStep::starting_at(Exact x) const {
  if (zone_ == nullptr || whole_days_) return *this;
  const std::int64_t moment = nearest_tick(x);
  TargetStep local = *this;
  local.phase_ += static_cast<Exact>(zone_->to_wall(moment) - moment);
  local.zone_ = nullptr;
  return local;
}

bool TargetStep::rounds_once(Exact k) const {
  if (denominator_ == 1 && phase_ == 0) return true;
  return std::abs(k) * numerator_ + std::abs(phase_) <= 0x1p53L && denominator_ <= 0x1p53L;
}

Exact TargetStep::multiple(Exact k) const {
  if (in_ticks_) return multiple(k, numerator_, phase_, denominator_);
  if (!rounds_once(k)) return math::rounded<double>(multiple(k, numerator_, phase_, denominator_));
  return multiple(static_cast<double>(k), static_cast<double>(numerator_),
                  static_cast<double>(phase_), static_cast<double>(denominator_));
}

Multiples TargetStep::even_multiples(Exact low, Exact high) const {
  if (!in_ticks_) {
    low = math::rounded<double>(low);
    high = math::rounded<double>(high);
  }
  if (!(low <= high)) return {*this, 0, 0};
  check_target_count((high - low) / length() + 1, option_);
  Exact first = std::ceil((low * denominator_ + phase_) / numerator_);
  Exact last = std::floor((high * denominator_ + phase_) / numerator_);
  const Exact farthest = std::max(-first, last);
  const bool are_exact = in_ticks_ || (denominator_ == 1 && numerator_ == 1 && farthest < 0x1p53L);
  if (!are_exact && !(farthest <= 0x1p52L)) {
    core::refuse(option_, " is too small to tell numbers near ", static_cast<double>(high),
                 " apart");
  }
  // The quotients are rounded, and so are the multiples: either may cross an end.
  for (--first; multiple(first) < low;) ++first;
  for (++last; multiple(last) > high;) --last;
  return {*this, first, static_cast<Index>(std::max<Exact>(last - first + 1, 0))};
}

Multiples TargetStep::multiples(Exact low, Exact high) const {
  if (is_even() || !(low <= high)) return even_multiples(low, high);
  const auto wall = [&](Exact x) { return static_cast<Exact>(zone_->to_wall(nearest_tick(x))); };
  std::vector<std::int64_t> days = zone_->to_utc(even_multiples(wall(low), wall(high)).ticks());
  days.erase(std::unique(days.begin(), days.end()), days.end());  // A zone may skip a whole day.
  Multiples result(*this, 0, std::ssize(days));
  result.uneven_ = std::move(days);
  return result;
}

std::vector<double> Multiples::doubles() const {
  std::vector<double> all(size_);
  if (!step_.rounds_once(first_) || !step_.rounds_once(first_ + static_cast<Exact>(size_))) {
    for (Index i = 0; i < size_; ++i) all[i] = static_cast<double>((*this)[i]);
    return all;
  }
  // The same numbers, several times faster than through long double.
  auto k = static_cast<double>(first_);
  const auto numerator = static_cast<double>(step_.numerator_);
  const auto phase = static_cast<double>(step_.phase_);
  const auto denominator = static_cast<double>(step_.denominator_);
  for (double& each : all) each = TargetStep::multiple(k++, numerator, phase, denominator);
  return all;
}

std::vector<std::int64_t> Multiples::ticks() const {
  if (size_ == 0) return {};
  if (!uneven_.empty()) {
    const auto first = uneven_.begin() + static_cast<Index>(first_);
    return {first, first + size_};
  }
  // Unsigned, since the distance between two ticks may not fit a signed integer.
  auto tick = static_cast<std::uint64_t>(static_cast<std::int64_t>((*this)[0]));
  const auto step = size_ > 1 ? static_cast<std::uint64_t>(step_.length()) : 0;
  std::vector<std::int64_t> all(size_);
  for (std::int64_t& each : all) each = static_cast<std::int64_t>(std::exchange(tick, tick + step));
  return all;
}

}  // namespace ratspline::axis
