// Puts values into a file's empty cells.
#pragma once

#include "formats/text/reader.hpp"

namespace ratspline::formats {

/// Changes only the cells that are holes in the batch and not in `values`, which is like its y.
/// Returns the file in its own encoding.
[[nodiscard]] std::string refill(const TextSource& source, const Origin& origin, const Batch& batch,
                                 const Reals& values);

}  // namespace ratspline::formats
