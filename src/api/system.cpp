#include <ratspline/system.hpp>

#include "cuda/backend.hpp"

namespace ratspline {

std::string_view version() { return RATSPLINE_VERSION; }

SystemInfo system_info() {
  SystemInfo info{std::string(cpu::instruction_set()), core::available_threads()};
  cuda::describe_gpus(info);
  return info;
}

std::vector<std::string_view> schemes() {
  std::vector<std::string_view> names;
  for (const math::About& about : core::abouts()) names.emplace_back(about.name);
  return names;
}

}  // namespace ratspline
