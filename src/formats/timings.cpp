#include "formats/timings.hpp"

#include <algorithm>

#include "formats/error.hpp"

namespace ratspline::formats {

void Timings::lap(std::string_view stage, Index points, std::optional<Clock::duration> own) {
  const auto now = Clock::now();
  auto found = std::ranges::find(stages_, stage, &Stage::name);
  if (found == stages_.end()) found = stages_.insert(found, Stage{std::string(stage)});
  found->seconds += std::chrono::duration<double>(own.value_or(now - last_lap_)).count();
  found->points += points;
  last_lap_ = now;
}

void Timings::print() const {
  for (const Stage& stage : stages_) {
    note(fmt::format("{:<9}{:9.4f} s {:12} points {:10.3f} million points a second", stage.name,
                     stage.seconds, stage.points,
                     static_cast<double>(stage.points) / std::max(stage.seconds, 1e-9) / 1e6));
  }
}

}  // namespace ratspline::formats
