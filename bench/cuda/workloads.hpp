// The five workloads, as the GPU benchmark takes them.
#pragma once

#include <array>
#include <ratspline/views.hpp>
#include <string_view>
#include <vector>

namespace ratspline::bench {

inline constexpr std::array<std::string_view, 5> workload_names{"upsample", "cube", "columns",
                                                                "scattered", "ragged"};

struct Workload {
  /// A `small` one has fewer series, or one shorter series, and is otherwise the same.
  Workload(std::string_view name, bool small);
  Workload(const Workload&) = delete;
  Workload& operator=(const Workload&) = delete;

  std::vector<double> x, y, targets;
  std::vector<Index> offsets{0}, target_offsets{0};
  Layout x_rows, y_rows, target_rows, out_rows;
};

}  // namespace ratspline::bench
