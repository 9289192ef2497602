// The paths of the CPU back end, as a report names them. cpu/path.hpp chooses among them.
#pragma once

#include <cstdint>
#include <ratspline/results.hpp>

namespace ratspline::core {

enum class Path : std::uint8_t {
  // How a call goes through its series.
  rows,              ///< One after the other, each straight into the output.
  transposed_tiles,  ///< One after the other into a tile, which is transposed into the output.
  grid_rows,         ///< As `rows`, and a series with few holes is taken as if it had none.
  across_series,     ///< Many at once, with a SIMD lane for each.

  // How a series is fitted.
  fused_fit,          ///< Only the intervals that have targets, as they are evaluated.
  whole_fit,          ///< Every interval, before any is evaluated.
  windows,            ///< A very long series, a part at a time.
  grouped_smoothing,  ///< It was smoothed with others, in a SIMD lane of its own.
  patched_holes,      ///< The results near its holes were computed a second time.

  // How its targets are divided.
  blocks,              ///< In their own order, a block at a time.
  batched_short_rows,  ///< Those of several series make one block.
  binned_targets,      ///< Grouped by where they lie, before they are cut into blocks.

  // How a block of targets finds its intervals.
  sorted_runs,     ///< One pass over sorted targets and knots; each interval is fitted once.
  copied_samples,  ///< The targets are the knots, so nothing is fitted.
  single_targets,  ///< Each target has its own search and its own piece.
  bucket_search,   ///< A table of buckets shortens that search.
  shared_search,   ///< The search was done once, for all series.

  non_temporal_stores,  ///< The results bypass the caches.
};

inline constexpr int path_count = static_cast<int>(Path::non_temporal_stores) + 1;

constexpr PathSet only(Path path) { return {std::uint32_t{1} << static_cast<int>(path)}; }

constexpr void add(PathSet& paths, Path path) { paths.bits |= only(path).bits; }

constexpr bool contains(PathSet paths, Path path) { return (paths.bits & only(path).bits) != 0; }

}  // namespace ratspline::core
