// A line of progress on standard error.
#pragma once

#include <chrono>
#include <cstdint>
#include <mutex>
#include <string>

namespace ratspline::formats {

/// Shows only on a terminal, and only once the work has taken long enough to wonder about.
class Progress {
 public:
  Progress(std::string label, std::int64_t total);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  /// Counts `amount` more of the total as done. Any thread may call it.
  void advance(std::int64_t amount);

  /// Clears the line, if one is showing.
  static void erase();

 private:
  std::string label_;
  std::int64_t total_;
  std::int64_t done_ = 0;
  std::chrono::steady_clock::time_point next_;
  std::mutex mutex_;
};

}  // namespace ratspline::formats
