#include "cf/attributes.hpp"

#include <iterator>
#include <sstream>

namespace ratspline::cf {

std::string text_of(const Attributes& attributes, std::string_view name) {
  const auto found = attributes.find(name);
  return found == attributes.end() ? "" : found->second;
}

std::vector<std::string> words_in(const std::string& text) {
  std::istringstream stream(text);
  return {std::istream_iterator<std::string>(stream), {}};
}

void erase(Attributes& attributes, std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) attributes.erase(std::string(name));
}

}  // namespace ratspline::cf
