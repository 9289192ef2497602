#include "formats/netcdf/series.hpp"

#include <algorithm>
#include <functional>

#include "formats/carrying.hpp"
#include "formats/netcdf/codes.hpp"

namespace ratspline::formats::netcdf {
namespace {

/// What a short text takes while it is read and in its code book, if no two are alike.
constexpr Index code_bytes = 192;

}  // namespace

AxisReader::AxisReader(const Source& source) {
  // An x of each column's own is measured as the values are, and has holes as they do.
  std::vector<double> missing = source.missing;
  if (source.axis.shared()) std::erase_if(missing, std::not_fn(also_marks_x));
  for (const auto term : source.axis.terms) terms_.emplace_back(source.file, term, missing);
}

void AxisReader::prepare(const Slabs& slabs, const std::filesystem::path& folder) {
  for (auto& term : terms_) term.prepare(slabs, folder);
}

void AxisReader::read(const Box& box, Type type, Buffer& values) const {
  terms_[0].read(box, type, values);
  Buffer term;
  for (std::size_t i = 1; i < terms_.size(); ++i) {
    terms_[i].read(box, Type::f64, term);
    auto* sum = static_cast<double*>(values.data());  // The precision of a sum is always f64.
    std::transform(sum, sum + product(box.count), static_cast<const double*>(term.data()), sum,
                   std::plus{});
  }
}

SeriesReader::SeriesReader(const Source& source, const Column& column, Type type)
    : source_(&source),
      type_(column.may_be_coded ? Type::f64 : type),
      may_be_coded_(column.may_be_coded),
      y_(source.file, column.variable, source.missing),
      along_(*y_.variable().axis_of(source.axis.dimension)),
      x_(source) {
  if (column.slopes) slopes_.emplace(source.file, *column.slopes, source.missing);
}

Slabs SeriesReader::plan(Index bytes, Index more_per_series) const {
  const Extents shape = source_->schema().shape(y_.variable());
  const Index value = size_of(stored_as(type_));
  Index sample = slopes_ ? 2 * value : value;
  if (y_.encoding().stored() != stored_as(type_)) sample += size_of(y_.variable().type);
  if (may_be_coded_) sample += code_bytes;
  if (!source_->axis.shared()) sample += 2 * sizeof(double);
  const Index series = std::max<Index>(bytes / (shape[along_] * sample + more_per_series), 1);
  return plan_slabs(shape, y_.variable().chunks, series * shape[along_], along_);
}

void SeriesReader::prepare(const Slabs& slabs, const std::filesystem::path& folder) {
  y_.prepare(slabs, folder);
  if (slopes_) slopes_->prepare(slabs, folder);
  if (!source_->axis.shared()) x_.prepare({for_x(slabs.shape), for_x(slabs.slab)}, folder);
}

Extents SeriesReader::for_x(const Extents& extents) const {
  Extents result;
  for (const auto dimension : source_->axis.dimensions)
    result.push_back(extents[*y_.variable().axis_of(dimension)]);
  return result;
}

View SeriesReader::read_x(const Box& box, Buffer& buffer) const {
  const Axis& axis = source_->axis;
  if (axis.shared()) return view_of(axis.positions);
  const Box own{for_x(box.start), for_x(box.count)};
  x_.read(own, axis.precision, buffer);
  // x may order its dimensions differently, and repeats along those that it lacks.
  Extents strides(box.count.size());
  Index stride = 1;
  for (std::size_t i = axis.dimensions.size(); i-- > 0;) {
    strides[*y_.variable().axis_of(axis.dimensions[i])] = stride;
    stride *= own.count[i];
  }
  return {buffer.data(), axis.precision,
          Layout::along(box.count, static_cast<int>(along_), strides)};
}

void SeriesReader::read(const Box& box, Slab& slab) const {
  const Layout rows = Layout::along(box.count, static_cast<int>(along_));
  slab.box = box;
  if (may_be_coded_) {
    slab.code_book = read_codes(y_, box, slab.y);
    if (slab.code_book) check_codes(source_->request, y_.variable().name);
  } else {
    y_.read(box, type_, slab.y);
  }
  slab.samples = {read_x(box, slab.x), {slab.y.data(), type_, rows}};
  slab.samples.starts = optional_view_of(source_->axis.starts);
  slab.samples.ends = optional_view_of(source_->axis.ends);
  if (!slopes_) return;
  slopes_->read(box, type_, slab.slopes);
  slab.samples.slopes = {slab.slopes.data(), type_, rows};
}

}  // namespace ratspline::formats::netcdf
