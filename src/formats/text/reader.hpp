// Reads a text file as a batch of series.
#pragma once

#include "formats/batch.hpp"
#include "formats/text/selection.hpp"

namespace ratspline::formats {

/// Where in its TextSource a batch came from.
struct Origin {
  Table table;
  Selection selection{};
  std::string decimals{};  ///< A mark for each column.
};

struct TextBatch {
  Batch batch;
  Origin origin;
};

/// Groups come in the order of their first rows. Adds to the source's notes.
[[nodiscard]] TextBatch read_text(TextSource& source, const TextFormat& format,
                                  const Wanted& wanted);

}  // namespace ratspline::formats
