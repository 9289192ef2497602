#include "formats/netcdf/bounds.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "axis/exact.hpp"
#include "core/text.hpp"
#include "core/words.hpp"
#include "formats/error.hpp"
#include "formats/netcdf/reader.hpp"

namespace ratspline::formats::netcdf {
namespace {

template <class X>
std::vector<X> read_side(const Reader& reader, Index length, Index side) {
  Buffer buffer;
  reader.read({{0, side}, {length, 1}}, type_of<X>, buffer);
  const auto* values = static_cast<const X*>(buffer.data());
  return {values, values + length};
}

}  // namespace

void note_other_stamp(const Source& source, Stamp asked) {
  const Axis& axis = source.axis;
  if (!axis.bounds) return;
  const auto first = [](const Positions& row) { return axis::ExactRow(view_of(row), 0)[0]; };
  const axis::Exact x = first(axis.positions);
  const auto [start, end] = std::minmax({first(axis.starts), first(axis.ends)});
  const Stamp found = x == end ? Stamp::end : x == start ? Stamp::start : Stamp::middle;
  if (found == asked || !(start <= x && x <= end)) return;
  note(fmt::format("{} lies at the {} of its bounds; results are stamped at their {} (--stamp)",
                   core::quoted(axis.name), core::word_for(found, core::stamp_words),
                   core::word_for(asked, core::stamp_words)));
}

void read_bounds(Source& source) {
  Axis& axis = source.axis;
  if (axis.terms.size() != 1) return;
  const Schema& schema = source.schema();
  const Variable& x = schema.variables[axis.terms[0]];
  axis.bounds = schema.resolve(x.group, x.attributes.text("bounds"));
  if (!axis.bounds) return;

  const Variable& bounds = schema.variables[*axis.bounds];
  const Index length = schema.dimensions[axis.dimension].length;
  const auto refuse = [&](const char* why) {
    return Error("{}: --values cannot use {}, the bounds of {}: {}", source.file.name(),
                 core::quoted(bounds.name), core::quoted(axis.name), why);
  };
  if (!axis.shared() || !is_numeric(bounds.type) || schema.shape(bounds) != Extents{length, 2} ||
      bounds.dimensions[0] != axis.dimension) {
    throw refuse("they must be one pair of numbers for each place along the axis");
  }
  const Reader reader(source.file, *axis.bounds);
  if (axis.has_ticks() && (bounds.type != Stored::i64 || reader.encoding().packed())) {
    throw refuse("they must be 64-bit integers, as it is");
  }
  const auto read = [&]<class X>(const std::vector<X>&) {
    axis.starts = read_side<X>(reader, length, 0);
    axis.ends = read_side<X>(reader, length, 1);
  };
  std::visit(read, axis.positions);
  if (bounds.type == Stored::f32) axis.precision = Type::f32;
}

}  // namespace ratspline::formats::netcdf
