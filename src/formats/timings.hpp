// Where the time of a run goes.
#pragma once

#include <chrono>
#include <optional>
#include <ratspline/views.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace ratspline::formats {

/// For one thread at a time.
class Timings {
 public:
  using Clock = std::chrono::steady_clock;

  /// Books the time since the last lap to a stage, such as "read". A stage that ran beside the
  /// others brings its `own` time.
  void lap(std::string_view stage, Index points, std::optional<Clock::duration> own = {});

  /// A line for each stage, in the order of their first laps.
  void print() const;

 private:
  struct Stage {
    std::string name;
    double seconds = 0;
    Index points = 0;
  };

  Clock::time_point last_lap_ = Clock::now();
  std::vector<Stage> stages_;
};

}  // namespace ratspline::formats
