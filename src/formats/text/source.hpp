// A text file in memory.
#pragma once

#include <string>
#include <vector>

#include "formats/text/encoding.hpp"

namespace ratspline::formats {

struct TextSource {
  std::string name{};  ///< As messages name it.
  std::string text{};  ///< Unpacked, in UTF-8.
  Encoding encoding{};
  std::vector<std::string> notes{};  ///< Guesses and warnings that the user should see.
};

/// Reads a file, or standard input for "-". An empty encoding is detected.
[[nodiscard]] TextSource load_source(const std::string& path, const std::string& encoding);

/// The same for bytes that are already in memory.
[[nodiscard]] TextSource make_source(std::string name, std::string bytes,
                                     const std::string& encoding);

}  // namespace ratspline::formats
