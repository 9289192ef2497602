#include "cpu/simd/kernels.hpp"

#include <hwy/targets.h>

#include <atomic>
#include <cstdlib>

// RS_TARGETS lists the builds of simd/table.cpp, best first. The last runs anywhere.
#define RS_TARGET(name)            \
  namespace ratspline::cpu::name { \
  extern const KernelTable table;  \
  }
RS_TARGETS
#undef RS_TARGET

namespace ratspline::cpu {
namespace {

#define RS_TARGET(name) &name::table,
constexpr const KernelTable* tables[] = {RS_TARGETS};
#undef RS_TARGET

const KernelTable* table_for(std::int64_t target) {
  for (const KernelTable* table : tables) {
    if (table->target == target) return table;
  }
  return tables[std::size(tables) - 1];
}

/// RATSPLINE_VECTORS may name a lesser instruction set than the best, to compare them.
std::int64_t first_target() {
  const std::vector<std::int64_t> usable = usable_targets();
  const char* wanted = std::getenv("RATSPLINE_VECTORS");
  for (const std::int64_t target : usable) {
    if (wanted != nullptr && std::string_view(wanted) == hwy::TargetName(target)) return target;
  }
  return usable.front();
}

}  // namespace

constinit std::atomic<const KernelTable*> chosen_table = nullptr;

const KernelTable& choose_table() {
  static const KernelTable* const best = table_for(first_target());
  chosen_table.store(best, std::memory_order_relaxed);
  return *best;
}

std::string_view instruction_set() { return hwy::TargetName(kernel_table().target); }

std::vector<std::int64_t> usable_targets() {
  const std::int64_t supported = hwy::SupportedTargets();
  std::vector<std::int64_t> targets;
  for (const KernelTable* table : tables) {
    const bool runs_anywhere = table == tables[std::size(tables) - 1];
    if (runs_anywhere || (supported & table->target) != 0) targets.push_back(table->target);
  }
  return targets;
}

void use_target(std::int64_t target) { chosen_table.store(table_for(target)); }

}  // namespace ratspline::cpu
