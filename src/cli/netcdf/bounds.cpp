#include "cli/netcdf/bounds.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <sstream>
#include <utility>

#include "cli/intervals.hpp"
#include "cli/words.hpp"
#include "core/text.hpp"
#include "formats/error.hpp"
#include "formats/netcdf/reader.hpp"

namespace ratspline::cli {
namespace {

/// What `cell_methods` says of an axis, such as "sum" in "time: sum"; empty if nothing.
std::string method_along(const nc::Variable& variable, const std::string& axis) {
  std::string methods = variable.attributes.text("cell_methods");
  bool in_remark = false;
  for (char& c : methods) {
    in_remark = in_remark || c == '(';
    if (in_remark) in_remark = std::exchange(c, ' ') != ')';
  }
  std::istringstream text(methods);
  const std::istream_iterator<std::string> end;
  const auto named = std::find(std::istream_iterator<std::string>(text), end, axis + ':');
  const auto method = std::find_if(named, end, [](auto& word) { return !word.ends_with(':'); });
  return method == end ? "" : *method;
}

const char* method_for(Values values) { return values == Values::totals ? "sum" : "mean"; }

template <class X>
std::vector<X> read_side(const nc::Reader& reader, Index length, Index side) {
  nc::Buffer buffer;
  reader.read({{0, side}, {length, 1}}, type_of<X>, buffer);
  const auto* values = static_cast<const X*>(buffer.data());
  return {values, values + length};
}

}  // namespace

void note_other_stamp(const Source& source, Stamp asked) {
  const Axis& axis = source.axis;
  if (!axis.bounds) return;
  const Exact x = exact_row(formats::view_of(axis.positions), 0).front();
  const auto [start, end] = std::minmax({exact_row(formats::view_of(axis.starts), 0).front(),
                                         exact_row(formats::view_of(axis.ends), 0).front()});
  const Stamp found = x == end ? Stamp::end : x == start ? Stamp::start : Stamp::middle;
  if (found == asked || !(start <= x && x <= end)) return;
  formats::note(fmt::format(
      "{} lies at the {} of its bounds; results are stamped at their {} (--stamp)",
      core::quoted(axis.name), word_for(found, stamp_words), word_for(asked, stamp_words)));
}

void read_bounds(Source& source) {
  Axis& axis = source.axis;
  if (axis.terms.size() != 1) return;
  const nc::Schema& schema = source.schema();
  const nc::Variable& x = schema.variables[axis.terms[0]];
  axis.bounds = schema.resolve(x.group, x.attributes.text("bounds"));
  if (!axis.bounds) return;

  const nc::Variable& bounds = schema.variables[*axis.bounds];
  const Index length = schema.dimensions[axis.dimension].length;
  const auto refuse = [&](const char* why) {
    return formats::Error("{}: --values cannot use {}, the bounds of {}: {}", source.file.name(),
                          core::quoted(bounds.name), core::quoted(axis.name), why);
  };
  if (!axis.shared() || !is_numeric(bounds.type) ||
      schema.shape(bounds) != nc::Extents{length, 2} || bounds.dimensions[0] != axis.dimension) {
    throw refuse("they must be one pair of numbers for each place along the axis");
  }
  const nc::Reader reader(source.file, *axis.bounds);
  if (axis.has_ticks() && (bounds.type != nc::Stored::i64 || reader.encoding().packed())) {
    throw refuse("they must be 64-bit integers, as it is");
  }
  const auto read = [&]<class X>(const std::vector<X>&) {
    axis.starts = read_side<X>(reader, length, 0);
    axis.ends = read_side<X>(reader, length, 1);
  };
  std::visit(read, axis.positions);
  if (bounds.type == nc::Stored::f32) axis.precision = Type::f32;
}

void warn_of_other_methods(const Source& source, Values values) {
  const std::string axis = core::quoted(source.axis.name);
  for (const Column& column : source.columns) {
    const std::string method =
        method_along(source.schema().variables[column.variable], source.axis.name);
    const std::string name = core::quoted(source.name(column.variable));
    if (values == Values::instant && method == "sum") {
      formats::note(fmt::format("warning: {} is a sum along {}; --values totals would conserve it",
                                name, axis));
    } else if (values != Values::instant && !method.empty() && method != method_for(values)) {
      formats::note(
          fmt::format("warning: {} has the cell method {} along {}, but is read as {}; --y chooses "
                      "the variables",
                      name, core::quoted(method), axis, word_for(values, value_words)));
    }
  }
}

void describe_cells(nc::Variable& variable, const std::string& axis, Values values) {
  if (values == Values::instant || !method_along(variable, axis).empty()) return;
  const std::string earlier = variable.attributes.text("cell_methods");
  variable.attributes.set_text(
      "cell_methods",
      fmt::format("{}{}{}: {}", earlier, earlier.empty() ? "" : " ", axis, method_for(values)));
}

}  // namespace ratspline::cli
