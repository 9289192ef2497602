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

  void prepare(const Slabs& slabs, const std::filesystem::path& folder);
  void read(const Box& box, Type type, Buffer& values) const;

 private:
  std::vector<Reader> terms_;
};

/// Whole series in memory, laid out as in the file.
struct Slab {
  Box box{};
  Samples samples{};  ///< Views of the buffers, and of the axis' shared positions.
  Buffer x{};
  Buffer y{};
  Buffer slopes{};
  std::shared_ptr<const CodeBook> code_book{};  ///< If y holds codes.
};

class SeriesReader {
 public:
  /// The source must outlive the reader and its slabs. Codes are f64, whatever the type.
  SeriesReader(const Source& source, const Column& column, Type type);

  [[nodiscard]] const Reader& values() const { return y_; }

  /// The place of the axis among the variable's dimensions.
  [[nodiscard]] std::size_t along() const { return along_; }

  /// Slabs that take about `bytes`, if each series needs `more_per_series` beside its samples.
  [[nodiscard]] Slabs plan(Index bytes, Index more_per_series) const;

  /// Makes reading these slabs fast, with temporary files in `folder` where that takes any.
  void prepare(const Slabs& slabs, const std::filesystem::path& folder);

  void read(const Box& box, Slab& slab) const;

 private:
  /// The entries for x's dimensions, from a list with one for each of y's.
  [[nodiscard]] Extents for_x(const Extents& extents) const;
  [[nodiscard]] View read_x(const Box& box, Buffer& buffer) const;

  const Source* source_;
  Type type_;
  bool may_be_coded_;
  Reader y_;
  std::size_t along_;
  AxisReader x_;
  std::optional<Reader> slopes_;
};

}  // namespace ratspline::formats::netcdf
