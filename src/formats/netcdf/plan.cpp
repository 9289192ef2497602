#include "formats/netcdf/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cf/coordinates.hpp"
#include "cf/results.hpp"
#include "core/text.hpp"
#include "formats/error.hpp"
#include "formats/netcdf/codes.hpp"
#include "formats/netcdf/edit.hpp"

namespace ratspline::formats::netcdf {
namespace {

/// The samples and results of one slab. Two slabs are in memory at a time.
constexpr Index slab_bytes = Index{64} << 20;

/// What the library keeps for a series and, with --validate, for a sample.
constexpr Index report_bytes = 128;
constexpr Index fitted_bytes = 64;

cf::Treatment treatment_of(const FileRequest& request, const Axis& axis) {
  return {core::traits_of(choices_of(request)),
          request.results_at == ResultsAt::samples,
          request.evaluate.derivative,
          request.precision,
          axis.name,
          axis.seconds ? "s" : axis.units};
}

bool declares_missing(const Variable& variable) {
  return variable.attributes.find("_FillValue") != nullptr ||
         variable.attributes.find("missing_value") != nullptr;
}

bool has_holes(const Source& source, std::size_t variable) {
  const Reader reader(source.file, variable, source.missing);
  const Slabs slabs = copy_slabs(source.schema(), reader.variable());
  Buffer buffer;
  for (Index i = 0; i < slabs.size(); ++i) {
    reader.read(slabs[i], Type::f32, buffer);
    const std::span values(static_cast<const float*>(buffer.data()), product(slabs[i].count));
    if (std::ranges::any_of(values, [](float value) { return std::isnan(value); })) return true;
  }
  return false;
}

/// Starts from a copy of the source, in which every variable is copied.
class Planner {
 public:
  Planner(const FileRequest& request, const Source& source)
      : request_(request),
        source_(source),
        treatment_(treatment_of(request, source.axis)),
        schema_(source.schema()),
        kept_(schema_.variables.size(), true) {
    for (std::size_t i = 0; i < kept_.size(); ++i) steps_.push_back({.column = {i}});
  }

  OutputPlan resample(const Positions& targets) {
    const Axis& axis = source_.axis;
    schema_.dimensions[axis.dimension].length = view_of(targets).layout().length(0);
    for (const Column& column : source_.columns) interpolate(column, Action::fit);
    const auto roles = roles_in(source_.schema());
    std::vector<std::string> lost;
    for (std::size_t i = 0; i < roles.size(); ++i) {
      const Variable& variable = source_.schema().variables[i];
      const bool along = variable.axis_of(axis.dimension).has_value();
      if (steps_[i].action == Action::fit || axis.terms == std::vector{i} || axis.bounds == i)
        continue;
      if (!along && variable.type != Stored::other) continue;
      kept_[i] = roles[i] == cf::Role::coordinate && source_.covers(variable);
      if (kept_[i]) {
        interpolate({i}, Action::follow);
      } else if ((request_.y.empty() || !along) && std::ranges::count(axis.terms, i) == 0) {
        lost.push_back(core::quoted(source_.name(i)));
      }
    }
    if (!lost.empty())
      note(fmt::format("left out, as they cannot follow the new axis: {}", fmt::join(lost, ", ")));
    const std::size_t x = add_axis(targets);
    if (request_.fit.values != Values::instant) add_bounds(x);
    return finish();
  }

  OutputPlan fill() {
    for (std::size_t i = 0; i < kept_.size(); ++i) {
      if (schema_.variables[i].type != Stored::other) continue;
      throw Error("{}: {} has a user-defined type, which fill cannot copy", source_.file.name(),
                  core::quoted(source_.name(i)));
    }
    for (const Column& column : source_.columns) {
      interpolate(column, Action::fit);
      const std::size_t i = column.variable;
      if (schema_.variables[i].type == Stored::string) continue;
      const Variable& old = source_.schema().variables[i];
      const bool same = steps_[i].same_encoding;
      const bool loses = schema_.variables[i].attributes.list.size() < old.attributes.list.size();
      if ((same && !loses) || (request_.precision && !same) || has_holes(source_, i)) continue;
      // Without holes nothing changes, so all that was said of the variable stays true.
      schema_.variables[i].attributes = old.attributes;
      if (same) continue;
      schema_.variables[i] = old;
      steps_[i] = {.column = {i}};
    }
    return finish();
  }

