#include "formats/error.hpp"

#include <cstdio>

#include "core/text.hpp"
#include "formats/progress.hpp"

namespace ratspline::formats {

void note(std::string_view message) {
  Progress::erase();
  std::fputs(fmt::format("ratspline: {}\n", message).c_str(), stderr);
}

}  // namespace ratspline::formats
