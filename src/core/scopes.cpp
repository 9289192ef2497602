#include "core/scopes.hpp"

#include <optional>

#include "core/message.hpp"

namespace ratspline::core {
namespace {

/// An option that differs from its default, and its word if it takes words.
struct Chosen {
  const Option& option;
  std::string_view word;

  std::string name() const {
    if (word.empty()) return message(option.name == "derivative" ? "a " : "", option.name);
    const bool is_noun = option.name == "shape" || option.name == "scheme";
    return message(is_noun ? "the " : "", option.name, " ", word);
  }
};

template <class Test>
std::optional<Chosen> find_chosen(const Choices& choices, const Test& test) {
  for (const Option& option : options()) {
    const bool has_word = option.kind == Kind::word || option.kind == Kind::words;
    unsigned bits = option.field.chosen ? option.field.chosen(choices) : 0;
    for (std::size_t k = 0; bits != 0; ++k, bits >>= 1U) {
      const Chosen chosen{option, has_word ? option.field.words[k] : ""};
      if (bits % 2 != 0 && test(chosen)) return chosen;
    }
  }
  return {};
}

std::optional<Chosen> find_refused(Scope scope, const Choices& choices) {
  return find_chosen(choices,
                     [&](const Chosen& c) { return !is_allowed(c.option, c.word, scope); });
}

[[noreturn]] void refuse_in(Scope scope, const Chosen& refused, const Choices& choices) {
  if (scope == on_device) {
    refuse("samples in device memory cannot take ", refused.name(), "; give host arrays");
  }
  std::string text = scope == on_times ? "an x of times" : "text, flags and codes";
  const auto opens = [&](const Chosen& chosen) { return (chosen.option.opens & scope) != 0; };
  if (const auto opener = find_chosen(choices, opens)) text = opener->name();
  text += " cannot go with " + refused.name();
  for (const Option::Reason& reason : refused.option.reasons) {
    if (reason.scope == scope) text += message(": ", reason.text);
  }
  refuse(text);
}

}  // namespace

bool is_allowed(const Option& option, std::string_view word, Scope scope) {
  if (option.kind == Kind::word && word == option.field.words.front()) return true;
  Scopes allowed = option.allowed;
  for (const Option::WordScopes& each : option.also) {
    if (each.word == word) allowed |= each.allowed;
  }
  return (allowed & scope) != 0;
}

bool allows(Scope scope, const Choices& choices) { return !find_refused(scope, choices); }

void check_scopes(Scopes scopes, const Choices& choices) {
  for (Scopes bit = 1; bit <= scopes; bit <<= 1U) {
    if ((scopes & bit) == 0) continue;
    const auto scope = static_cast<Scope>(bit);
    if (const auto refused = find_refused(scope, choices)) refuse_in(scope, *refused, choices);
  }
}

Scopes opened_by(const Choices& choices) {
  // Every call asks this, however small it is.
  static const std::vector<const Option*> stages = [] {
    std::vector<const Option*> found;
    for (const Option& option : options()) {
      if (option.opens != 0) found.push_back(&option);
    }
    return found;
  }();
  Scopes opened = 0;
  for (const Option* option : stages)
    opened |= option->field.chosen(choices) != 0 ? option->opens : 0;
  return opened;
}

void check_stages_on_device(const Choices& choices) {
  const auto is_host_stage = [](const Chosen& chosen) {
    return chosen.option.opens != 0 && !is_allowed(chosen.option, chosen.word, on_device);
  };
  if (const auto stage = find_chosen(choices, is_host_stage)) {
    refuse("a spline in device memory cannot take ", stage->name(), "; evaluate it on host arrays");
  }
}

}  // namespace ratspline::core
