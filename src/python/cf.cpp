// ratspline._core.cf: the rules of src/cf, for the xarray accessor. _core/cf.pyi gives the types.
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/set.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "cf/cell_methods.hpp"
#include "cf/coordinates.hpp"
#include "cf/results.hpp"
#include "cf/roles.hpp"
#include "core/words.hpp"
#include "python/arrays.hpp"
#include "python/bindings.hpp"

namespace ratspline::python {
namespace {

using namespace nb::literals;

Type real_type(bool single) { return single ? Type::f32 : Type::f64; }

void bind_cf_roles(nb::module_& m) {
  nb::enum_<cf::Role>(m, "Role")
      .value("data", cf::Role::data)
      .value("coordinate", cf::Role::coordinate)
      .value("bounds", cf::Role::bounds)
      .value("label", cf::Role::label);
  nb::enum_<cf::Content>(m, "Content")
      .value("reals", cf::Content::reals)
      .value("integers", cf::Content::integers)
      .value("times", cf::Content::times)
      .value("other", cf::Content::other);
  nb::class_<cf::Variable>(m, "Variable").def(nb::init<cf::Attributes, cf::Content, bool>());
  m.def("is_time", cf::is_time);
  m.def("roles", [](const std::vector<cf::Variable>& variables,
                    const std::map<std::string, std::size_t>& places, bool carries) {
    return cf::roles(
        variables,
        [&](std::size_t, const std::string& name) {
          const auto found = places.find(name);
          return found == places.end() ? std::nullopt : std::optional(found->second);
        },
        carries);
  });
  m.def("without_references", [](cf::Attributes attributes, const std::set<std::string>& dropped) {
    return cf::without_references(std::move(attributes),
                                  [&](const std::string& name) { return dropped.contains(name); });
  });
}

void bind_cf_coordinates(nb::module_& m) {
  nb::class_<cf::Following>(m, "Following")
      .def_prop_ro("duplicates",
                   [](const cf::Following& rule) {
                     return core::word_for(rule.duplicates, core::duplicate_words);
                   })
      .def_prop_ro("outside",
                   [](const cf::Following& rule) {
                     return core::word_for(rule.outside, core::outside_words);
                   })
      .def_ro("unwraps", &cf::Following::unwraps);
  m.def("following",
        [](const cf::Variable& coordinate, bool along_time, const core::Choices& choices) {
          return cf::following(coordinate, along_time, choices.fit, choices.evaluate);
        });
  m.def("unwrap_longitudes", [](const nb::ndarray<nb::device::cpu>& degrees) {
    cf::unwrap_longitudes(Views()(Output{degrees, -1, std::nullopt}));
  });
  m.def("coordinate_attributes", cf::coordinate_attributes);
  m.def("axis_attributes", cf::axis_attributes);
}

void bind_cf_results(nb::module_& m) {
  nb::class_<cf::Storage>(m, "Storage")
      .def(
          "__init__",
          [](cf::Storage* self, int bits, bool packed, double scale, double offset, bool single,
             bool stores_holes) {
            new (self) cf::Storage{bits, packed, scale, offset, real_type(single), stores_holes};
          },
          "integer_bits"_a, "packed"_a, "scale"_a, "offset"_a, "single"_a, "stores_holes"_a);
  nb::class_<cf::Treatment>(m, "Treatment")
      .def(
          "__init__",
          [](cf::Treatment* self, const core::Traits& traits, bool fills, int derivative,
             std::optional<bool> single, std::string axis, std::string units) {
            const auto precision = single ? std::optional(real_type(*single)) : std::nullopt;
            new (self) cf::Treatment{traits,    fills,           derivative,
                                     precision, std::move(axis), std::move(units)};
          },
          "traits"_a, "fills"_a, "derivative"_a, "single"_a.none(), "axis"_a, "axis_units"_a)
      .def_ro("traits", &cf::Treatment::traits)
      .def_ro("fills", &cf::Treatment::fills);
  m.def("keeps_storage", cf::keeps_storage);
  m.def("result_attributes", cf::result_attributes);
  m.def("method_warning", [](const std::string& subject, const cf::Attributes& attributes,
                             const std::string& axis, Values values) {
    return cf::method_warning(subject, attributes, axis, values, cf::FrontEnd::python);
  });
}

}  // namespace

void bind_cf(nb::module_ module) {
  bind_cf_roles(module);
  bind_cf_coordinates(module);
  bind_cf_results(module);
}

}  // namespace ratspline::python
