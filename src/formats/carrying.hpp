// Whether a run takes values that no curve can pass between, such as text and flags. A scheme that
// only picks samples can carry them.
#pragma once

#include <cstdint>
#include <string>

namespace ratspline::formats {

struct FileRequest;

enum class Carrying : std::uint8_t {
  none,
  named,  ///< The scheme picks samples, but another option is only for numbers. Text that is asked
          ///< for is read, so that check_codes() can name that option.
  all,
};

[[nodiscard]] Carrying carrying_of(const FileRequest& request);

/// For a column that is read as codes. Throws Error for an option that means nothing for those.
void check_codes(const FileRequest& request, const std::string& column);

}  // namespace ratspline::formats
