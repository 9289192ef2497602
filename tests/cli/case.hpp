// A small input, and the exact output and the messages that a command must give for it.
#pragma once

#include <gmock/gmock.h>

#include "tests/cli/run.hpp"

namespace ratspline::test {

struct Case {
  const char* name;
  const char* command;
  const char* input;
  const char* output;
  int status = 0;
  Words messages{};
};

inline void check(const std::vector<Case>& cases) {
  for (const Case& each : cases) {
    SCOPED_TRACE(each.name);
    const Result result = run(words(each.command), each.input);
    EXPECT_EQ(result.out, each.output) << result.err;
    EXPECT_EQ(result.status, each.status) << result.err;
    for (const std::string& message : each.messages)
      EXPECT_THAT(result.err, testing::HasSubstr(message));
  }
}

}  // namespace ratspline::test
