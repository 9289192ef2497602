#include "formats/netcdf/batches.hpp"

#include <algorithm>
#include <cmath>

#include "core/text.hpp"
#include "formats/error.hpp"

namespace ratspline::formats::netcdf {
namespace {

/// A batch's samples in the file's layout and in its own, its names, and a fit of it.
constexpr Index batch_bytes = Index{192} << 20;
constexpr Index bytes_per_sample = 80;
constexpr Index bytes_per_series = 512;

Type precision_of(const FileRequest& request, const Source& source,
                  std::span<const Column> columns) {
  const bool single = std::ranges::all_of(columns, [&](const Column& column) {
    return Encoding(source.schema().variables[column.variable]).precision() == Type::f32;
  });
  return request.precision.value_or(single ? Type::f32 : Type::f64);
}

Index length_of(const Source& source) {
  return source.schema().dimensions[source.axis.dimension].length;
}

Index series_in(const Source& source, const Column& column) {
  return product(source.schema().shape(source.schema().variables[column.variable])) /
         length_of(source);
}

template <class T>
void append_row(std::vector<T>& list, const View& view, Index row) {
  const Layout& layout = view.layout();
  const auto append = [&]<class S>(const S* numbers) {
    numbers += layout.start(row);
    for (Index i = 0; i < layout.length(row); ++i) {
      const S number = numbers[i * layout.stride()];
      const bool missing = std::is_integral_v<S> && number == static_cast<S>(missing_tick);
      list.push_back(missing ? T{NAN} : static_cast<T>(number));
    }
  };
  if (view.type() == Type::f32) append(static_cast<const float*>(view.data()));
  if (view.type() == Type::f64) append(static_cast<const double*>(view.data()));
  if (view.type() == Type::i64) append(static_cast<const Index*>(view.data()));
}

Batch empty_batch(const Source& source, Type type) {
  Batch batch{.source = source.file.name(),
              .x_name = source.axis.name,
              .value_names = {""},
              .shared_x = source.axis.shared()};
  if (type == Type::f32) batch.y = batch.slopes = std::vector<float>();
  if (batch.shared_x) append_row(std::get<0>(batch.x), view_of(source.axis.positions), 0);
  append_row(std::get<0>(batch.starts), view_of(source.axis.starts), 0);
  append_row(std::get<0>(batch.ends), view_of(source.axis.ends), 0);
  return batch;
}

void append_series(Batch& batch, const Samples& samples, Index row) {
  if (!batch.shared_x) append_row(std::get<0>(batch.x), samples.x, row);
  std::visit([&](auto& list) { append_row(list, samples.y, row); }, batch.y);
  if (samples.slopes.data() != nullptr) {
    std::visit([&](auto& list) { append_row(list, samples.slopes, row); }, batch.slopes);
  }
  batch.offsets.push_back(batch.offsets.back() + samples.y.layout().length(row));
}

void append_named(Batch& batch, const SeriesReader& reader, SeriesNames& names, const Box& box,
                  Index most) {
  Slab slab;
  reader.read(box, slab);
  for (Index row = 0; row < std::min(most, slab.samples.y.layout().count()); ++row) {
    batch.keys.push_back({names.name(box, row)});
    append_series(batch, slab.samples, row);
  }
}

void check_table(const Source& source) {
  const auto& variables = source.schema().variables;
  for (const Column& column : source.columns) {
    if (variables[column.variable].dimensions == variables[source.columns[0].variable].dimensions)
      continue;
    throw Error(
        "{}: {} and {} have different dimensions, so they make no table. Choose with --y, or write "
        "NetCDF with -o FILE.nc",
        source.file.name(), core::quoted(source.name(source.columns[0].variable)),
        core::quoted(source.name(column.variable)));
  }
  const Index series = count_series(source);
  if (series > max_table_series || series * length_of(source) > max_table_samples) {
    throw Error(
        "{}: {} series of {} samples are too many for text (the limits are {} series and {} "
        "samples in all). Choose with --select, or write NetCDF with -o FILE.nc",
        source.file.name(), series, length_of(source), max_table_series, max_table_samples);
  }
}

}  // namespace

Batch batch_of(const Source& source, const Slab& slab, Index row, std::string name) {
  const Samples& samples = slab.samples;
  Batch batch = empty_batch(source, samples.y.type());
  batch.keys.push_back({std::move(name)});
  batch.code_books = {slab.code_book};
  append_series(batch, samples, row);
  return batch;
}

Index count_series(const Source& source) {
  Index count = 0;
  for (const Column& column : source.columns) count += series_in(source, column);
  return count;
}

Batch read_table(const FileRequest& request, const Source& source) {
  check_table(source);
  const Type type = precision_of(request, source, source.columns);
  const std::size_t first = source.columns[0].variable;
  const Extents shape = source.schema().shape(source.schema().variables[first]);
  const Box all{Extents(shape.size()), shape};
  SeriesNames names(source, first);
  Batch batch = empty_batch(source, type);
  batch.key_names = names.dimensions();
  batch.value_names.clear();
  std::vector<Slab> slabs;
  for (const Column& column : source.columns) {
    batch.value_names.push_back(source.name(column.variable));
    SeriesReader(source, column, type).read(all, slabs.emplace_back());
    const auto& book = batch.code_books.emplace_back(slabs.back().code_book);
    if (book) book->check_fits(type, batch.value_names.back());
  }
  for (Index row = 0; row < slabs[0].samples.y.layout().count(); ++row) {
    batch.keys.push_back(names.labels(all, row));
    for (const Slab& slab : slabs) append_series(batch, slab.samples, row);
  }
  return batch;
}

Batch read_first(const FileRequest& request, const Source& source, Index most) {
  const Type type = precision_of(request, source, source.columns);
  Batch batch = empty_batch(source, type);
  Index columns_left = std::ssize(source.columns);
  for (const Column& column : source.columns) {
    const Index share = (most - batch.size() + columns_left - 1) / columns_left;
    const Index end = batch.size() + std::min(share, series_in(source, column));
    --columns_left;
    const SeriesReader reader(source, column, type);
    SeriesNames names(source, column.variable);
    const Slabs slabs = plan_slabs(source.schema().shape(reader.values().variable()), {},
                                   (end - batch.size()) * length_of(source), reader.along());
    for (Index i = 0; batch.size() < end; ++i)
      append_named(batch, reader, names, slabs[i], end - batch.size());
  }
  return batch;
}

std::optional<Batch> BatchScanner::next() {
  while (slabs_left_ == 0) {
    if (columns_begun_ == source_.columns.size()) return std::nullopt;
    const Column& column = source_.columns[columns_begun_++];
    type_ = precision_of(request_, source_, {&column, 1});
    reader_.emplace(source_, column, type_);
    names_.emplace(source_, column.variable);
    // Slabs that ignore the chunks keep the series in the order of the file.
    const Slabs fitting =
        reader_->plan(batch_bytes, length_of(source_) * bytes_per_sample + bytes_per_series);
    slabs_ = plan_slabs(fitting.shape, {}, product(fitting.slab), reader_->along());
    slabs_left_ = slabs_.size();
    reader_->prepare(slabs_, std::filesystem::temp_directory_path());
  }
  Batch batch = empty_batch(source_, type_);
  const Box box = slabs_[slabs_.size() - slabs_left_--];
  append_named(batch, *reader_, *names_, box, product(box.count));
  return batch;
}

}  // namespace ratspline::formats::netcdf
