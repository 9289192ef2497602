#include "formats/text/gzip.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <memory>
#include <new>

#include "formats/error.hpp"

namespace ratspline::formats {
namespace {

constexpr int gzip_window = MAX_WBITS + 16;
constexpr std::size_t inflated_bytes = 1 << 20;

using StreamGuard = std::unique_ptr<z_stream, int (*)(z_stream*)>;

/// Runs one step of zlib, moves `input` past what it used, and returns its status and output.
template <class Step>
std::pair<int, std::string_view> advance(z_stream& stream, std::string_view& input,
                                         std::string& buffer, Step step) {
  const std::size_t offered = std::min(input.size(), inflated_bytes);
  stream.next_in = reinterpret_cast<const Bytef*>(input.data());
  stream.avail_in = static_cast<uInt>(offered);
  stream.next_out = reinterpret_cast<Bytef*>(buffer.data());
  stream.avail_out = static_cast<uInt>(buffer.size());
  const int status = step(&stream, offered == input.size() ? Z_FINISH : Z_NO_FLUSH);
  input.remove_prefix(offered - stream.avail_in);
  return {status, {buffer.data(), buffer.size() - stream.avail_out}};
}

}  // namespace

void gunzip(std::string_view bytes, std::string_view source,
            const std::function<void(std::string_view)>& take) {
  z_stream stream{};
  if (inflateInit2(&stream, gzip_window) != Z_OK) throw std::bad_alloc();
  const StreamGuard guard(&stream, inflateEnd);
  std::string buffer(inflated_bytes, '\0');
  while (true) {
    const auto [status, piece] =
        advance(stream, bytes, buffer, [](z_stream* z, int) { return inflate(z, Z_NO_FLUSH); });
    if (status == Z_BUF_ERROR) throw Error("{}: the gzip data are truncated", source);
    if (status != Z_OK && status != Z_STREAM_END) {
      throw Error("{}: the gzip data are corrupt", source);
    }
    take(piece);
    if (status != Z_STREAM_END) continue;
    if (bytes.find_first_not_of('\0') == std::string_view::npos) return;
    inflateReset(&stream);
  }
}

std::string gzip(std::string_view bytes) {
  z_stream stream{};
  if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, gzip_window, 8, Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::bad_alloc();
  }
  const StreamGuard guard(&stream, deflateEnd);
  std::string buffer(inflated_bytes, '\0');
  std::string result;
  while (true) {
    const auto [status, piece] = advance(stream, bytes, buffer, deflate);
    result += piece;
    if (status == Z_STREAM_END) return result;
  }
}

}  // namespace ratspline::formats
