#include "cli/block_call.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>

#include "core/scopes.hpp"
#include "core/traits.hpp"

namespace ratspline::cli {
namespace {

std::span<const double> numbers_of(const View& view) {
  return {static_cast<const double*>(view.data()),
          static_cast<std::size_t>(view.layout().span().second)};
}

}  // namespace

BlockCall::BlockCall(const formats::Block& block, const formats::BlockStream& stream, bool on_times)
    : samples(block.samples),
      targets(block.targets),
      results(block.results),
      fit(stream.fit),
      evaluate(stream.evaluate) {
  const bool in_doubles =
      samples.x.type() == Type::f64 && (!targets || targets->type() == Type::f64);
  if (on_times && in_doubles && core::traits_of({.scheme = fit.scheme}, {}).picks_samples &&
      core::allows(core::on_times, {fit, evaluate})) {
    count_ticks();
  }
}

/// In "days since", 01:30 is not quite half way from 01:00 to 02:00, and rounding would decide
/// which sample is the nearer. Whole ticks, each longer than that rounding, give the times as they
/// are meant.
void BlockCall::count_ticks() {
  double largest = 0;
  for (const double x : numbers_of(samples.x)) largest = std::fmax(largest, std::abs(x));
  const double rounding = 16 * std::numeric_limits<double>::epsilon() * largest * fit.x_unit;
  if (!(rounding < 1)) return;
  const double tick = std::pow(10.0, std::ceil(std::log10(std::max(rounding, 1e-9))));
  ticks_per_step_ = fit.x_unit / tick;
  const auto convert = [&](const View& view, std::vector<std::int64_t>& ticks) {
    for (const double x : numbers_of(view)) {
      ticks.push_back(std::isnan(x)
                          ? missing_tick
                          : std::llround(std::clamp(x * ticks_per_step_, -0x1p61, 0x1p61)));
    }
    return View(ticks.data(), view.layout());
  };
  samples.x = convert(samples.x, x_);
  if (targets) targets = convert(*targets, targets_);
  fit.x_unit = tick;
  if (fit.period) fit.period = std::round(*fit.period / tick) * tick;
}

void BlockCall::restate(Report& report) const {
  if (ticks_per_step_ == 0) return;
  for (Problem& problem : report.problems) {
    problem.x = static_cast<double>(std::get<std::int64_t>(problem.x)) / ticks_per_step_;
  }
}

}  // namespace ratspline::cli
