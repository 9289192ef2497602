#include "tests/library/random_jobs.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <random>

namespace ratspline::testing {
namespace {

/// The standard's distributions differ between libraries; its engine does not.
class Dice {
 public:
  explicit Dice(int seed) : engine_(seed) {}

  double between(double low, double high) {
    return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11), -53);
  }
  int below(int count) { return static_cast<int>(engine_() % count); }
  bool one_in(int count) { return below(count) == 0; }
  double decades(double low, double high) { return std::pow(10.0, between(low, high)); }

 private:
  std::mt19937_64 engine_;
};

Numbers random_x(Dice& dice, int size, bool narrow) {
  const int kind = dice.below(4);
  const double spread = narrow ? 2 : 5;
  Numbers x;
  double at = kind == 0 ? 0 : dice.between(-20, 20);
  while (std::ssize(x) < size) {
    x.push_back(at);
    at += kind == 0 ? 1 : kind == 1 ? dice.decades(-spread, spread) : dice.between(0.5, 1.5);
  }
  return x;
}

/// From 0 to 100.
Numbers random_values(Dice& dice, int size, bool narrow) {
  const int kind = dice.below(6);
  Numbers y;
  double value = dice.between(0, 100);
  while (std::ssize(y) < size) {
    if (kind == 0) value = std::clamp(value + dice.between(-20, 20), 0.0, 100.0);
    if (kind == 1) value = dice.below(10) < 7 ? 0 : dice.decades(-2, 2);
    if (kind == 2 && dice.one_in(3)) value = 25 * dice.below(5);
    if (kind == 3) value = dice.decades(narrow ? -12 : -40, 2);
    if (kind == 4) value = 50 + 50 * std::sin(0.4 * static_cast<double>(y.size()));
    if (kind == 5) value = 50 + dice.decades(narrow ? -6 : -14, 0);
    y.push_back(value);
  }
  return y;
}

/// Falls to 0 and rises again, or with a `direction` only does one, on a convex curve with a
/// straight run in it now and then.
Numbers convex_values(Dice& dice, const Numbers& x, int direction) {
  Numbers y(x.size());
  if (x.empty()) return y;
  const Index last = std::ssize(x) - 1;
  const Index lowest = direction > 0   ? 0
                       : direction < 0 ? last
                                       : dice.below(static_cast<int>(last) + 1);
  const double spread = dice.one_in(3) ? 3 : 0.3;
  for (const Index step : {-1, 1}) {
    double slope = 0;
    for (Index i = lowest + step; i >= 0 && i <= last; i += step) {
      if (!dice.one_in(12)) slope += dice.decades(-spread, spread);
      y[i] = y[i - step] + slope * std::abs(x[i] - x[i - step]);
    }
  }
  const double top = *std::max_element(y.begin(), y.end());
  for (double& value : y) value = top > 0 ? value / top * 100 : 0;
  return y;
}

bool has_steps(const std::string& scheme) { return scheme == "previous" || scheme == "nearest"; }

Shape random_shape(Dice& dice, const std::string& scheme) {
  constexpr Shape directions[] = {Shape::monotone, Shape::monotone, Shape::increasing,
                                  Shape::decreasing};
  const Shape direction = directions[dice.below(4)];
  if (scheme == "quartic-linear") return direction;
  if (scheme == "quartic" || scheme == "quintic") return Shape::unset;
  if (has_steps(scheme)) return dice.one_in(2) ? direction : Shape::unset;
  const Shape bend = dice.one_in(2) ? Shape::convex : Shape::concave;
  return (dice.one_in(2) ? direction : Shape::unset) | (dice.one_in(4) ? bend : Shape::unset);
}

void add_parameters(Dice& dice, FitOptions& options) {
  auto& set = options.parameters;
  const std::string& scheme = options.scheme;
  if (scheme == "quartic-linear") {
    options.continuity = 1 + dice.below(2);
    if (dice.one_in(3)) set["region"] = "wang-tan";
  }
  if (scheme == "quintic") options.continuity = 2 + dice.below(2);
  if (!dice.one_in(3)) return;
  if (scheme == "cubic" || scheme == "quartic") {
    set = {{"alpha", dice.decades(-2, 2)}, {"beta", dice.decades(-2, 2)}};
    if (dice.one_in(2)) set["margin"] = 0.0;
  }
  if (scheme == "quartic-linear") set["e"] = dice.decades(-2, 2);
  if (scheme == "quadratic-linear") set = {{"lambda", dice.decades(0, 1.5)}, {"mu", 1.5}};
  if (scheme == "quintic") set = {{"v", 1 + dice.decades(-1, 2)}, {"w", 1 + dice.decades(-1, 2)}};
}

/// The values lie from 0 to 100 before `shift` is added.
void add_bounds(Dice& dice, double shift, Constraints& c) {
  if (dice.one_in(2)) c.min = shift;
  if (dice.one_in(3)) c.max = shift + 100;
  if (shift == 0 && dice.one_in(2)) c.shape = c.shape | Shape::positive;
}

