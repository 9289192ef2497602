#include "formats/progress.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdio>

namespace ratspline::formats {
namespace {

using Clock = std::chrono::steady_clock;
constexpr auto first_delay = std::chrono::milliseconds(500);
constexpr auto redraw_delay = std::chrono::milliseconds(100);

const Clock::time_point program_start = Clock::now();
std::atomic<bool> showing = false;

}  // namespace

Progress::Progress(std::string label, std::int64_t total)
    : label_(std::move(label)),
      total_(std::max<std::int64_t>(total, 1)),
      next_(isatty(STDERR_FILENO) != 0 ? program_start + first_delay : Clock::time_point::max()) {}

Progress::~Progress() { erase(); }

void Progress::advance(std::int64_t amount) {
  const std::lock_guard lock(mutex_);
  done_ = std::min(done_ + amount, total_);
  const auto now = Clock::now();
  if (now < next_) return;
  next_ = now + redraw_delay;
  showing = true;
  std::fputs(fmt::format("\r{} {}%\x1b[K", label_, done_ * 100 / total_).c_str(), stderr);
}

void Progress::erase() {
  if (showing.exchange(false)) std::fputs("\r\x1b[K", stderr);
}

}  // namespace ratspline::formats
