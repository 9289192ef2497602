// The arguments of the library's call on one block of a file.
#pragma once

#include <cstdint>
#include <optional>
#include <ratspline/results.hpp>
#include <vector>

#include "formats/results.hpp"

namespace ratspline::cli {

class BlockCall {
 public:
  /// `on_times` says that x is a time or a duration.
  BlockCall(const formats::Block& block, const formats::BlockStream& stream, bool on_times);
  BlockCall(const BlockCall&) = delete;
  BlockCall& operator=(const BlockCall&) = delete;

  /// Puts the problems' x in the file's terms.
  void restate(Report& report) const;

  Samples samples;
  std::optional<View> targets;
  MutableView results;
  FitOptions fit;
  EvaluateOptions evaluate;

 private:
  void count_ticks();

  double ticks_per_step_ = 0;  ///< 0 while x is the file's own.
  std::vector<std::int64_t> x_, targets_;
};

}  // namespace ratspline::cli
