// Runs the commands that the README and the manual show, page by page, beside a copy of examples/.
// A command ends with "# exit status N" unless that is 0. Under one that starts with "$ " stands
// all that it prints. RATSPLINE_MANUAL names another checkout to take the pages and examples from.
#include <gtest/gtest.h>
#include <sys/wait.h>

#include <cmath>
#include <cstdlib>
#include <fstream>
#include <optional>
#include <regex>

#include "tests/cli/run.hpp"

namespace ratspline::test {
namespace {

namespace fs = std::filesystem;

struct Shown {
  std::string page;
  int line = 0;
  std::string command;
  std::optional<std::string> output;
};

fs::path manual_file(const std::string& name) {
  const char* other = std::getenv("RATSPLINE_MANUAL");
  return other != nullptr ? fs::path(other) / name : fs::path(source_file(name));
}

std::vector<Shown> commands_in(const std::string& page) {
  const std::regex start(
      R"((\$ )?((build/)?ratspline (resample|fill|fit|verify|plot|info|--)|ncgen ).*)");
  std::vector<Shown> shown;
  std::ifstream file(manual_file(page));
  bool fenced = false;
  bool continued = false;
  bool in_output = false;
  int number = 0;
  for (std::string line; std::getline(file, line);) {
    ++number;
    if (line.starts_with("```")) fenced = !fenced;
    if (line.starts_with("```") || (!fenced && !line.starts_with("    "))) {
      in_output = false;
      continue;
    }
    if (!fenced) line.erase(0, 4);
    if (continued) {
      shown.back().command += '\n' + line;
    } else if (std::regex_match(line, start)) {
      in_output = line.starts_with("$ ");
      shown.push_back({page, number, line.substr(in_output ? 2 : 0), {}});
      if (in_output) shown.back().output.emplace();
    } else {
      if (in_output) *shown.back().output += line + '\n';
      continue;
    }
    continued = line.ends_with('\\');
  }
  return shown;
}

/// The last digits of a result depend on the machine's SIMD instructions.
bool same_but_for_rounding(const std::string& a, const std::string& b) {
  const std::regex number(R"([0-9]+(\.[0-9]+)?(e[-+]?[0-9]+)?)");
  const auto near = [](const std::smatch& x, const std::smatch& y) {
    return std::abs(std::stod(x.str()) - std::stod(y.str())) <= 1e-6 * std::stod(x.str());
  };
  using Matches = std::sregex_iterator;
  return std::regex_replace(a, number, "0") == std::regex_replace(b, number, "0") &&
         std::equal(Matches(a.begin(), a.end(), number), Matches(),
                    Matches(b.begin(), b.end(), number), Matches(), near);
}

void check(const Shown& shown, const Scratch& folder) {
  SCOPED_TRACE(shown.command);
  const std::string script = folder.write(
      "command", "cd \"$(dirname \"$0\")\" && PATH=$PWD/build:$PATH\n" + shown.command + "\n");
  const int status =
      std::system(("sh '" + script + "' > '" + folder.path("printed") + "' 2>&1").c_str());
  const std::string printed = read_file(folder.path("printed"));
  std::smatch stated;
  const bool fails = std::regex_search(shown.command, stated, std::regex("# exit status (\\d)"));
  const int expected = fails ? std::stoi(stated[1]) : 0;
  if (WEXITSTATUS(status) != expected) {
    ADD_FAILURE_AT(shown.page.c_str(), shown.line)
        << "the exit status is " << WEXITSTATUS(status) << ", not " << expected << '\n'
        << printed;
  } else if (shown.output && !same_but_for_rounding(*shown.output, printed)) {
    ADD_FAILURE_AT(shown.page.c_str(), shown.line) << "the page shows\n"
                                                   << *shown.output << "but the command prints\n"
                                                   << printed;
  }
}

TEST(Manual, EveryCommandDoesWhatItsPageShows) {
  if (std::system("command -v ncgen > /dev/null") != 0) GTEST_SKIP() << "needs ncgen";
  const bool has_gpu = run({"info"}).out.find("GPU 0") != std::string::npos;
  Words pages{"README.md"};
  for (const auto& entry : fs::directory_iterator(manual_file("docs"))) {
    if (entry.path().extension() == ".md") pages.push_back("docs" / entry.path().filename());
  }
  int count = 0;
  for (const std::string& page : pages) {
    const Scratch folder;
    fs::copy(manual_file("examples"), folder.path("examples"));
    fs::create_directory(folder.path("docs"));
    fs::create_directory(folder.path("build"));
    fs::create_symlink(command_path(), folder.path("build/ratspline"));
    for (Shown& shown : commands_in(page)) {
      if (!has_gpu && shown.command.find("--backend cuda") != std::string::npos) {
        shown.command += " # exit status 2";
        shown.output.reset();
      }
      check(shown, folder);
      ++count;
    }
  }
  EXPECT_GT(count, 10);
}

}  // namespace
}  // namespace ratspline::test
