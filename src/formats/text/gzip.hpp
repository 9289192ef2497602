// gzip, in and out.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace ratspline::formats {

[[nodiscard]] inline bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1f\x8b"); }

/// Hands the contents of every member to `take`, piece by piece. Errors name `source`.
void gunzip(std::string_view bytes, std::string_view source,
            const std::function<void(std::string_view)>& take);

/// One member. Members may follow each other in a file.
[[nodiscard]] std::string gzip(std::string_view bytes);

}  // namespace ratspline::formats
