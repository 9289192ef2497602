// What the command says on standard error, and its exit status.
#pragma once

#include <cmath>
#include <functional>
#include <optional>
#include <ratspline/results.hpp>
#include <set>
#include <string>
#include <string_view>

#include "cli/request.hpp"
#include "formats/timings.hpp"

namespace ratspline::cli {

/// Adds up a run that may take many calls of the library. For one thread at a time.
class Summary {
 public:
  explicit Summary(const Request& request);

  [[nodiscard]] formats::Timings& timings() { return timings_; }

  /// For an x whose unit in the library is the second.
  void show_spans_as_durations() { durations_ = true; }

  /// Counts the series, and prints the first few problems as `describe` words them.
  void add(const Report& report, const std::function<std::string(const Problem&)>& describe);

  /// Keeps the largest difference. `name` gives the name of a series.
  void add(const Validation& validation, const std::function<std::string(Index)>& name);

  /// Counts the verdicts. Any but `proved` makes the status 1.
  void add(const Verification& verification);

  /// Prints the timings and one line, such as "3 series, RESULT, on cpu". Returns the exit status.
  [[nodiscard]] int finish(std::string_view result) const;

 private:
  [[nodiscard]] std::string cleaning() const;

  bool show_timings_;
  bool repairs_;
  bool chooses_spans_;
  bool durations_ = false;
  formats::Timings timings_;
  PathSet paths_;
  Index series_ = 0;
  Index empty_ = 0;
  Index failed_ = 0;
  Index unproved_ = 0;
  Index less_smooth_knots_ = 0;
  Index repaired_ = 0;
  double largest_repair_ = 0;
  double least_span_ = INFINITY;
  double greatest_span_ = 0;
  std::set<Backend> backends_;
  std::set<Backend> verifiers_;
  std::optional<Validation> validation_;
  std::string least_valid_series_;
};

}  // namespace ratspline::cli
