// Takes a batch through the later stages a tile at a time, so that the copies which they make stay
// in the cache, and `resample` needs no memory that grows with the batch.
#pragma once

#include "stages/point_curves.hpp"

namespace ratspline::stages {

/// The later stages add `extra_knots` to each series.
NextStage tile_stage(Index extra_knots, NextStage next);

}  // namespace ratspline::stages
