#include "formats/batch.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/text.hpp"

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

std::string Batch::format_value(Index series, Index sample) const {
  const CodeBook* book = code_book(series % columns());
  const auto spell = [&](const auto& values) {
    const auto value = values[offsets[series] + sample];
    if (book == nullptr || std::isnan(value)) return fmt::format("{}", value);
    return book->holds_numbers() ? book->text_of(value) : core::quoted(book->text_of(value));
  };
  return std::visit(spell, y);
}

}  // namespace ratspline::formats
