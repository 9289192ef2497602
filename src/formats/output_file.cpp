#include "formats/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <utility>
#include <vector>

#include "formats/error.hpp"

namespace ratspline::formats {
namespace {

namespace fs = std::filesystem;

std::atomic<const char*> unfinished = nullptr;

extern "C" void remove_unfinished(int number) {
  if (const char* path = unfinished.load()) unlink(path);
  std::signal(number, SIG_DFL);
  std::raise(number);
}

void watch_signals() {
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE}) {
    // Under nohup a signal stays ignored.
    if (std::signal(number, remove_unfinished) == SIG_IGN && number != SIGPIPE) {
      std::signal(number, SIG_IGN);
    }
  }
  std::signal(SIGXFSZ, SIG_IGN);  // A file size limit then fails the write, as a full disk does.
}

/// The end of a chain of links, which need not exist yet.
fs::path follow_links(fs::path path) {
  std::error_code ignored;
  for (int hops = 0; hops < 40 && fs::is_symlink(path, ignored); ++hops) {
    path = path.parent_path() / fs::read_symlink(path, ignored);
  }
  return path;
}

mode_t new_file_mode() {
  const mode_t mask = umask(0);
  umask(mask);
  return 0666 & ~mask;
}

}  // namespace

OutputFile::OutputFile(std::string name) : name_(std::move(name)) {
  watch_signals();
  if (name_.empty() || name_ == "-" || name_ == "/dev/stdout") {
    name_ = "standard output";
    descriptor_ = dup(STDOUT_FILENO);
    if (descriptor_ < 0) fail();
    return;
  }
  struct stat old {};
  const bool exists = stat(name_.c_str(), &old) == 0;
  if (!exists && errno != ENOENT) fail();
  if (exists &&
      (!S_ISREG(old.st_mode) || name_.starts_with("/dev/fd/") || name_ == "/dev/stderr")) {
    descriptor_ = open(name_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
    if (descriptor_ < 0) fail();
    return;
  }
  if (exists && access(name_.c_str(), W_OK) != 0) fail();
  const fs::path destination = follow_links(name_);
  destination_ = destination;
  descriptor_ = create_temporary(destination.parent_path());
  fchmod(descriptor_, exists ? old.st_mode & 0777 : new_file_mode());
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (temporary_.empty()) return;
  unlink(temporary_.c_str());
  unfinished = nullptr;
}

int OutputFile::create_temporary(const std::string& folder) {
  temporary_ = fs::path(folder) / ".ratspline-XXXXXX";
  unfinished = temporary_.c_str();
  const int descriptor = mkstemp(temporary_.data());
  if (descriptor < 0) {
    unfinished = nullptr;
    temporary_.clear();
    fail();
  }
  return descriptor;
}

void OutputFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) fail();
    if (count > 0) bytes.remove_prefix(count);
  }
}

const std::string& OutputFile::temporary_path() {
  if (temporary_.empty()) close(create_temporary(fs::temp_directory_path()));
  return temporary_;
}

void OutputFile::copy_temporary() {
  std::ifstream file(temporary_, std::ios::binary);
  std::vector<char> buffer(1 << 20);
  while (file.read(buffer.data(), std::ssize(buffer)).gcount() > 0) {
    write({buffer.data(), static_cast<std::size_t>(file.gcount())});
  }
  if (!file.eof()) fail();
}

void OutputFile::commit() {
  if (destination_.empty() && !temporary_.empty()) copy_temporary();
  if (close(std::exchange(descriptor_, -1)) != 0) fail();
  if (destination_.empty()) return;
  if (rename(temporary_.c_str(), destination_.c_str()) != 0) fail();
  unfinished = nullptr;
  temporary_.clear();
}

void OutputFile::fail() const { throw Error("cannot write {}: {}", name_, std::strerror(errno)); }

}  // namespace ratspline::formats
