// Puts values into a file's empty cells.
#pragma once

#include "io/text/reader.hpp"

namespace ratspline::io {

struct Refilled {
  std::string bytes{};  ///< The file in its own encoding.
  Index filled = 0;
  Index left = 0;  ///< The holes that have no value.
};

/// Changes only the cells that are holes in the batch and not in `values`, which is like its y.
[[nodiscard]] Refilled refill(const Source& source, const Origin& origin, const Batch& batch,
                              const Values& values);

}  // namespace ratspline::io
