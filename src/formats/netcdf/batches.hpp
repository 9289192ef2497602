// A NetCDF file's series as batches, for the commands that work the same on every kind of file.
#pragma once

#include "formats/netcdf/labels.hpp"
#include "formats/netcdf/series.hpp"

namespace ratspline::formats::netcdf {

/// The most samples and series that are written as text.
inline constexpr Index max_table_samples = 20'000'000;
inline constexpr Index max_table_series = 500'000;

/// All series, with the other dimensions as keys and the variables as columns.
[[nodiscard]] formats::Batch read_table(const FileRequest& request, const Source& source);

/// The first series of each variable, `most` in all, each a group that is keyed by its name.
[[nodiscard]] formats::Batch read_first(const FileRequest& request, const Source& source,
                                        Index most);

/// One row of the samples.
[[nodiscard]] formats::Batch batch_of(const Source& source, const Samples& samples, Index row,
                                      std::string name);

[[nodiscard]] Index count_series(const Source& source);

/// All series, variable by variable, in batches like those of read_first() that fit in memory.
class Batches {
 public:
  Batches(const FileRequest& request, const Source& source) : request_(request), source_(source) {}

  [[nodiscard]] std::optional<formats::Batch> next();

 private:
  const FileRequest& request_;
  const Source& source_;
  std::size_t columns_begun_ = 0;
  Type type_ = Type::f64;
  std::optional<SeriesReader> reader_;
  std::optional<SeriesNames> names_;
  nc::Slabs slabs_;
  Index slabs_left_ = 0;
};

}  // namespace ratspline::formats::netcdf