 private:
  void interpolate(const Column& column, Action action) {
    Variable& variable = schema_.variables[column.variable];
    Step& step = steps_[column.variable] = {action, column};
    action == Action::fit ? describe_results(variable, step) : describe_coordinate(variable, step);
    if (is_real(variable.type) && !declares_missing(variable) && !treatment_.fills) {
      variable.attributes.set_number("_FillValue", variable.type, NAN);
    }

    const SeriesReader reader(source_, column, step.type);
    const Index samples = source_.schema().dimensions[source_.axis.dimension].length;
    const Index results = schema_.dimensions[source_.axis.dimension].length;
    const Index value = size_of(stored_as(step.type));
    const Index stored = variable.type == stored_as(step.type) ? 0 : size_of(variable.type);
    const Index original =
        request_.results_at == ResultsAt::samples ? 2 * samples * size_of(variable.type) : 0;
    step.slabs = reader.plan(slab_bytes, results * (value + stored) + original + report_bytes +
                                             (request_.validate ? samples * fitted_bytes : 0));
    Slabs written{schema_.shape(variable), step.slabs.slab};
    written.slab[reader.along()] = results;
    choose_chunks(variable, written, reader.along());
  }

  void describe_results(Variable& variable, Step& step) const {
    if (variable.type == Stored::string) return;
    cf::Storage storage = Encoding(variable).storage();
    if (treatment_.traits.picks_samples && !request_.precision && storage.integer_bits > 0 &&
        !storage.packed && !storage.stores_holes) {
      storage.stores_holes = treatment_.fills || declare_fill_value(variable, step.column.variable);
    }
    const bool kept = cf::keeps_storage(storage, treatment_);
    step.type = request_.precision.value_or(storage.precision);
    if (!kept) unpack(variable, stored_as(step.type));
    const cf::Attributes old = for_cf(variable.attributes);
    step.same_encoding =
        kept && (cf::keeps_valid_range(kept, treatment_) || cf::without_valid_range(old) == old);
    update(variable.attributes, cf::result_attributes(old, kept, treatment_));
  }

  /// Integers that stay integers need one for a missing result. Returns whether they got one.
  bool declare_fill_value(Variable& variable, std::size_t in_source) const {
    const auto number = unused_number(source_.file, in_source);
    if (number) variable.attributes.set_number("_FillValue", variable.type, *number);
    return number.has_value();
  }

  static void describe_coordinate(Variable& variable, Step& step) {
    const Encoding encoding(variable);
    step.type = encoding.precision();
    if (!is_real(variable.type) || encoding.packed()) unpack(variable, stored_as(step.type));
    update(variable.attributes, cf::coordinate_attributes(for_cf(variable.attributes)));
  }

  void choose_chunks(Variable& variable, const Slabs& slabs, std::size_t along) const {
    if (!schema_.is_hdf5()) return;
    const bool unlimited = std::ranges::any_of(
        variable.dimensions, [&](std::size_t i) { return schema_.dimensions[i].unlimited; });
    variable.chunks = chunks_for(variable, slabs, along, unlimited);
  }

