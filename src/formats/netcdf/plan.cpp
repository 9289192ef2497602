#include "formats/netcdf/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/text.hpp"
#include "formats/error.hpp"
#include "formats/netcdf/bounds.hpp"
#include "formats/netcdf/edit.hpp"

namespace ratspline::formats::netcdf {
namespace {

/// The samples and results of one slab. Two slabs are in memory at a time.
constexpr Index slab_bytes = Index{64} << 20;

/// What the library keeps for a series and, with --validate, for a sample.
constexpr Index report_bytes = 128;
constexpr Index fitted_bytes = 64;

bool has_shape(Shape shapes, Shape any) {
  return (static_cast<unsigned>(shapes) & static_cast<unsigned>(any)) != 0;
}

/// Whether each result lies between two samples, and keeps all that was asked for when it is
/// rounded to a step of their packing. Then it fits the samples' packing and valid range.
bool stays_between_samples(const FileRequest& request) {
  const FitOptions& fit = request.fit;
  if (fit.values != Values::instant || fit.repair || fit.smooth || fit.circular) return false;
  const Constraints& asked = fit.constraints;
  const bool by_default = asked.shape == Shape::unset && !asked.min && !asked.max &&
                          (request.fit.scheme == "cubic" || request.fit.scheme == "quartic-linear");
  return (by_default ||
          has_shape(asked.shape, Shape::monotone | Shape::increasing | Shape::decreasing)) &&
         !has_shape(asked.shape, Shape::convex | Shape::concave) && !asked.above && !asked.below &&
         request.fit.duplicates != Duplicates::mean && request.evaluate.outside != Outside::linear;
}

void describe_derivative(Attributes& attributes, int order, const Axis& axis) {
  const std::string units = attributes.text("units");
  const std::string per = axis.seconds ? "s" : axis.units;
  const bool is_word =
      std::ranges::all_of(per, [](unsigned char c) { return std::isalpha(c) != 0; });
  if (!units.empty() && !per.empty()) {
    attributes.set_text("units",
                        fmt::format("{} {}-{}", units, is_word ? per : "(" + per + ")", order));
  } else {
    attributes.erase("units");
  }
  const std::string name = attributes.text("long_name");
  attributes.set_text("long_name", fmt::format("derivative {} along {}{}{}", order, axis.name,
                                               name.empty() ? "" : " of ", name));
  attributes.erase("standard_name");
}

void drop_outdated(Attributes& attributes) {
  std::erase_if(attributes.list, [](const Attribute& attribute) {
    return attribute.name == "actual_range" || attribute.name == "_ChunkSizes" ||
           attribute.name.starts_with("_Quantize");
  });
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
        schema_(source.schema()),
        kept_(schema_.variables.size(), true) {
    for (std::size_t i = 0; i < kept_.size(); ++i) steps_.push_back({.column = {i}});
  }

  OutputPlan resample(const Positions& targets) {
    const Axis& axis = source_.axis;
    schema_.dimensions[axis.dimension].length = view_of(targets).layout().length(0);
    for (const Column& column : source_.columns) interpolate(column, Action::fit);
    const auto all_roles = roles(source_.schema());
    std::vector<std::string> lost;
    for (std::size_t i = 0; i < all_roles.size(); ++i) {
      const Variable& variable = source_.schema().variables[i];
      const bool along = variable.axis_of(axis.dimension).has_value();
      if (steps_[i].action == Action::fit || axis.terms == std::vector{i} || axis.bounds == i)
        continue;
      if (!along && variable.type != Stored::other) continue;
      kept_[i] = all_roles[i] == Role::coordinate && source_.covers(variable);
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
      if (steps_[i].same_encoding || request_.precision || has_holes(source_, i)) continue;
      schema_.variables[i] = source_.schema().variables[i];
      steps_[i] = {.column = {i}};
    }
    return finish();
  }

 private:
  void interpolate(const Column& column, Action action) {
    Variable& variable = schema_.variables[column.variable];
    Step& step = steps_[column.variable] = {action, column};
    choose_encoding(variable, step);
    if (action == Action::fit) describe_cells(variable, source_.axis.name, request_.fit.values);
    if (request_.results_at == ResultsAt::targets || !step.same_encoding)
      drop_outdated(variable.attributes);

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

  void choose_encoding(Variable& variable, Step& step) const {
    const Encoding encoding(variable);
    const bool fitted = step.action == Action::fit;
    const int derivative = fitted ? request_.evaluate.derivative : 0;
    const bool between = fitted && stays_between_samples(request_);
    step.type = fitted ? request_.precision.value_or(encoding.precision()) : encoding.precision();
    const bool keeps =
        encoding.reversible() && derivative == 0 && step.type == encoding.precision() &&
        (is_real(variable.type) || (encoding.packed() && between && !request_.precision));
    const std::size_t attributes = variable.attributes.list.size();
    if (!keeps) unpack(variable, step.type);
    if (!between) drop_valid_range(variable);
    step.same_encoding = keeps && variable.attributes.list.size() == attributes;
    if (derivative > 0) describe_derivative(variable.attributes, derivative, source_.axis);
    const bool declares_missing = variable.attributes.find("_FillValue") != nullptr ||
                                  variable.attributes.find("missing_value") != nullptr;
    if (!declares_missing && request_.results_at == ResultsAt::targets) {
      variable.attributes.set_number("_FillValue", variable.type, NAN);
    }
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
    unpack(x, Type::f64);
    x.type = type;
    x.attributes.erase("_FillValue");
    drop_outdated(x.attributes);
    x.dimensions = {axis.dimension};
    if (!axis.shared()) {
      for (const char* name : {"coordinates", "cell_methods", "cell_measures", "grid_mapping"})
        x.attributes.erase(name);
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
