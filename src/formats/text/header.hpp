// Finds the column names among the lines above the data.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/text/sample.hpp"

namespace ratspline::formats {

using Names = std::vector<std::string>;

struct Header {
  std::vector<Names> rows{};  ///< Every line that could name the columns, the likeliest first.
  /// Set if the rows are one name short because spaces split this column's date from its time.
  std::optional<std::size_t> two_word_column{};
};

/// Looks at the records that start in [begin, end) of the text.
[[nodiscard]] Header find_header(std::string_view text, std::size_t begin, std::size_t end,
                                 const Sample& sample);

}  // namespace ratspline::formats
