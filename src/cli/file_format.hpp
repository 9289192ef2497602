// What the name of an output file promises.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <string>

#include "core/text.hpp"

namespace ratspline::cli {

enum class FileFormat : std::uint8_t {
  unknown,
  text,
  netcdf,
  image,  ///< Other than plain SVG.
};

[[nodiscard]] inline bool names_gzip(const std::string& name) {
  return core::lower(name).ends_with(".gz");
}

/// From the extension, or from the one before ".gz".
[[nodiscard]] inline FileFormat named_format(const std::string& name) {
  constexpr std::array<std::string_view, 5> text{".csv", ".tsv", ".tab", ".txt", ".dat"};
  constexpr std::array<std::string_view, 4> netcdf{".nc", ".nc4", ".cdf", ".netcdf"};
  constexpr std::array<std::string_view, 12> image{".png",  ".jpg", ".jpeg", ".gif",
                                                   ".webp", ".bmp", ".tif",  ".tiff",
                                                   ".pdf",  ".ps",  ".eps",  ".svgz"};
  const std::filesystem::path path(name);
  const std::string extension = (names_gzip(name) ? path.stem() : path).extension();
  if (core::is_one_of(extension, text)) return FileFormat::text;
  if (core::is_one_of(extension, netcdf)) return FileFormat::netcdf;
  return core::is_one_of(extension, image) ? FileFormat::image : FileFormat::unknown;
}

}  // namespace ratspline::cli
