// A NetCDF file's series as batches, for the commands that work the same on every kind of file.
#pragma once

#include "formats/netcdf/labels.hpp"
#include "formats/netcdf/series.hpp"

namespace ratspline::formats::netcdf {

/// The most samples and series that are written as text.
inline constexpr Index max_table_samples = 20'000'000;
inline constexpr Index max_table_series = 500'000;

/// All series, with the other dimensions as keys and the variables as columns.
[[nodiscard]] Batch read_table(const FileRequest& request, const Source& source);

/// The first series of each variable, `most` in all, each a group that is keyed by its name.
[[nodiscard]] Batch read_first(const FileRequest& request, const Source& source, Index most);

/// One series of a slab.
[[nodiscard]] Batch batch_of(const Source& source, const Slab& slab, Index row, std::string name);

[[nodiscard]] Index count_series(const Source& source);

/// All series, variable by variable, in batches like those of read_first() that fit in memory.
class BatchScanner {
 public:
  BatchScanner(const FileRequest& request, const Source& source)
      : request_(request), source_(source) {}

  [[nodiscard]] std::optional<Batch> next();

 private:
  const FileRequest& request_;
  const Source& source_;
  std::size_t columns_begun_ = 0;
  Type type_ = Type::f64;
  std::optional<SeriesReader> reader_;
  std::optional<SeriesNames> names_;
  Slabs slabs_;
  Index slabs_left_ = 0;
};

}  // namespace ratspline::formats::netcdf
