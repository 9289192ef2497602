// The words for the library's enumerations, in options and in output. A default comes first.
#pragma once

#include <algorithm>
#include <array>
#include <ratspline/errors.hpp>
#include <ratspline/results.hpp>
#include <string>
#include <string_view>
#include <utility>

namespace ratspline::core {

template <class Enum, std::size_t size>
using Words = std::array<std::pair<std::string_view, Enum>, size>;

constexpr bool has(Shape set, Shape any_of) {
  return (static_cast<unsigned>(set) & static_cast<unsigned>(any_of)) != 0;
}

inline constexpr Words<Shape, 7> shape_words{{{"positive", Shape::positive},
                                              {"monotone", Shape::monotone},
                                              {"increasing", Shape::increasing},
                                              {"decreasing", Shape::decreasing},
                                              {"convex", Shape::convex},
                                              {"concave", Shape::concave},
                                              {"none", Shape::none}}};
inline constexpr Words<Slopes, 7> slope_words{{{"arithmetic", Slopes::arithmetic},
                                               {"geometric", Slopes::geometric},
                                               {"harmonic", Slopes::harmonic},
                                               {"pchip", Slopes::pchip},
                                               {"spline", Slopes::spline},
                                               {"chord", Slopes::chord},
                                               {"auto", Slopes::automatic}}};
inline constexpr Words<Values, 3> value_words{
    {{"instant", Values::instant}, {"totals", Values::totals}, {"means", Values::means}}};
inline constexpr Words<Stamp, 3> stamp_words{
    {{"end", Stamp::end}, {"start", Stamp::start}, {"middle", Stamp::middle}}};
inline constexpr Words<Duplicates, 4> duplicate_words{{{"error", Duplicates::error},
                                                       {"first", Duplicates::first},
                                                       {"last", Duplicates::last},
                                                       {"mean", Duplicates::mean}}};
inline constexpr Words<Outside, 4> outside_words{{{"missing", Outside::missing},
                                                  {"hold", Outside::hold},
                                                  {"linear", Outside::linear},
                                                  {"error", Outside::error}}};
inline constexpr Words<Backend, 4> backend_words{{{"auto", Backend::automatic},
                                                  {"cpu", Backend::cpu},
                                                  {"cuda", Backend::cuda},
                                                  {"reference", Backend::reference}}};
inline constexpr Words<Type, 2> precision_words{{{"f64", Type::f64}, {"f32", Type::f32}}};
inline constexpr Words<Status, 4> status_words{{{"ok", Status::ok},
                                                {"empty", Status::empty},
                                                {"invalid", Status::invalid},
                                                {"infeasible", Status::infeasible}}};
inline constexpr Words<Verdict, 3> verdict_words{{{"proved", Verdict::proved},
                                                  {"undecided", Verdict::undecided},
                                                  {"violated", Verdict::violated}}};

template <class Enum, std::size_t size>
std::string_view word_for(Enum value, const Words<Enum, size>& words) {
  const auto names_it = [&](const auto& word) { return word.second == value; };
  return std::find_if(words.begin(), words.end(), names_it)->first;
}

/// Throws InvalidArgument, with what was expected.
template <class Pairs>
auto value_for(std::string_view word, const Pairs& words) {
  std::string list;
  for (const auto& [each, value] : words) {
    if (each == word) return value;
    list.append(list.empty() ? "" : ", ").append(each);
  }
  throw InvalidArgument("one of " + list);
}

}  // namespace ratspline::core
