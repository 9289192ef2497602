// The tables and figures of the five papers, through the command. Tolerances cover their rounding.
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <set>

#include "tests/cli/run.hpp"

namespace ratspline::test {
namespace {

using nlohmann::json;

std::string as_list(const json& value) {
  const std::string text = value.dump();
  return value.is_array() ? text.substr(1, text.size() - 2) : text;
}

std::string samples_of(const json& paper) {
  std::string text = "x,y\n";
  for (std::size_t i = 0; i < paper["x"].size(); ++i) {
    text += paper["x"][i].dump() + "," + paper["y"][i].dump() + "\n";
  }
  return text;
}

Words bounds_of(const json& paper, const std::string& prefix) {
  Words options;
  for (const char* side : {"above", "below"}) {
    if (paper.contains(side)) options = options + Words{prefix + side, as_list(paper[side])};
  }
  return options;
}

Words options_of(const json& paper) {
  Words options = Words{"-", "--scheme", paper["scheme"]} + bounds_of(paper, "--");
  if (paper.contains("shape")) options = options + Words{"--shape", paper["shape"]};
  const json parameters = paper.value("param", json::object());
  for (const auto& [name, value] : parameters.items()) {
    options = options + Words{"--param", name + "=" + as_list(value)};
  }
  return options;
}

json only_series(const Result& result) { return json::parse(result.out).at("series").at(0); }

void expect_near(const json& actual, const json& expected, double tolerance) {
  ASSERT_EQ(actual.size(), expected.size());
  const json values = actual.flatten();
  const json printed = expected.flatten();
  for (const auto& [key, value] : printed.items()) {
    EXPECT_NEAR(values.at(key).get<double>(), value.get<double>(), tolerance) << key;
  }
}

void expect_hermite_violations(const json& paper, const std::set<int>& expected) {
  const Result result =
      run(words("verify - --json --shape none") + bounds_of(paper, "--check-"), samples_of(paper));
  std::set<int> intervals;
  for (const json& violation : only_series(result).value("violations", json::array())) {
    intervals.insert(violation.at("interval").get<int>());
  }
  EXPECT_EQ(intervals, expected);
  EXPECT_EQ(result.status, expected.empty() ? 0 : 1);
}

void check_paper(const json& paper) {
  const Result fit = run(Words{"fit"} + options_of(paper), samples_of(paper));
  ASSERT_EQ(fit.status, 0) << fit.err;
  const json series = only_series(fit);
  for (const auto& [name, expected] : paper["expect"].items()) {
    SCOPED_TRACE(name);
    if (name == "hermite_violates_intervals") {
      expect_hermite_violations(paper, expected);
    } else {
      expect_near((name == "gamma" ? series.at("parameters") : series).at(name), expected,
                  paper["tolerance"]);
    }
  }
  const std::string verdict =
      only_series(run(words("verify --json") + options_of(paper), samples_of(paper))).at("verdict");
  EXPECT_TRUE(verdict == "proved" || (verdict == "undecided" && paper.contains("may_be_undecided")))
      << verdict;
}

TEST(Papers, EveryCaseIsReproducedAndProved) {
  const json file = json::parse(read_file(source_file("tests/cli/papers.json")));
  ASSERT_EQ(file["cases"].size(), 56);
  for (const json& paper : file["cases"]) {
    SCOPED_TRACE(file["papers"].at(paper["scheme"]).dump() + ", " + paper["table"].dump());
    check_paper(paper);
  }
}

}  // namespace
}  // namespace ratspline::test
