#include "tests/cli/run.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace ratspline::test {
namespace {

namespace fs = std::filesystem;

Words split(std::string_view text, char separator) {
  Words parts;
  for (std::size_t start = 0; start <= text.size(); start += parts.back().size() + 1) {
    parts.emplace_back(text.substr(start, text.find(separator, start) - start));
  }
  return parts;
}

}  // namespace

Scratch::Scratch() {
  std::string name = fs::temp_directory_path() / "ratspline-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot create " + name);
  folder_ = name;
}

Scratch::~Scratch() {
  std::error_code ignored;
  fs::remove_all(folder_, ignored);
}

std::string Scratch::write(std::string_view name, std::string_view bytes) const {
  std::ofstream(path(name), std::ios::binary) << bytes;
  return path(name);
}

Words Scratch::list() const {
  Words names;
  for (const auto& entry : fs::directory_iterator(folder_))
    names.push_back(entry.path().filename());
  std::sort(names.begin(), names.end());
  return names;
}

std::string command_path() { return RATSPLINE_COMMAND_PATH; }

pid_t start(const Words& arguments, int in, int out, int err) {
  Words all = Words{command_path()} + arguments;
  std::vector<char*> argv;
  for (std::string& word : all) argv.push_back(word.data());
  argv.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, in, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, out, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, err, STDERR_FILENO);
  posix_spawnattr_t attributes;  // Tests that run in the background inherit ignored signals.
  posix_spawnattr_init(&attributes);
  sigset_t signals;
  sigfillset(&signals);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);
  pid_t command = 0;
  const int error = posix_spawn(&command, argv[0], &actions, &attributes, argv.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::runtime_error("cannot start " + all[0]);
  return command;
}

int finish(pid_t command) {
  int status = 0;
  waitpid(command, &status, 0);
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

Result run(const Words& arguments, std::string_view input) {
  const Scratch scratch;
  const int in = open(scratch.write("in", input).c_str(), O_RDONLY | O_CLOEXEC);
  const int out = open(scratch.write("out", "").c_str(), O_WRONLY | O_CLOEXEC);
  const int err = open(scratch.write("err", "").c_str(), O_WRONLY | O_CLOEXEC);
  const int status = finish(start(arguments, in, out, err));
  for (const int descriptor : {in, out, err}) close(descriptor);
  return {status, read_file(scratch.path("out")), read_file(scratch.path("err"))};
}

Words words(std::string_view line) { return line.empty() ? Words() : split(line, ' '); }

Words operator+(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

std::string read_file(const std::string& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

std::vector<Words> split_rows(std::string_view text) {
  std::vector<Words> rows;
  for (const std::string& line : split(text, '\n')) {
    if (!line.empty()) rows.push_back(split(line, ','));
  }
  return rows;
}

std::string source_file(std::string_view name) { return fs::path(RATSPLINE_SOURCE_DIR) / name; }

std::string shared_data(std::string_view name) {
  const char* const given = std::getenv("RATSPLINE_DATA");
  const fs::path folder =
      given != nullptr && *given != '\0' ? given : source_file("../shared/data");
  const std::string path = folder / name;
  return fs::exists(path) ? path : "";
}

}  // namespace ratspline::test
