#include "formats/batch.hpp"

#include <fmt/core.h>

namespace ratspline::formats {

std::string Batch::name(Index series) const {
  std::string result;
  for (const std::string& key : keys[series / columns()]) result += key + '/';
  if (result.empty() || columns() > 1) return result + value_names[series % columns()];
  result.pop_back();
  return result;
}

std::string Batch::format(const Coordinate& position) const {
  if (time) return time->format(std::get<std::int64_t>(position));
  return fmt::format("{}",
                     std::visit([](auto each) { return static_cast<double>(each); }, position));
}

}  // namespace ratspline::formats
