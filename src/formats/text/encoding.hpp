// From a file's bytes to UTF-8, and back.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ratspline::formats {

struct Encoding {
  std::string name = "UTF-8";
  std::string mark{};  ///< The byte-order mark that the file starts with, if any.
};

/// Turns the bytes into UTF-8 without a mark, and returns what they were. A mark outranks `given`,
/// which may be empty. A guess adds to `notes`. Errors name `source`.
Encoding decode(std::string& bytes, const std::string& given, std::string_view source,
                std::vector<std::string>& notes);

/// The reverse of decode().
[[nodiscard]] std::string encode(std::string text, const Encoding& encoding);

}  // namespace ratspline::formats
