// Reductions and selections over verdicts in device memory.
#pragma once

#include <ratspline/results.hpp>

#include "kernels/runtime.hpp"

namespace ratspline::kernels {

struct Scratch {
  void* data = nullptr;
  std::size_t bytes = 0;
};

/// What either function below needs for `count` series with `knots` knots between them.
std::size_t scratch_bytes(Index count, Index knots);

/// The worst verdict in each of `count` ranges, which `offsets` bound.
void worst_of_each(const Verdict* verdicts, const Index* offsets, Index count, Verdict* worst,
                   Scratch scratch, cudaStream_t stream);

/// The indices of the `violated` among `count` verdicts, in order, and their number.
void select_violated(const Verdict* verdicts, Index count, Index* indices, Index* found,
                     Scratch scratch, cudaStream_t stream);

}  // namespace ratspline::kernels
