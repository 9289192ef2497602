// What this build and this machine offer.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace ratspline {

struct Gpu {
  std::string name{};
  int major = 0;  ///< The compute capability.
  int minor = 0;
  std::int64_t memory_bytes = 0;
};

struct SystemInfo {
  std::string vector_instructions{};  ///< The set that the CPU back end uses, such as "AVX2".
  int threads = 0;
  std::vector<Gpu> gpus{};
  std::string cuda_unavailable{};  ///< Why there are no GPUs; empty if there are some.
};

[[nodiscard]] std::string_view version();

[[nodiscard]] SystemInfo system_info();

/// The names that FitOptions::scheme takes.
[[nodiscard]] std::vector<std::string_view> schemes();

}  // namespace ratspline
