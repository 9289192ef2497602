#include "formats/text/output.hpp"

#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <vector>

#include "formats/text/gzip.hpp"

namespace ratspline::formats {

void TextOutput::write(std::string_view text) {
  if (packed_) {
    file_.write(gzip(text));
  } else {
    file_.write(text);
  }
}

void TextOutput::write(Index count,
                       const std::function<std::string_view(Index, std::string&)>& make) {
  // Pieces leave in order, so no two that are under way share a buffer.
  std::vector<std::string> buffers(2 * tbb::this_task_arena::max_concurrency());
  Index next = 0;
  const auto number = [&](tbb::flow_control& flow) {
    if (next == count) flow.stop();
    return next++;
  };
  const auto format = [&](Index piece) {
    std::string& buffer = buffers[piece % std::ssize(buffers)];
    const std::string_view text = make(piece, buffer);
    return packed_ ? std::string_view(buffer = gzip(text)) : text;
  };
  const auto store = [&](std::string_view bytes) { file_.write(bytes); };
  tbb::parallel_pipeline(
      buffers.size(),
      tbb::make_filter<void, Index>(tbb::filter_mode::serial_in_order, number) &
          tbb::make_filter<Index, std::string_view>(tbb::filter_mode::parallel, format) &
          tbb::make_filter<std::string_view, void>(tbb::filter_mode::serial_in_order, store));
}

}  // namespace ratspline::formats