/// Lines that touch the batch's outermost samples, or pass near them.
void add_lines(Dice& dice, RandomJob& job) {
  for (const double sign : {1.0, -1.0}) {
    if (dice.one_in(2)) continue;
    const double slope = dice.between(-1, 1) * dice.decades(-3, 0);
    double least = infinity;
    for (std::size_t i = 0; i < job.y.values.size(); ++i) {
      least = std::min(least, sign * (job.y.values[i] - slope * job.x.values[i]));
    }
    const Line line{slope, sign * (least - (dice.one_in(2) ? 0 : dice.decades(-6, 0)))};
    (sign > 0 ? job.options.constraints.above : job.options.constraints.below) = line;
  }
}

Numbers random_targets(Dice& dice, const Numbers& x) {
  Numbers q = x;
  for (std::size_t i = 0; i + 1 < x.size(); ++i) {
    const double h = x[i + 1] - x[i];
    const double middle = x[i] + dice.between(0, 1) * h;
    q.insert(q.end(), {std::nextafter(x[i], infinity), std::nextafter(x[i + 1], -infinity), middle,
                       std::nextafter(middle, x[i]), x[i] + h * dice.decades(-8, 0),
                       x[i + 1] - h * dice.decades(-8, 0), x[i] + dice.between(0, 1) * h});
  }
  for (double& target : q) target = std::clamp(target, x.front(), x.back());
  std::sort(q.begin(), q.end());
  return q;
}

}  // namespace

bool RandomJob::is(Shape shape) const {
  return (static_cast<unsigned>(options.constraints.shape) & static_cast<unsigned>(shape)) != 0;
}

bool RandomJob::may_be_infeasible() const {
  const Constraints& c = options.constraints;
  if (options.scheme == "linear") return false;
  return options.scheme == "quadratic-linear" || is(Shape::convex | Shape::concave) || c.above ||
         c.below;
}

RandomJob random_job(int seed, const std::vector<std::string_view>& names) {
  Dice dice(seed);
  RandomJob job;
  FitOptions& options = job.options;
  options.scheme = names[seed % names.size()];
  job.precision = seed / names.size() % 2 == 0 ? Type::f64 : Type::f32;
  const bool narrow = job.precision == Type::f32;
  const bool has_slopes = options.scheme != "linear" && !has_steps(options.scheme);
  if (has_slopes) options.slopes = static_cast<Slopes>(dice.below(6));
  add_parameters(dice, options);
  Constraints& c = options.constraints;
  c.shape = random_shape(dice, options.scheme);
  const bool has_bounds = options.scheme != "quartic-linear";
  // Near 0, a shifted sample carries more rounding than it shows, and could bend the wrong way.
  const double shift = dice.one_in(3) && !job.is(Shape::convex | Shape::concave) ? -50 : 0;
  if (has_bounds) add_bounds(dice, shift, c);

  const int direction = job.is(Shape::increasing) ? 1 : job.is(Shape::decreasing) ? -1 : 0;
  for (const int size :
       {0, 1, 2, 3, 4, 5 + dice.below(5), 10 + dice.below(10), 20 + dice.below(20)}) {
    const Numbers x = random_x(dice, size, narrow);
    Numbers y = random_values(dice, size, narrow);
    if (direction != 0) std::sort(y.begin(), y.end());
    if (direction < 0) std::reverse(y.begin(), y.end());
    if (job.is(Shape::convex)) y = convex_values(dice, x, direction);
    if (job.is(Shape::concave)) y = convex_values(dice, x, -direction);
    for (double& value : y) {
      value =
          round_to(job.precision, (job.is(Shape::concave) ? 100 - 0.75 * value : value) + shift);
    }
    job.x.add(x);
    job.y.add(y);
    job.targets.add(random_targets(dice, x));
  }
  if (has_bounds && !has_steps(options.scheme) && dice.one_in(4)) add_lines(dice, job);
  if (c.shape == Shape::unset && !c.min && !c.max && !c.above && !c.below) c.shape = Shape::none;
  job.description =
      "seed " + std::to_string(seed) + ", " + options.scheme + (narrow ? ", f32" : ", f64") +
      ", shapes " + std::to_string(static_cast<int>(c.shape)) + ", slope rule " +
      std::to_string(static_cast<int>(options.slopes)) + (c.above || c.below ? ", lines" : "") +
      (options.parameters.empty() ? "" : ", parameters");
  return job;
}

void for_random_jobs(int seeds, const std::function<void(const RandomJob&)>& test) {
  const int count = seed_count(seeds);
  for (int k = 0; k < count + count / 4 && !::testing::Test::HasFailure(); ++k) {
    const RandomJob job = k < count ? random_job(k) : random_job(k - count, straight_schemes());
    SCOPED_TRACE(job.description);
    test(job);
  }
}

int seed_count(int usual) {
  const char* wanted = std::getenv("RATSPLINE_TEST_SEEDS");
  return wanted != nullptr ? std::stoi(wanted) : usual;
}

}  // namespace ratspline::testing
