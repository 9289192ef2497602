#include "formats/text/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <memory>

#include "core/text.hpp"
#include "formats/error.hpp"

namespace ratspline::formats {
namespace {

using namespace std::string_view_literals;

constexpr std::array<std::pair<std::string_view, const char*>, 5> marks{{
    {"\xef\xbb\xbf"sv, "UTF-8"},
    {"\xff\xfe\0\0"sv, "UTF-32LE"},
    {"\0\0\xfe\xff"sv, "UTF-32BE"},
    {"\xff\xfe"sv, "UTF-16LE"},
    {"\xfe\xff"sv, "UTF-16BE"},
}};

struct Converted {
  std::string text;
  bool complete = false;  // Otherwise the text stops at the first bad character.
};

Converted convert(std::string_view bytes, const std::string& from, const std::string& to) {
  iconv_t handle = iconv_open(to.c_str(), from.c_str());
  if (reinterpret_cast<std::intptr_t>(handle) == -1) {
    throw Error("--encoding {} is unknown; `iconv -l` lists the names", core::quoted(from));
  }
  const std::unique_ptr<void, int (*)(iconv_t)> guard(handle, iconv_close);
  char* in = const_cast<char*>(bytes.data());
  std::size_t in_left = bytes.size();
  Converted result;
  std::vector<char> buffer(1 << 16);
  do {
    char* out = buffer.data();
    std::size_t out_left = buffer.size();
    const bool stopped = iconv(handle, &in, &in_left, &out, &out_left) == std::size_t(-1);
    const bool failed = stopped && errno != E2BIG;
    result.text.append(buffer.data(), out);
    if (failed) return result;
  } while (in_left > 0);
  result.complete = true;
  return result;
}

bool is_ascii(std::string_view bytes) {
  std::uint64_t bits = 0;
  for (; bytes.size() >= sizeof bits; bytes.remove_prefix(sizeof bits)) {
    std::uint64_t word = 0;
    std::memcpy(&word, bytes.data(), sizeof word);
    bits |= word;
  }
  for (const char c : bytes) bits |= static_cast<unsigned char>(c);
  return (bits & 0x8080808080808080) == 0;
}

/// Converts only the stretches that are not ASCII: often just the header.
bool is_utf8(std::string_view bytes) {
  constexpr std::size_t stretch = 1 << 16;
  while (!bytes.empty()) {
    std::size_t length = std::min(stretch, bytes.size());
    while (length < bytes.size() && (bytes[length] & 0xC0) == 0x80) ++length;
    const std::string_view part = bytes.substr(0, length);
    if (!is_ascii(part) && !convert(part, "UTF-8", "UTF-16LE").complete) return false;
    bytes.remove_prefix(length);
  }
  return true;
}

/// A table in UTF-16 is mostly ASCII, so every other byte is 0.
std::string unmarked_utf16(std::string_view bytes) {
  const std::string_view head = bytes.substr(0, 4096);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < head.size(); ++i) zeros[i % 2] += head[i] == '\0' ? 1 : 0;
  if (zeros[1] > head.size() / 4 && zeros[0] < zeros[1] / 8 + 1) return "UTF-16LE";
  if (zeros[0] > head.size() / 4 && zeros[1] < zeros[0] / 8 + 1) return "UTF-16BE";
  return "";
}

}  // namespace

Encoding decode(std::string& bytes, const std::string& given, std::string_view source,
                std::vector<std::string>& notes) {
  Encoding encoding{given.empty() ? unmarked_utf16(bytes) : given};
  for (const auto& [mark, name] : marks) {
    if (!bytes.starts_with(mark)) continue;
    encoding = {name, std::string(mark)};
    bytes.erase(0, mark.size());
    break;
  }
  const bool guessed = encoding.name.empty();
  if ((guessed || encoding.name == "UTF-8") && is_utf8(bytes)) return {"UTF-8", encoding.mark};
  if (guessed) encoding.name = "windows-1252";
  Converted converted = convert(bytes, encoding.name, "UTF-8");
  if (guessed && !converted.complete) {
    encoding.name = "ISO-8859-1";  // It has a character for every byte.
    converted = convert(bytes, encoding.name, "UTF-8");
  }
  if (!converted.complete || !is_utf8(converted.text)) {
    throw Error("{}: line {} is not valid {}; the file is corrupt, or needs another --encoding",
                source, 1 + std::count(converted.text.begin(), converted.text.end(), '\n'),
                encoding.name);
  }
  if (guessed) {
    notes.push_back(fmt::format("{}: not UTF-8, so read as {}; --encoding names another", source,
                                encoding.name));
  }
  bytes = std::move(converted.text);
  return encoding;
}

std::string encode(std::string text, const Encoding& encoding) {
  if (encoding.name != "UTF-8") {
    Converted converted = convert(text, "UTF-8", encoding.name);
    if (!converted.complete) throw Error("the text cannot be written in {}", encoding.name);
    text = std::move(converted.text);
  }
  text.insert(0, encoding.mark);
  return text;
}

}  // namespace ratspline::formats
