#include "formats/text/source.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include "formats/error.hpp"
#include "formats/text/gzip.hpp"
#include "formats/text/limits.hpp"

namespace ratspline::formats {
namespace {

using namespace std::string_view_literals;

constexpr auto from_a_file =
    "NetCDF, which is read only from a plain file; gunzip it if it is compressed, and give the "
    "file's name";
constexpr auto unpack_it = "compressed, but not with gzip; unpack it into a pipe and read -";
constexpr std::array<std::pair<std::string_view, const char*>, 10> other_formats{{
    {"CDF\x01"sv, from_a_file},
    {"CDF\x02"sv, from_a_file},
    {"CDF\x05"sv, from_a_file},
    {"\x89HDF"sv, from_a_file},
    {"PK\x03\x04"sv, "a workbook or a zip archive; save or unpack the table as CSV"},
    {"\xd0\xcf\x11\xe0"sv, "a workbook; save the table as CSV"},
    {"BZh9"sv, unpack_it},
    {"\xfd\x37zXZ"sv, unpack_it},
    {"\x28\xb5\x2f\xfd"sv, unpack_it},
    {"PAR1\x15"sv, "Parquet; save the table as CSV"},
}};

/// Collects bytes, and stops as soon as they pass a limit, so that endless input ends too.
class Collector {
 public:
  explicit Collector(std::string_view source) : source_(source) {}

  void reserve(std::size_t size) {
    check_size(size);
    bytes_.reserve(size);
  }

  void append(std::string_view piece) {
    check_size(bytes_.size() + piece.size());
    const bool first = bytes_.empty();
    bytes_ += piece;
    for (const auto& [start, what] : other_formats) {
      if (first && bytes_.starts_with(start)) throw Error("{}: this is {}", source_, what);
    }
    if (is_gzip(bytes_)) return;
    const std::size_t end = piece.find_first_of("\r\n");
    if (line_bytes_ + std::min(end, piece.size()) > max_line_bytes) {
      throw Error("{}: a line is longer than the limit of {} MiB", source_, max_line_bytes >> 20);
    }
    line_bytes_ = end == std::string_view::npos ? line_bytes_ + piece.size()
                                                : piece.size() - 1 - piece.find_last_of("\r\n");
  }

  std::string take() { return std::move(bytes_); }

 private:
  void check_size(std::size_t size) const {
    static const std::size_t limit = sysconf(_SC_PHYS_PAGES) / 4 * sysconf(_SC_PAGESIZE);
    if (size <= limit) return;
    throw Error("{}: the text is larger than the limit of {} MiB, a quarter of the memory", source_,
                limit >> 20);
  }

  std::string_view source_;
  std::string bytes_;
  std::size_t line_bytes_ = 0;
};

std::string read_all(std::FILE* file, std::string_view name) {
  Collector bytes(name);
  struct stat status {};
  if (fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode)) bytes.reserve(status.st_size);
  std::vector<char> buffer(1 << 18);
  while (const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), file)) {
    bytes.append({buffer.data(), count});
  }
  if (std::ferror(file) != 0) throw Error("cannot read {}: {}", name, std::strerror(errno));
  return bytes.take();
}

}  // namespace

TextSource make_source(std::string name, std::string bytes, const std::string& encoding) {
  TextSource source{std::move(name), std::move(bytes)};
  if (is_gzip(source.text)) {
    Collector unpacked(source.name);
    gunzip(source.text, source.name, [&](std::string_view piece) { unpacked.append(piece); });
    source.text = unpacked.take();
  }
  source.encoding = decode(source.text, encoding, source.name, source.notes);
  const std::string_view text = source.text;
  if (const std::size_t zero = text.find('\0'); zero != std::string_view::npos) {
    throw Error("{}: line {} holds a zero byte; the file is corrupt, or neither text nor NetCDF",
                source.name, 1 + std::count(text.begin(), text.begin() + zero, '\n'));
  }
  return source;
}

TextSource load_source(const std::string& path, const std::string& encoding) {
  if (path == "-")
    return make_source("standard input", read_all(stdin, "standard input"), encoding);
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"), close);
  if (!file) throw Error("cannot read {}: {}", path, std::strerror(errno));
  return make_source(path, read_all(file.get(), path), encoding);
}

}  // namespace ratspline::formats
