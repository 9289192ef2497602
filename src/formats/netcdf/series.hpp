// A variable's series, read in slabs as the library takes them.
#pragma once

#include <filesystem>

#include "formats/netcdf/reader.hpp"
#include "formats/netcdf/source.hpp"

namespace ratspline::formats::netcdf {

/// Reads x from its terms.
class AxisReader {
 public:
  explicit AxisReader(const Source& source);

  void prepare(const nc::Slabs& slabs, const std::filesystem::path& folder);
  void read(const nc::Box& box, Type type, nc::Buffer& values) const;

 private:
  std::vector<nc::Reader> terms_;
};

/// Whole series in memory, laid out as in the file.
struct Slab {
  nc::Box box{};
  Samples samples{};  ///< Views of the buffers, and of the axis' shared positions.
  nc::Buffer x{};
  nc::Buffer y{};
  nc::Buffer slopes{};
};

class SeriesReader {
 public:
  /// The source must outlive the reader and its slabs.
  SeriesReader(const Source& source, const Column& column, Type type);

  [[nodiscard]] const nc::Reader& values() const { return y_; }

  /// The place of the axis among the variable's dimensions.
  [[nodiscard]] std::size_t along() const { return along_; }

  /// Slabs that take about `bytes`, if each series needs `more_per_series` beside its samples.
  [[nodiscard]] nc::Slabs plan(Index bytes, Index more_per_series) const;

  /// Makes reading these slabs fast, with temporary files in `folder` where that takes any.
  void prepare(const nc::Slabs& slabs, const std::filesystem::path& folder);

  void read(const nc::Box& box, Slab& slab) const;

 private:
  /// The entries for x's dimensions, from a list with one for each of y's.
  [[nodiscard]] nc::Extents for_x(const nc::Extents& extents) const;
  [[nodiscard]] View read_x(const nc::Box& box, nc::Buffer& buffer) const;

  const Source* source_;
  Type type_;
  nc::Reader y_;
  std::size_t along_;
  AxisReader x_;
  std::optional<nc::Reader> slopes_;
};

}  // namespace ratspline::formats::netcdf
