// Makes the Field of a row of the option table from a member of Choices.
#pragma once

#include <algorithm>
#include <optional>
#include <type_traits>

#include "core/options.hpp"
#include "core/words.hpp"

/// A function that gives the member of any Choices, constant or not.
#define RS_MEMBER(member) \
  [](auto& choices) -> auto& { return choices.member; }

namespace ratspline::core {

template <class Member>
using TypeOf = std::remove_cvref_t<std::invoke_result_t<Member, Choices&>>;

/// For a flag, number, count, length, line or parameters, whose default is false, 0 or empty.
template <class Member>
Field field(Member member) {
  using Held = TypeOf<Member>;
  const auto set = [member](Choices& choices, const Value& value) {
    if constexpr (std::is_same_v<Held, int> || std::is_same_v<Held, std::optional<int>>) {
      member(choices) = static_cast<int>(std::get<double>(value));
    } else if constexpr (requires { member(choices).has_value(); }) {
      member(choices) = std::get<typename Held::value_type>(value);
    } else {
      member(choices) = std::get<Held>(value);
    }
  };
  const auto chosen = [member](const Choices& choices) -> unsigned {
    if constexpr (std::is_same_v<Held, Parameters>) {
      return member(choices).empty() ? 0 : 1;
    } else {
      return member(choices) ? 1 : 0;
    }
  };
  return {set, chosen};
}

/// For words, given as pairs of a word and its value. Shapes add up; others replace each other.
template <class Member, class Pairs>
Field field(Member member, const Pairs& pairs) {
  constexpr bool adds = std::is_same_v<TypeOf<Member>, Shape>;
  const auto set = [member, pairs](Choices& choices, const Value& value) {
    const auto meant = value_for(std::get<std::string>(value), pairs);
    if constexpr (adds) {
      member(choices) = member(choices) | meant;
    } else {
      member(choices) = meant;
    }
  };
  const auto chosen = [member, pairs](const Choices& choices) {
    unsigned bits = 0;
    for (std::size_t k = adds ? 0 : 1; k < pairs.size(); ++k) {
      if constexpr (adds) {
        bits |= has(member(choices), pairs[k].second) ? 1U << k : 0;
      } else {
        bits |= member(choices) == pairs[k].second ? 1U << k : 0;
      }
    }
    return bits;
  };
  Field made{set, chosen};
  for (const auto& pair : pairs) made.words.push_back(pair.first);
  return made;
}

/// For an array that the front end passes with the samples.
template <class Member>
Field array_field(Member member) {
  return {.chosen = field(member).chosen};
}

}  // namespace ratspline::core
