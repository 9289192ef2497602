#include "core/paths.hpp"

#include <iterator>

namespace ratspline {

std::vector<std::string_view> PathSet::names() const {
  // In the order of core::Path.
  constexpr std::string_view all[] = {"rows",          "transposed-tiles",   "grid-rows",
                                      "across-series", "fused-fit",          "whole-fit",
                                      "windows",       "grouped-smoothing",  "patched-holes",
                                      "blocks",        "batched-short-rows", "binned-targets",
                                      "sorted-runs",   "copied-samples",     "single-targets",
                                      "bucket-search", "shared-search",      "non-temporal-stores"};
  static_assert(std::size(all) == core::path_count);
  std::vector<std::string_view> taken;
  for (int k = 0; k < core::path_count; ++k) {
    if (core::contains(*this, static_cast<core::Path>(k))) taken.push_back(all[k]);
  }
  return taken;
}

}  // namespace ratspline