  /// Turns x into a variable of one dimension that holds the targets, and returns its place.
  std::size_t add_axis(const Positions& targets) {
    const Axis& axis = source_.axis;
    Dimension& dimension = schema_.dimensions[axis.dimension];
    Variable x{axis.name, dimension.group, Stored::f64};
    if (!axis.terms.empty()) x = source_.schema().variables[axis.terms[0]];
    if (axis.terms.size() > 1) {
      x = {axis.name, x.group, Stored::f64};
      if (!axis.units.empty()) x.attributes.set_text("units", axis.units);
    }
    const auto is_exact = [&](auto target) {
      return fits(target, x.type) &&
             (x.type != Stored::f32 ||
              static_cast<float>(target) == static_cast<long double>(target));
    };
    const Encoding encoding(x);
    const bool keeps =
        !encoding.packed() && encoding.stored() == x.type &&
        std::visit([&](const auto& list) { return std::ranges::all_of(list, is_exact); }, targets);
    const Stored type = keeps ? x.type : Stored::f64;
    unpack(x, Stored::f64);
    x.type = type;
    x.attributes.erase("_FillValue");
    update(x.attributes, cf::axis_attributes(for_cf(x.attributes), !axis.shared()));
    x.dimensions = {axis.dimension};
    if (!axis.shared()) {
      if (std::ranges::count(schema_.dimensions, x.name, &Dimension::name) == 0)
        dimension.name = x.name;
      x.chunks.clear();
      x.filters.clear();
    }
    choose_chunks(x, {{dimension.length}, {dimension.length}}, 0);
    const std::size_t index = axis.terms.size() == 1 ? axis.terms[0] : add_variable();
    schema_.variables[index] = std::move(x);
    steps_[index].action = Action::targets;
    return index;
  }

  /// Replaces the bounds of x, or gives it some.
  void add_bounds(std::size_t x) {
    const Axis& axis = source_.axis;
    const auto unused = [](const auto& list, std::string name) {
      while (std::ranges::any_of(list, [&](const auto& each) { return each.name == name; }))
        name += '_';
      return name;
    };
    Variable bounds{"", schema_.variables[x].group, axis.has_ticks() ? Stored::i64 : Stored::f64};
    if (axis.bounds) {
      const Variable& old = schema_.variables[*axis.bounds];
      bounds = {old.name, old.group, bounds.type, old.dimensions};
    } else {
      bounds.name = unused(schema_.variables, axis.name + "_bnds");
      bounds.dimensions = {axis.dimension, schema_.dimensions.size()};
      schema_.dimensions.push_back({unused(schema_.dimensions, "bnds"), bounds.group, 2});
    }
    choose_chunks(bounds, {schema_.shape(bounds), schema_.shape(bounds)}, 0);
    schema_.variables[x].attributes.set_text("bounds", bounds.name);
    const std::size_t index = axis.bounds ? *axis.bounds : add_variable();
    schema_.variables[index] = std::move(bounds);
    steps_[index].action = Action::bounds;
  }

  std::size_t add_variable() {
    schema_.variables.emplace_back();
    steps_.emplace_back();
    kept_.push_back(true);
    return steps_.size() - 1;
  }

  OutputPlan finish() {
    OutputPlan plan;
    for (std::size_t i = 0; i < kept_.size(); ++i) {
      if (kept_[i]) plan.steps.push_back(steps_[i]);
    }
    keep_variables(schema_, kept_);
    for (Variable& variable : schema_.variables) {
      // After --select, a chunk may be longer than its dimension.
      for (std::size_t axis = 0; axis < variable.chunks.size(); ++axis) {
        const Dimension& dimension = schema_.dimensions[variable.dimensions[axis]];
        if (!dimension.unlimited)
          variable.chunks[axis] = std::min(variable.chunks[axis], dimension.length);
      }
    }
    add_history(schema_, request_.command_line);
    plan.schema = std::move(schema_);
    return plan;
  }

  const FileRequest& request_;
  const Source& source_;
  cf::Treatment treatment_;
  Schema schema_;
  std::vector<bool> kept_;
  std::vector<Step> steps_;
};

}  // namespace

OutputPlan plan_resample(const FileRequest& request, const Source& source,
                         const Positions& targets) {
  return Planner(request, source).resample(targets);
}

OutputPlan plan_fill(const FileRequest& request, const Source& source) {
  return Planner(request, source).fill();
}

}  // namespace ratspline::formats::netcdf
