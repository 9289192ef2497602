// The option table refuses by default.
#include "core/options.hpp"

#include <gmock/gmock.h>

#include "core/scopes.hpp"
#include "tests/library/support.hpp"

namespace ratspline::testing {
namespace {

/// Every way to choose one option of the library's other than by its default.
std::vector<std::pair<const core::Option*, core::Value>> every_choice() {
  const std::map<core::Kind, core::Value> examples{
      {core::Kind::flag, true},       {core::Kind::number, 4.0},
      {core::Kind::count, 1.0},       {core::Kind::length, 8.0},
      {core::Kind::line, Line{0, 0}}, {core::Kind::parameters, core::Parameters{{"alpha", 2.0}}}};
  std::vector<std::pair<const core::Option*, core::Value>> all;
  for (const core::Option& option : core::options()) {
    if (!option.field.set) continue;
    if (examples.contains(option.kind)) all.emplace_back(&option, examples.at(option.kind));
    for (std::size_t k = option.kind == core::Kind::word ? 1 : 0; k < option.field.words.size();
         ++k) {
      all.emplace_back(&option, std::string(option.field.words[k]));
    }
  }
  return all;
}

TEST(OptionTable, EachRowHasAFieldOfItsOwn) {
  for (const auto& [option, value] : every_choice()) {
    core::Choices choices;
    option->field.set(choices, value);
    for (const core::Option& other : core::options()) {
      const bool chosen = other.field.chosen && other.field.chosen(choices) != 0;
      EXPECT_EQ(chosen, &other == option) << option->name << " and " << other.name;
    }
  }
}

TEST(OptionTable, ANewOptionOrWordIsAllowedNowhere) {
  const core::Option fresh{.name = "fresh", .kind = core::Kind::flag};
  for (core::Scopes scope = 1; scope < 1U << 16; scope *= 2) {
    EXPECT_FALSE(core::is_allowed(fresh, "", static_cast<core::Scope>(scope)));
  }
  for (const char* name : {"values", "slopes", "shape", "duplicates"}) {
    EXPECT_FALSE(core::is_allowed(core::option_named(name), "fresh", core::on_device)) << name;
  }
}

TEST(OptionTable, WhatAStageDoesNotAllowIsRefusedByBothNames) {
  const Numbers x{1, 2, 3}, y{1, 2, 4};
  int refused = 0;
  for (const auto& [stage, opening] : every_choice()) {
    for (const auto& [option, value] : every_choice()) {
      const auto* word = std::get_if<std::string>(&value);
      const auto scope = static_cast<core::Scope>(stage->opens);
      if (scope == 0 || option->name == "stamp" ||
          core::is_allowed(*option, word != nullptr ? *word : "", scope)) {
        continue;
      }
      core::Choices choices;
      stage->field.set(choices, opening);
      option->field.set(choices, value);
      const auto run = [&] { resample({{x}, {y}, choices.fit}, {x}, choices.evaluate); };
      EXPECT_THAT(run, ::testing::ThrowsMessage<InvalidArgument>(
                           ::testing::AllOf(::testing::HasSubstr(std::string(stage->name)),
                                            ::testing::HasSubstr(std::string(option->name)))));
      ++refused;
    }
  }
  EXPECT_GT(refused, 50);
}

}  // namespace
}  // namespace ratspline::testing
