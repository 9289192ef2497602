#include "cf/cell_methods.hpp"

#include <algorithm>
#include <utility>

#include "core/text.hpp"
#include "core/words.hpp"

namespace ratspline::cf {
namespace {

const char* method_for(Values values) { return values == Values::totals ? "sum" : "mean"; }

}  // namespace

std::string method_along(const Attributes& attributes, const std::string& axis) {
  std::string methods = text_of(attributes, "cell_methods");
  bool in_remark = false;
  for (char& c : methods) {
    in_remark = in_remark || c == '(';
    if (in_remark) in_remark = std::exchange(c, ' ') != ')';
  }
  // Several axes may share a method, as in "lat: lon: mean".
  const std::vector<std::string> words = words_in(methods);
  const auto method = std::find_if(std::ranges::find(words, axis + ':'), words.end(),
                                   [](const std::string& word) { return !word.ends_with(':'); });
  return method == words.end() ? "" : *method;
}

Attributes with_method(Attributes attributes, const std::string& axis, Values values) {
  if (values == Values::instant || !method_along(attributes, axis).empty()) return attributes;
  std::string& methods = attributes["cell_methods"];
  methods += (methods.empty() ? "" : " ") + axis + ": " + method_for(values);
  return attributes;
}

std::optional<std::string> method_warning(const std::string& subject, const Attributes& attributes,
                                          const std::string& axis, Values values,
                                          FrontEnd front_end) {
  const std::string method = method_along(attributes, axis);
  const bool command = front_end == FrontEnd::command;
  if (values == Values::instant) {
    if (method != "sum") return {};
    return subject + " is a sum along " + core::quoted(axis) + "; " +
           (command ? "--values totals" : "values='totals'") + " would conserve it";
  }
  if (method.empty() || method == method_for(values)) return {};
  return subject + " has the cell method " + core::quoted(method) + " along " + core::quoted(axis) +
         ", but is read as " + std::string(core::word_for(values, core::value_words)) +
         (command ? "; --y chooses the variables" : "");
}

}  // namespace ratspline::cf
