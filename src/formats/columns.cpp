#include "formats/columns.hpp"

#include <charconv>
#include <numeric>

#include "core/text.hpp"
#include "formats/error.hpp"

namespace ratspline::formats {
namespace {

std::string folded(std::string_view name) {
  std::string result = core::lower(name);
  std::replace(result.begin(), result.end(), '_', ' ');
  return result;
}

std::string listed(std::span<const std::string> names, std::span<const std::size_t> columns) {
  constexpr std::size_t most = 40;
  std::string list;
  for (const std::size_t column : columns.first(std::min(most, columns.size()))) {
    list +=
        fmt::format("{}{} {}", list.empty() ? "" : ", ", column + 1, core::quoted(names[column]));
  }
  return columns.size() > most ? fmt::format("{} and {} more", list, columns.size() - most) : list;
}

}  // namespace

std::vector<std::size_t> match_columns(std::span<const std::string> names,
                                       std::string_view wanted) {
  std::vector<std::size_t> found;
  const auto find = [&](auto matches) {
    for (std::size_t column = 0; column < names.size(); ++column) {
      if (matches(names[column])) found.push_back(column);
    }
    return !found.empty();
  };
  if (wanted.empty() || find([&](const std::string& name) { return name == wanted; })) return found;
  std::size_t number = 0;
  const char* end = wanted.data() + wanted.size();
  if (std::from_chars(wanted.data(), end, number).ptr == end && number - 1 < names.size()) {
    return {number - 1};
  }
  const std::string start = folded(wanted);
  if (find([&](const std::string& name) { return folded(name) == start; })) return found;
  find([&](const std::string& name) { return folded(name).starts_with(start); });
  return found;
}

std::size_t find_column(std::span<const std::string> names, std::string_view wanted,
                        std::string_view option, std::string_view source) {
  const std::vector<std::size_t> found = match_columns(names, wanted);
  if (found.size() == 1) return found.front();
  if (!found.empty()) {
    throw Error("{}: {} {} fits several columns: {}; give more of the name, or the number", source,
                option, core::quoted(wanted), listed(names, found));
  }
  std::vector<std::size_t> all(names.size());
  std::iota(all.begin(), all.end(), 0);
  throw Error("{}: {} {} is no column; the columns are {}", source, option, core::quoted(wanted),
              listed(names, all));
}

}  // namespace ratspline::formats
