// A variable's attributes, as the rules of the CF conventions in this folder take and return them.
#pragma once

#include <functional>
#include <initializer_list>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace ratspline::cf {

/// Each one's text, by name. One that holds numbers has an empty text: a rule keeps it or erases
/// it.
using Attributes = std::map<std::string, std::string, std::less<>>;

/// Empty if there is no such attribute.
[[nodiscard]] std::string text_of(const Attributes& attributes, std::string_view name);

/// Splits at white space.
[[nodiscard]] std::vector<std::string> words_in(const std::string& text);

void erase(Attributes& attributes, std::initializer_list<std::string_view> names);

}  // namespace ratspline::cf
