// How results get into a file. The format cuts the work into blocks that suit the file, and the
// caller computes each.
#pragma once

#include <memory>
#include <optional>
#include <ratspline/options.hpp>
#include <string>
#include <string_view>

#include "formats/batch.hpp"

namespace ratspline::formats {

/// One series of a batch.
struct SeriesRef {
  const Batch& batch;
  Index series;
};

/// Whole series in memory, and room for their results.
class Block {
 public:
  virtual ~Block() = default;

  /// Turns the results into what the file stores. It touches no file, so any thread may call it.
  virtual void encode() {}

  /// After encode(), and in the order in which the blocks came.
  virtual void write() = 0;

  /// A series of the block as its file names it, for a message. Valid until the next call.
  [[nodiscard]] virtual SeriesRef locate(Index series) = 0;

  Samples samples{};
  std::optional<View> targets{};  ///< Without them, the results are laid out as the samples are.
  MutableView results{};
};

/// Blocks that take the same options, such as those of one variable.
class BlockStream {
 public:
  virtual ~BlockStream() = default;

  /// Null after the last. The block before must have been written or, under `overlaps`, the one
  /// before that.
  [[nodiscard]] virtual Block* next() = 0;

  FitOptions fit{};
  EvaluateOptions evaluate{};
  std::string_view stage{};  ///< What --timings calls the computing.
  /// Whether it pays to compute a block while the next is read and the last is written.
  bool overlaps = false;
  /// For a coordinate that only accompanies the user's series: it is not validated or reported.
  bool auxiliary = false;
};

/// What a run has put into its file.
struct Written {
  Index count = 0;
  std::string_view noun = "value";
  std::optional<Index> left_missing{};
  std::optional<std::string> along{};  ///< The axis, where a file may have several.
};

/// An output file, which appears under its name only with commit().
class ResultWriter {
 public:
  virtual ~ResultWriter() = default;

  /// Null after the last. The stream before must have ended; it is then no longer valid.
  [[nodiscard]] virtual BlockStream* next_stream() = 0;

  virtual Written commit() = 0;
};

}  // namespace ratspline::formats
