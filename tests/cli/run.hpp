// Runs the built command as a user would.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace ratspline::test {

using Words = std::vector<std::string>;

struct Result {
  int status = 0;  ///< 128 plus its number if a signal ended the command.
  std::string out{};
  std::string err{};
};

/// A new folder that goes away with the object.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  [[nodiscard]] std::string path(std::string_view name) const { return folder_ / name; }

  /// Writes a file, and returns its path.
  std::string write(std::string_view name, std::string_view bytes) const;

  /// The names in the folder, sorted.
  [[nodiscard]] Words list() const;

 private:
  std::filesystem::path folder_;
};

[[nodiscard]] std::string command_path();

/// Starts the command with these descriptors as its standard input, output and error.
[[nodiscard]] pid_t start(const Words& arguments, int in, int out, int err);

/// Waits for its end, and returns the status.
int finish(pid_t command);

/// Runs the command with `input` on its standard input.
Result run(const Words& arguments, std::string_view input = "");

/// Splits at spaces, for short command lines.
[[nodiscard]] Words words(std::string_view line);

[[nodiscard]] Words operator+(Words first, const Words& second);

[[nodiscard]] std::string read_file(const std::string& path);

/// The cells of the command's output, where none is quoted.
[[nodiscard]] std::vector<Words> split_rows(std::string_view text);

/// The path of a real file that is kept outside the repository; empty where it is absent.
[[nodiscard]] std::string shared_data(std::string_view name);

/// The path of a file in the repository.
[[nodiscard]] std::string source_file(std::string_view name);

}  // namespace ratspline::test
