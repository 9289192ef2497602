#include "formats/file_format.hpp"

#include <algorithm>
#include <array>
#include <filesystem>

#include "core/text.hpp"
#include "formats/netcdf/input.hpp"
#include "formats/text/input.hpp"

namespace ratspline::formats {
namespace {

// Text comes last: it claims every file, and says what is wrong with one that it cannot read.
constexpr std::array file_formats{&netcdf::netcdf_format, &text_format};

}  // namespace

std::unique_ptr<Input> open_input(const FileRequest& request, Timings& timings) {
  const auto claims = [&](const FileFormat* format) { return format->claims(request.input); };
  return (*std::ranges::find_if(file_formats, claims))->open(request, timings);
}

bool names_gzip(const std::string& name) { return core::lower(name).ends_with(".gz"); }

std::string extension_of(const std::string& name) {
  const std::filesystem::path path(name);
  return (names_gzip(name) ? path.stem() : path).extension();
}

const FileFormat* format_named(const std::string& name) {
  for (const FileFormat* format : file_formats) {
    if (core::is_one_of(extension_of(name), format->extensions)) return format;
  }
  return nullptr;
}

}  // namespace ratspline::formats
