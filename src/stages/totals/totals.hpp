// For totals and means. The curve is a rate whose integral over each sample's interval is the
// sample. Each interval has a piece of its own running total, which starts from 0.
#pragma once

#include "core/job.hpp"
#include "stages/stage.hpp"

namespace ratspline::stages::totals {

/// Throws InvalidArgument.
std::unique_ptr<const Stage> stage(const core::Job& job);

}  // namespace ratspline::stages::totals
