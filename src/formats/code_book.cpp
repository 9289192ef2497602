#include "formats/code_book.hpp"

#include <algorithm>
#include <limits>

#include "formats/error.hpp"

namespace ratspline::formats {

double CodeBook::code_of(const std::string& text) {
  const auto [entry, added] = codes_.try_emplace(text, texts_.size());
  if (added) {
    texts_.push_back(text);
    longest_ = std::max(longest_, text.size());
  }
  return static_cast<double>(entry->second);
}

void CodeBook::check_fits(Type type, const std::string& column) const {
  if (type == Type::f32 && texts_.size() > std::size_t{1} << std::numeric_limits<float>::digits) {
    throw Error("{} has too many distinct values for --precision f32", core::quoted(column));
  }
}

}  // namespace ratspline::formats
